//! Prints the supergraph that `graphql-composition` composes. The input lists a name, a URL and a
//! file on each line.

use std::io::Write;

use graphql_composition::{Subgraphs, compose, render_federated_sdl};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut subgraphs = Subgraphs::default();
    for line in std::fs::read_to_string(std::env::args().nth(1).ok_or("name a file")?)?.lines() {
        let [name, url, path] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err("a line lacks a part".into());
        };
        subgraphs
            .ingest_str(&std::fs::read_to_string(path)?, name, Some(url))
            .map_err(|fault| fault.to_string())?;
    }
    let supergraph = compose(&mut subgraphs)
        .into_result()
        .map_err(|faults| format!("{faults:?}"))?;
    std::io::stdout().write_all(render_federated_sdl(&supergraph)?.as_bytes())?;
    // tagcut skips its destructors too.
    std::process::exit(0)
}
