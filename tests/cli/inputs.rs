//! Input as people have it, and the streams that output goes to.

use pretty_assertions::assert_eq;

use crate::{Folder, PUBLIC, SCHEMA, run, tagcut_in};

const FILTER: &str = "filter schema.graphql --exclude internal";

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_bytes() {
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", SCHEMA.replace('\n', ending));
            for bytes in [
                text.clone().into_bytes(),
                utf_16(&text, u16::to_le_bytes),
                utf_16(&text, u16::to_be_bytes),
            ] {
                assert_eq!(
                    Folder::with_schema(&bytes).run(FILTER).expect(0, "").output,
                    PUBLIC
                );
                assert_eq!(
                    Folder::new()
                        .run_with_input("filter - --exclude internal", &bytes)
                        .output,
                    PUBLIC
                );
            }
        }
    }
}

#[test]
fn keys_and_configs_are_decoded_like_schemas() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write(
        "key.json",
        utf_16(
            "\u{feff}{\r\n  \"excludedTags\": [\"internal\"]\r\n}",
            u16::to_le_bytes,
        ),
    );
    assert_eq!(
        folder
            .run("filter schema.graphql --key-file key.json")
            .output,
        PUBLIC
    );

    let config =
        "\u{feff}schema = [\"*.graphql\"]\r\n[contracts.public]\r\nexclude = [\"internal\"]\r\n";
    for bytes in [
        config.as_bytes().to_vec(),
        utf_16(config, u16::to_le_bytes),
        config.replace("\r\n", "\r").into_bytes(),
    ] {
        folder.write("tagcut.toml", bytes);
        assert_eq!(
            folder.run("filter --contract public").expect(0, "").output,
            PUBLIC
        );
    }
}

#[test]
fn other_encodings_are_named() {
    let utf_32: Vec<_> = SCHEMA
        .chars()
        .flat_map(|character| (character as u32).to_le_bytes())
        .collect();
    Folder::with_schema(utf_32).run(FILTER).expect(2, "UTF-32");
    let mut cut = utf_16(&format!("\u{feff}{SCHEMA}"), u16::to_le_bytes);
    cut.pop();
    Folder::with_schema(cut)
        .run(FILTER)
        .expect(2, "schema.graphql:8:2");
}

#[test]
fn the_config_is_found_upward_and_its_paths_are_relative_to_it() {
    let folder = Folder::new();
    folder.write("a [b]/api/schema.graphql", SCHEMA);
    folder.write(
        "a [b]/tagcut.toml",
        "schema = ['api/*.graphql']\ncontracts.public = { exclude = ['internal'], api = 'out' }",
    );
    run(&mut tagcut_in(&folder.path("a [b]/api"), ["build"])).expect(0, "public: shows");
    assert_eq!(folder.read("a [b]/out"), PUBLIC);
    run(&mut tagcut_in(
        &folder.path(""),
        ["build", "--check", "--config", "a [b]/tagcut.toml"],
    ))
    .expect(0, "");
}

#[test]
fn findings_are_the_result_of_check_but_not_of_filter() {
    let folder = Folder::with_schema("type Query { name: Strng }");
    assert_eq!(
        folder
            .run("check schema.graphql")
            .expect(1, "UNKNOWN_TYPE")
            .errors,
        ""
    );
    assert_eq!(
        folder
            .run("filter schema.graphql")
            .expect(1, "UNKNOWN_TYPE")
            .output,
        ""
    );
    assert_eq!(
        folder
            .run("check missing.graphql")
            .expect(2, "UNREADABLE_INPUT")
            .output,
        ""
    );
}

#[test]
fn colour_needs_a_terminal_or_a_flag() {
    let folder = Folder::with_schema("type Query { name: Strng }");
    assert!(!folder.run("check schema.graphql").output.contains('\x1b'));
    assert!(
        folder
            .run("check schema.graphql --color always")
            .output
            .contains('\x1b')
    );
    assert!(
        !folder
            .run("check schema.graphql --color always --format json")
            .output
            .contains('\x1b')
    );
}

#[test]
fn human_output_stops_at_100_with_errors_first() {
    let warnings = "extend type Query @tag(name: \"a\") {}\n".repeat(120);
    let folder = Folder::with_schema(warnings + "type Query { name: Strng }");
    let output = folder
        .run("check schema.graphql")
        .expect(1, "… and 21 more")
        .output;
    assert!(output.starts_with("error[UNKNOWN_TYPE]"));
    assert_eq!(output.matches("warning[").count(), 99);
    assert_eq!(
        folder
            .run("check schema.graphql --format json")
            .output
            .lines()
            .count(),
        121
    );
}

#[test]
fn a_clean_schema_gives_an_empty_sarif_log() {
    let output = Folder::with_schema(SCHEMA)
        .run("check schema.graphql --format sarif")
        .output;
    let log: serde_json::Value = serde_json::from_str(&output).unwrap();
    assert_eq!(log["runs"][0]["results"], serde_json::json!([]));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Folder::new()
            .run(&format!("completions {shell}"))
            .expect(0, "include-referenced");
    }
}
