//! The cases of `corpus/recorded/`: one JSON object a line, compressed.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A schema, or the codes under which there is none.
pub(crate) type Answer = Result<String, Vec<String>>;

/// A supergraph and a filter, with the API schema that `apollo-federation` cuts.
#[derive(Serialize, Deserialize)]
pub(crate) struct ContractCase {
    pub supergraph: String,
    pub included: Vec<String>,
    pub excluded: Vec<String>,
    pub hides_unreachable: bool,
    /// `None` if Apollo refuses.
    pub api: Option<String>,
}

/// Subgraphs, with what `@apollo/composition` makes of them.
#[derive(Serialize, Deserialize)]
pub(crate) struct CompositionCase {
    /// Each is a name and SDL.
    pub subgraphs: Vec<[String; 2]>,
    pub answer: Answer,
    /// The row of `docs/composition.md` by which tagcut's answer is another.
    pub known_difference: Option<String>,
}

/// A schema and requests, with the verdicts of graphql-js.
#[derive(Serialize, Deserialize)]
pub(crate) struct OperationsCase {
    pub schema: String,
    pub requests: Vec<RequestCase>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct RequestCase {
    pub body: String,
    /// The first error of parsing, validating, or coercing the variables.
    pub fault: Option<String>,
}

fn path(name: &str) -> PathBuf {
    format!(
        "{}/../../corpus/recorded/{name}.jsonl.gz",
        env!("CARGO_MANIFEST_DIR")
    )
    .into()
}

pub(crate) fn read<Case: DeserializeOwned>(name: &str) -> Vec<Case> {
    let lines = BufReader::new(GzDecoder::new(File::open(path(name)).unwrap())).lines();
    lines
        .map(|line| serde_json::from_str(&line.unwrap()).unwrap())
        .collect()
}

pub(crate) fn write(name: &str, cases: &[impl Serialize]) {
    let mut file = GzEncoder::new(File::create(path(name)).unwrap(), Compression::best());
    for case in cases {
        writeln!(file, "{}", serde_json::to_string(case).unwrap()).unwrap();
    }
    file.finish().unwrap();
}
