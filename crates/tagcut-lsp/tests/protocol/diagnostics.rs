//! Which files make a project, and what is reported in them.

use std::fs;
use std::sync::Arc;

use serde_json::json;
use tagcut_project::internal::{Disk, Settings, Workspace};

use crate::{CATALOG, CONFIG, Editor, STOCK, YAML, shop};

const NONE: [&str; 0] = [];

#[test]
fn an_unsaved_edit_is_reported_in_the_client_that_it_breaks_until_it_is_dropped() {
    let mut editor = shop();
    assert_eq!(editor.diagnostics(), NONE);
    editor.replace(
        "stock.graphql",
        "label: String",
        r#"label: String @tag(name: "internal")"#,
    );
    assert_eq!(
        editor.diagnostics(),
        ["web/page.ts: HIDDEN_IN_CONTRACT at label"]
    );
    let message = editor.shown()[0].1["message"].to_string();
    assert!(message.contains("in contract `public`"), "{message}");
    editor.close("stock.graphql");
    assert_eq!(editor.diagnostics(), NONE);
}

#[test]
fn a_client_is_checked_as_it_is_typed() {
    let mut editor = shop();
    editor.replace("web/page.ts", "{ name", "{ margin");
    assert_eq!(
        editor.diagnostics(),
        ["web/page.ts: HIDDEN_IN_CONTRACT at margin"]
    );
    editor.replace("web/page.ts", "margin", "id");
    assert_eq!(editor.diagnostics(), NONE);
    editor.open_with("web/new.graphql", "query New { product(id: 1) { margin } }");
    assert_eq!(
        editor.diagnostics(),
        ["web/new.graphql: HIDDEN_IN_CONTRACT at margin"]
    );
}

#[test]
fn a_client_outside_the_folder_of_its_config_is_read_as_the_config_says() {
    let config = r#"schema = ["a.graphql"]
        document-tags = ["ask"]
        contracts.all.operations = ["../web", "!../web/old.ts"]"#;
    let mut editor = Editor::start(&[
        ("api/tagcut.toml", config),
        ("api/a.graphql", "type Query { a: Int }"),
        (
            "web/page.ts",
            "ask`query A { ${FIELDS} a }`; import { FIELDS } from './fields';",
        ),
        ("web/fields.ts", "export const FIELDS = 'a';"),
        ("web/old.ts", "ask`{ gone }`"),
    ]);
    editor.open("api/a.graphql");
    editor.open("web/old.ts");
    assert_eq!(editor.diagnostics(), NONE);
    assert_eq!(editor.hover("web/old.ts", "|gone"), "");
    assert!(
        editor
            .hover("web/page.ts", "|a }")
            .contains("Visible in **all**")
    );
    editor.replace("web/page.ts", " a }", " b }");
    editor.replace("web/fields.ts", "'a'", "'c'");
    let found = editor.diagnostics();
    assert_eq!(
        found,
        [
            "web/fields.ts: UNKNOWN_FIELD at c",
            "web/page.ts: UNKNOWN_FIELD at b"
        ]
    );
}

/// The server does the steps of a build by itself, so this holds it to the real one.
#[test]
fn the_diagnostics_are_those_of_a_build() {
    let outputs = "[contracts.staff]\nsupergraph = \"a.graphql\"\nintrospection = \"a.json\"";
    for (file, old, new) in [
        ("stock.graphql", "margin: Int", "margin: Itn"),
        ("stock.graphql", "margin: Int", "margin Int"),
        (
            "stock.graphql",
            "name: String @external",
            "name: Int @external",
        ),
        ("stock.graphql", "\"internal\"", "\"interal\""),
        (
            "stock.graphql",
            "Product @key",
            "Product @tag(name: \"internal\") @key",
        ),
        ("web/page.ts", "...Label", "...Lable margin"),
        ("tagcut.toml", "[\"web\"]", "[\"gone\"]"),
        (
            "tagcut.toml",
            "operations",
            "show-used = [\"gone\"]\noperations",
        ),
        ("tagcut.toml", "schema =", "tags = [\"beta\"]\nschema ="),
        ("tagcut.toml", "a.graphql", "stock.graphql"),
        ("tagcut.toml", "exclude", "exlcude"),
        ("supergraph.yaml", "stock.graphql", "gone.graphql"),
    ] {
        let mut editor = shop();
        editor.replace("tagcut.toml", "[contracts.staff]", outputs);
        assert_eq!(editor.diagnostics(), NONE);
        editor.replace(file, old, new);
        editor.diagnostics();
        let mut shown = Vec::new();
        for (_, diagnostic) in editor.shown() {
            shown.push(diagnostic["code"].as_str().unwrap().to_owned());
        }
        for name in ["tagcut.toml", file] {
            editor.write(name, &editor.text(name));
        }
        let mut built = codes_of_a_build(&editor);
        shown.sort();
        built.sort();
        assert!(!built.is_empty(), "{new}");
        assert_eq!(shown, built, "{new}");
    }
}

fn codes_of_a_build(editor: &Editor) -> Vec<String> {
    let mut diagnostics = Vec::new();
    let disk = Arc::new(Disk::at(editor.path("")));
    let outcome = Workspace::open(Settings::default(), disk).and_then(|mut workspace| {
        let plan = workspace.plan_build(&[]);
        diagnostics.extend(workspace.findings.diagnostics().cloned());
        plan
    });
    if let Err(tagcut_project::internal::Failure::CannotRun(fault)) = outcome {
        diagnostics.push(*fault);
    }
    diagnostics.iter().map(|it| it.code().to_string()).collect()
}

