//! Prints the API schema of a supergraph's contract, as `apollo-federation` cuts it. After the file
//! come the included and the excluded tags, with commas, and whether to hide unreachable types.

use std::io::Write;

use apollo_federation::contract::{ContractFilters, filter_schema};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let sdl = std::fs::read_to_string(arguments.next().ok_or("name a file")?)?;
    // The defaults are the benchmark's filter.
    let included = tags(arguments.next().as_deref().unwrap_or("public"));
    let excluded = tags(arguments.next().as_deref().unwrap_or("internal"));
    let hides_unreachable = arguments.next().is_none_or(|it| it == "true");
    let filters = ContractFilters::new(included, excluded, hides_unreachable)?;
    let supergraph = filter_schema(&sdl, &filters)?;
    let api = supergraph.to_api_schema(Default::default())?;
    std::io::stdout().write_all(api.schema().to_string().as_bytes())?;
    // tagcut skips its destructors too.
    std::process::exit(0)
}

fn tags(list: &str) -> Vec<String> {
    list.split_terminator(',').map(str::to_owned).collect()
}
