//! Prints the API schema of a supergraph's contract, as `apollo-federation` cuts it.

use std::io::Write;

use apollo_federation::contract::{ContractFilters, filter_schema};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sdl = std::fs::read_to_string(std::env::args().nth(1).ok_or("name a file")?)?;
    let filters =
        ContractFilters::new(vec!["public".to_owned()], vec!["internal".to_owned()], true)?;
    let supergraph = filter_schema(&sdl, &filters)?;
    let api = supergraph.to_api_schema(Default::default())?;
    std::io::stdout().write_all(api.schema().to_string().as_bytes())?;
    // tagcut skips its destructors too.
    std::process::exit(0)
}
