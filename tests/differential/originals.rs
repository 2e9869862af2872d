//! The graphs that mutants are made from.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::case::Case;
use crate::graphs::{self, Graph, SubgraphText};

/// The corpus's cases with `# subgraph:` lines, and a generated graph for every two of those.
pub(crate) fn own() -> Vec<Graph> {
    let corpus = concat!(env!("CARGO_MANIFEST_DIR"), "/../../corpus");
    let mut originals = Vec::new();
    for path in cases_under(Path::new(corpus)) {
        let case = Case::parse(&std::fs::read(path).unwrap());
        let mut graph = Vec::new();
        for subgraph in &case.subgraphs {
            let file_name = format!("{}.graphql", subgraph.name);
            let file = case.files.iter().find(|file| file.name == file_name);
            graph.push(SubgraphText {
                name: subgraph.name.clone(),
                sdl: String::from_utf8_lossy(&file.unwrap().bytes).into_owned(),
            });
        }
        if !graph.is_empty() {
            originals.push(graph);
        }
    }
    let generated = originals.len() as u64 / 2;
    originals.extend((0..generated).map(graphs::generate));
    originals
}

/// Sorted, so that a seed gives the same mutant on every system.
fn cases_under(folder: &Path) -> Vec<PathBuf> {
    let mut cases = Vec::new();
    let mut pending = vec![folder.to_owned()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "graphql") {
            cases.push(path);
        }
    }
    cases.sort();
    cases
}

/// Reads a file with a graph on each line: `{"subgraphs": [{"name": …, "sdl": …}]}`.
pub(crate) fn listed_in(path: &str) -> Vec<Graph> {
    let text = std::fs::read_to_string(path).expect("the file of graphs can be read");
    let mut originals = Vec::new();
    for line in text.lines() {
        let entry: Value = serde_json::from_str(line).expect("each line is JSON");
        let mut graph = Vec::new();
        for subgraph in entry["subgraphs"].as_array().expect("a list of subgraphs") {
            graph.push(SubgraphText {
                name: subgraph["name"].as_str().expect("a name").to_owned(),
                sdl: subgraph["sdl"].as_str().expect("SDL").to_owned(),
            });
        }
        // Both composers then meet the subgraphs in one order.
        graph.sort_by(|a, b| a.name.cmp(&b.name));
        originals.push(graph);
    }
    originals
}
