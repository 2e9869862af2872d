//! Apollo's composer, as a process that is asked one graph at a time.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::graphs::{Graph, SubgraphText};

pub(crate) struct Apollo {
    process: Child,
    answers: BufReader<ChildStdout>,
    has_answered: bool,
}

pub(crate) struct Answer {
    /// Empty if it composes.
    pub codes: Vec<String>,
    /// Its messages, or else how its supergraph differs from the one that was given.
    pub details: Vec<String>,
    /// Its own, if none was given.
    #[allow(dead_code, reason = "only the recorder reads it")]
    pub supergraph: Option<String>,
}

impl Apollo {
    pub(crate) fn start() -> Self {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/e2e/apollo.js");
        let mut process = Command::new("node")
            .args(["--max-old-space-size=600", script])
            .stderr(Stdio::null())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Node.js is installed");
        Self {
            answers: BufReader::new(process.stdout.take().unwrap()),
            process,
            has_answered: false,
        }
    }

    pub(crate) fn compose(&mut self, graph: &Graph, supergraph: Option<&str>) -> Answer {
        self.ask(&json!({ "subgraphs": as_pairs(graph), "supergraph": supergraph }))
    }

    /// Whether it composes once every type has its fields and keys in the opposite order.
    pub(crate) fn accepts_reversed(&mut self, graph: &Graph) -> bool {
        self.ask(&json!({ "subgraphs": as_pairs(graph), "reversed": true }))
            .codes
            .is_empty()
    }

    fn ask(&mut self, request: &Value) -> Answer {
        writeln!(self.process.stdin.as_ref().unwrap(), "{request}").unwrap();
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        // A script that has never answered did not start. One that has answered has crashed.
        if line.is_empty() {
            assert!(
                self.has_answered,
                "run this with `cargo xtask differential`"
            );
            *self = Self::start();
            return Answer {
                codes: vec!["CRASH".to_owned()],
                details: vec!["out of memory".to_owned()],
                supergraph: None,
            };
        }
        self.has_answered = true;
        let answer: Value = serde_json::from_str(&line).unwrap();
        Answer {
            codes: serde_json::from_value(answer["codes"].clone()).unwrap(),
            details: serde_json::from_value(answer["details"].clone()).unwrap(),
            supergraph: answer["supergraph"].as_str().map(str::to_owned),
        }
    }
}

/// The script takes a name and the SDL for each subgraph.
fn as_pairs(graph: &Graph) -> Vec<[&String; 2]> {
    graph
        .iter()
        .map(|subgraph| [&subgraph.name, &subgraph.sdl])
        .collect()
}

impl Drop for Apollo {
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        self.process.wait().unwrap();
    }
}

/// The errors of Apollo's Rust composer, in capitals and without punctuation, if
/// `cargo xtask bench` has built it.
pub(crate) fn faults_of_the_second_composer(graph: &Graph) -> Option<String> {
    let program = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../target/bench/target/release/apollo-compose"
    );
    let folder = tempfile::tempdir().unwrap();
    let mut list = String::new();
    for SubgraphText { name, sdl } in graph {
        std::fs::write(folder.path().join(name), sdl).unwrap();
        list += &format!("{name}\thttp://{name}\t{name}\n");
    }
    std::fs::write(folder.path().join("list"), list).unwrap();
    let errors = Command::new(program)
        .arg("list")
        .current_dir(&folder)
        .output()
        .ok()?
        .stderr;
    let letters = errors.into_iter().filter(u8::is_ascii_alphabetic);
    Some(letters.map(char::from).collect::<String>().to_uppercase())
}
