//! Every `console` block in the README and the docs is run, and must print what it shows.

use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;

use crate::{Folder, run, tagcut_in};

fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

fn pages() -> Vec<(String, String)> {
    let docs = fs::read_dir(workspace().join("docs"))
        .unwrap()
        .map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let names = docs.chain(["README.md".to_owned()]).filter(|name| name.ends_with(".md"));
    names
        .map(|name| (fs::read_to_string(workspace().join(&name)).unwrap(), name))
        .map(|(text, name)| (name, text))
        .collect()
}

fn copy(from: &str, into: &Folder) {
    for entry in fs::read_dir(workspace().join(from)).unwrap().map(Result::unwrap) {
        let name = format!("{from}/{}", entry.file_name().display());
        if entry.path().is_dir() { copy(&name, into) } else { into.write(&name, fs::read(entry.path()).unwrap()) }
    }
}

fn without_trailing_spaces(text: &str) -> String {
    text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}

#[test]
fn commands_print_what_the_docs_show() {
    let mut commands = 0;
    for (page, text) in pages() {
        for block in text.split("```console").skip(1).filter_map(|rest| rest.split("```").next()) {
            let folder = Folder::new();
            copy("docs/example", &folder);
            let mut here = folder.path("");
            for step in block.split("\n$ ").skip(1) {
                let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                let printed = match line.replace("cargo run -q --", "tagcut").split(' ').collect::<Vec<_>>()[..] {
                    ["cd", inner] => {
                        here.push(inner);
                        continue;
                    }
                    ["cat", name] => fs::read_to_string(here.join(name)).unwrap(),
                    ["tagcut", ref arguments @ ..] => {
                        let ran = run(&mut tagcut_in(&here, arguments.iter().copied()));
                        ran.output + &ran.errors
                    }
                    _ => panic!("{page}: cannot run `{line}`"),
                };
                assert_eq!(without_trailing_spaces(&printed), without_trailing_spaces(shown), "{page}: {line}");
                commands += 1;
            }
        }
    }
    assert!(commands > 0);
}

#[test]
fn links_between_pages_lead_somewhere() {
    for (page, text) in pages() {
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(workspace().join(&page).with_file_name(target).exists(), "{page} links to {target}");
        }
    }
}