#[test]
fn changes_on_disk_are_followed() {
    let mut editor = shop();
    editor.diagnostics();
    editor.write(
        "web/deep/more.graphql",
        "query More { product(id: 1) { margin } }",
    );
    editor.await_codes(&["HIDDEN_IN_CONTRACT"]);
    editor.write("saved", &STOCK.replace("Int", "Unknown"));
    fs::rename(editor.path("saved"), editor.path("stock.graphql")).unwrap();
    editor.await_codes(&["UNKNOWN_TYPE"]);
    editor.write("stock.graphql", STOCK);
    editor.await_codes(&["HIDDEN_IN_CONTRACT"]);
    editor.write("tagcut.toml", &CONFIG.replace("\"web\"", "\"web/page.ts\""));
    editor.await_codes(&[]);
}

#[test]
fn a_lone_file_is_checked_until_a_config_takes_it() {
    let mut editor = Editor::start(&[("api/user.graphql", "type User { id: ID }")]);
    editor.open_with("api/query.graphql", "type Query { me: User }");
    assert_eq!(
        editor.diagnostics(),
        ["api/query.graphql: UNKNOWN_TYPE at User"]
    );
    editor.write("api/tagcut.toml", "schema = [\".\"]");
    editor.await_codes(&[]);

    editor.open_with("untitled:1", "type Query { id: Id }");
    editor.open_with("operation.graphql", "{ me { id } }");
    editor.open_with("notes.ts", "gql`{`");
    assert_eq!(editor.diagnostics(), ["untitled:1: UNKNOWN_TYPE at Id"]);
}

#[test]
fn rovers_config_alone_makes_a_project() {
    let mut editor = shop();
    fs::remove_file(editor.path("tagcut.toml")).unwrap();
    editor.replace("stock.graphql", "name: String", "name: Int");
    let found = editor.diagnostics();
    assert!(found[0].contains("EXTERNAL_TYPE_MISMATCH"), "{found:?}");
}

#[test]
fn a_config_in_a_subfolder_takes_rovers_config_beside_it() {
    let mut editor = Editor::start(&[
        (
            "api/tagcut.toml",
            "[contracts.public]\nexclude = [\"internal\"]",
        ),
        ("api/supergraph.yaml", YAML),
        ("api/catalog.graphql", CATALOG),
        ("api/stock.graphql", STOCK),
    ]);
    editor.open("api/stock.graphql");
    editor.open_with("api/stray.graphql", "type Query { a: Int }");
    assert!(
        editor
            .hover("api/stock.graphql", "|margin")
            .contains("Hidden from **public**")
    );
    assert_eq!(editor.diagnostics(), NONE);
}

#[test]
fn a_strict_config_makes_errors_and_still_has_its_contracts_cut() {
    let schema = "interface I { a: Int } type Query implements I { a: Int @deprecated }";
    let config = "schema = [\"a.graphql\"]\nstrict = true\n[contracts.all]";
    let mut editor = Editor::start(&[("tagcut.toml", config), ("a.graphql", schema)]);
    assert!(
        editor
            .hover("a.graphql", "|Query")
            .contains("Visible in **all**")
    );
    assert_eq!(editor.shown()[0].1["severity"], 1);
}

#[test]
fn positions_count_utf_16_whatever_the_line_endings_and_the_mark() {
    let text = "\"😀é\" type Query { a: One\r\n\r\n  \"😀😀\" b: Two }\r\n";
    let saved = format!("\u{feff}{text}");
    let config = "schema = [\"a.graphql\"]";
    let mut editor = Editor::start(&[("tagcut.toml", config), ("a.graphql", &saved)]);
    let both = [
        "a.graphql: UNKNOWN_TYPE at One",
        "a.graphql: UNKNOWN_TYPE at Two",
    ];
    assert_eq!(editor.diagnostics(), both);
    for opened in [text, &saved] {
        editor.open_with("a.graphql", opened);
        assert_eq!(editor.diagnostics(), both);
        editor.replace("a.graphql", "One", "Int");
        editor.replace("a.graphql", "😀\" b", "\" c");
        assert_eq!(editor.diagnostics(), both[1..]);
        assert!(editor.hover("a.graphql", "|c: Two").contains("Query.c"));
    }
}

#[test]
fn work_that_a_waiting_edit_has_made_stale_is_dropped() {
    let mut editor = shop();
    editor.open("stock.graphql");
    editor.diagnostics();
    editor.published.clear();
    // In one write, the later edits arrive long before the first can have been composed.
    let mut burst = String::new();
    for version in 1..=20 {
        let params = json!({
            "textDocument": { "uri": editor.uri("stock.graphql"), "version": version },
            "contentChanges": [{ "text": STOCK }],
        });
        let body = json!({ "method": "textDocument/didChange", "params": params }).to_string();
        burst += &format!("Content-Length: {}\r\n\r\n{body}", body.len());
    }
    editor.send_bytes(burst.as_bytes());
    editor.diagnostics();
    assert!(editor.published.len() < 20);
    assert_eq!(editor.published.last().unwrap()["version"], 20);
}

#[test]
fn diagnostics_carry_the_version_of_their_own_text() {
    let mut editor = shop();
    editor.replace("stock.graphql", "Int", "T0");
    let first = editor.counter;
    for number in 1..=200 {
        editor.replace(
            "stock.graphql",
            &format!("T{}", number - 1),
            &format!("T{number}"),
        );
    }
    assert_eq!(
        editor.diagnostics(),
        ["stock.graphql: UNKNOWN_TYPE at T200"]
    );
    for params in &editor.published {
        if let Some(message) = params["diagnostics"][0]["message"].as_str() {
            let number = params["version"].as_i64().unwrap() - i64::from(first);
            assert!(message.contains(&format!("`T{number}`")), "{params}");
        }
    }
}
