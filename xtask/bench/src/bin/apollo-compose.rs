//! Prints the supergraph that `apollo-federation` composes. The input lists a name, a URL and a
//! file on each line.

use std::io::Write;

use apollo_federation::composition::compose;
use apollo_federation::subgraph::typestate::Subgraph;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut subgraphs = Vec::new();
    for line in std::fs::read_to_string(std::env::args().nth(1).ok_or("name a file")?)?.lines() {
        let [name, url, path] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err("a line lacks a part".into());
        };
        subgraphs.push(
            Subgraph::parse(name, url, &std::fs::read_to_string(path)?)
                .map_err(|fault| fault.to_string())?,
        );
    }
    let supergraph =
        compose(subgraphs, Default::default()).map_err(|faults| format!("{faults:?}"))?;
    std::io::stdout().write_all(supergraph.schema().schema().to_string().as_bytes())?;
    // tagcut skips its destructors too.
    std::process::exit(0)
}
