//! Tests through the binary that a corpus case cannot express: streams, faults, limits, and the
//! docs' commands.

#[cfg(unix)]
mod bases;
mod docs;
mod editing;
#[cfg(target_os = "linux")]
mod faults;
mod graphs;
mod inputs;
mod limits;
#[cfg(unix)]
mod reviews;
mod servers;
mod watching;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const SCHEMA: &str = "type Query {\n  \"\"\"\n  Café,\n  😀.\n  \"\"\"\n  open: Int\n  margin: Int \
    @tag(name: \"internal\")\n}\n";
const PUBLIC: &str = "type Query {\n  \"\"\"\n  Café,\n  😀.\n  \"\"\"\n  open: Int\n}\n";

/// An empty folder to run in.
struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    exit: Option<i32>,
    output: String,
    errors: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with_schema(schema: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("schema.graphql", schema);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn tagcut(&self, arguments: &str) -> Command {
        tagcut_in(self.0.path(), arguments.split_whitespace())
    }

    fn run(&self, arguments: &str) -> Ran {
        run(&mut self.tagcut(arguments))
    }

    fn run_with_input(&self, arguments: &str, input: &[u8]) -> Ran {
        let mut command = self.tagcut(arguments);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

fn tagcut_in<'a>(folder: &Path, arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagcut"));
    command.args(arguments).current_dir(folder);
    command
}

fn run(command: &mut Command) -> Ran {
    command.output().unwrap().into()
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            exit: output.status.code(),
            output: text(output.stdout),
            errors: text(output.stderr),
        }
    }
}

impl Ran {
    /// Asserts the exit code, and that either stream holds `text`.
    #[track_caller]
    fn expect(self, exit: i32, text: &str) -> Self {
        let all = format!("{}{}", self.output, self.errors);
        let start = &all[..all.floor_char_boundary(2000)];
        assert!(
            self.exit == Some(exit) && all.contains(text),
            "expected {exit} and {text:?}, got {:?}:\n{start}",
            self.exit
        );
        self
    }
}
