//! `--watch`. Each step waits for what is printed, so that no test depends on how long it takes.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::{Folder, PUBLIC, SCHEMA};

/// Only keeps a test that fails from hanging.
const PATIENCE: Duration = Duration::from_secs(120);

struct Watching {
    child: Child,
    lines: Receiver<String>,
}

impl Watching {
    fn start(folder: &Folder, arguments: &str) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = folder.tagcut(arguments);
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            for line in BufReader::new(reader).lines().map_while(Result::ok) {
                let _ = sender.send(line);
            }
        });
        let child = command.spawn().unwrap();
        Self { child, lines }
    }

    /// All that is printed up to a line with this text.
    #[track_caller]
    fn until(&self, text: &str) -> String {
        let mut printed = String::new();
        while !printed.contains(text) {
            let Ok(line) = self.lines.recv_timeout(PATIENCE) else {
                panic!("expected {text:?} after:\n{printed}");
            };
            printed += &(line + "\n");
        }
        printed
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn save_by_renaming(folder: &Folder, name: &str, text: &str) {
    folder.write(".saving", text);
    fs::rename(folder.path(".saving"), folder.path(name)).unwrap();
}

#[test]
fn a_build_survives_errors_and_prints_only_what_changed() {
    let config = "schema = [\"schema.graphql\"]\n\
        [contracts.public]\nexclude = [\"internal\"]\napi = \"dist/public.graphql\"\n\
        [contracts.staff]\napi = \"dist/staff.graphql\"\n";
    let folder = Folder::with_schema(SCHEMA);
    folder.write("tagcut.toml", config);
    let watching = Watching::start(&folder, "build --watch");
    assert!(watching.until("staff: shows").contains("public: shows"));

    save_by_renaming(&folder, "schema.graphql", "type Query {");
    assert!(watching.until("the outputs stay").contains("SYNTAX_ERROR"));
    save_by_renaming(&folder, "tagcut.toml", "schema = ");
    assert!(
        watching
            .until("the outputs stay")
            .contains("INVALID_CONFIG")
    );
    assert_eq!(folder.read("dist/public.graphql"), PUBLIC);

    save_by_renaming(&folder, "schema.graphql", &SCHEMA.replace("margin", "cost"));
    save_by_renaming(&folder, "tagcut.toml", config);
    let printed = watching.until("staff: shows");
    assert!(
        printed.contains("no errors") && !printed.contains("public:"),
        "{printed}"
    );
    assert!(folder.read("dist/staff.graphql").contains("cost"));
}

#[test]
fn a_check_sees_new_files_and_repeats_no_diagnostic() {
    let folder = Folder::with_schema("type Query { a: Strng }");
    let watching = Watching::start(&folder, "check . --watch");
    assert!(watching.until("1 error in all").contains("Strng"));

    save_by_renaming(
        &folder,
        "schema.graphql",
        "# Moved.\ntype Query { a: Strng }",
    );
    save_by_renaming(&folder, "more.graphql", "extend type Query { b: Nmber }");
    let printed = watching.until("2 errors in all");
    assert!(
        printed.contains("Nmber") && !printed.contains("Strng"),
        "{printed}"
    );

    fs::remove_file(folder.path("more.graphql")).unwrap();
    watching.until("1 diagnostic gone; 1 error in all");
    save_by_renaming(&folder, "schema.graphql", SCHEMA);
    watching.until("the schema is valid");
}

#[test]
fn standard_input_cannot_be_watched() {
    Folder::new()
        .run("check - --watch")
        .expect(2, "standard input");
}
