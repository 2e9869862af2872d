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
    let names = docs
        .chain(["README.md", "CONTRIBUTING.md"].map(str::to_owned))
        .filter(|name| name.ends_with(".md"));
    names
        .map(|name| (fs::read_to_string(workspace().join(&name)).unwrap(), name))
        .map(|(text, name)| (name, text))
        .collect()
}

fn copy(from: &str, into: &Folder) {
    for entry in fs::read_dir(workspace().join(from))
        .unwrap()
        .map(Result::unwrap)
    {
        let name = format!("{from}/{}", entry.file_name().display());
        if entry.path().is_dir() && entry.file_name() == "dist" {
            continue;
        }
        if entry.path().is_dir() {
            copy(&name, into)
        } else {
            into.write(&name, fs::read(entry.path()).unwrap())
        }
    }
}

/// The block as it would be if its commands were run now.
fn replay(block: &str) -> String {
    let folder = Folder::new();
    copy("docs/example", &folder);
    let (mut here, mut replayed) = (folder.path(""), String::from("\n"));
    for line in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let printed = match line
            .replace("cargo run -q --", "tagcut")
            .replace('\'', "")
            .split(' ')
            .collect::<Vec<_>>()[..]
        {
            ["cd", inner] => {
                here.push(inner);
                String::new()
            }
            ["cat", name] => fs::read_to_string(here.join(name)).unwrap(),
            ["tagcut", ref arguments @ ..] => {
                let ran = run(&mut tagcut_in(&here, arguments.iter().copied()));
                ran.output + &ran.errors
            }
            _ => panic!("cannot run `{line}`"),
        };
        replayed += &format!("$ {line}\n");
        replayed.extend(
            printed
                .trim_end()
                .lines()
                .map(|line| line.trim_end().to_owned() + "\n"),
        );
    }
    replayed
}

#[test]
fn commands_print_what_the_docs_show() {
    const FENCE: &str = "```console";
    assert!(pages().iter().any(|(_, text)| text.contains(FENCE)));
    for (page, text) in pages() {
        let parts =
            text.split(FENCE)
                .enumerate()
                .map(|(position, part)| match part.split_once("```") {
                    Some((block, rest)) if position > 0 => format!("{}```{rest}", replay(block)),
                    _ => part.to_owned(),
                });
        let replayed = parts.collect::<Vec<_>>().join(FENCE);
        if replayed != text && std::env::var_os("TAGCUT_BLESS").is_some() {
            fs::write(workspace().join(page), replayed).unwrap();
        } else {
            assert_eq!(text, replayed, "{page}");
        }
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    for (page, text) in pages() {
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(
                workspace().join(&page).with_file_name(target).exists(),
                "{page} links to {target}"
            );
        }
    }
}
