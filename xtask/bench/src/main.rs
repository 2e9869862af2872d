//! Runs tagcut and its peers interleaved, and prints ratios. Start it with `cargo xtask bench`.
//!
//! The paths come in variables, which `xtask/src/bench.rs` sets from its options.

mod agreement;
mod composing;
mod graphs;
mod inputs;
mod job;
mod node;
mod parsing;
mod processes;
mod timing;

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::path::PathBuf;

use tagcut::{Filter, Loader, Source, Unreachable};

use timing::{Ratio, Table, interleave};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let path = |name: &str| std::env::var_os(format!("BENCH_{name}")).map(PathBuf::from);
    let [Some(tagcut), Some(scratch), Some(plain)] = ["TAGCUT", "SCRATCH", "SCHEMA"].map(path)
    else {
        return Err("run this through `cargo xtask bench`".into());
    };
    let plain = Source::new("schema.graphql", fs::read_to_string(plain)?);
    let supergraph = match path("SUPERGRAPH") {
        Some(path) => fs::read_to_string(path)?,
        None => inputs::tagged_supergraph(&plain)?,
    };
    let supergraph = Source::new("supergraph.graphql", supergraph);
    println!(
        "schema: {} bytes; supergraph: {} bytes\n",
        plain.text().len(),
        supergraph.text().len()
    );

    let table = Table::start();
    composing::compare(
        &tagcut,
        &scratch,
        ["LARGE_GRAPH", "SMALL_GRAPH"].map(path),
        &table,
    )?;
    processes::compare(&tagcut, &scratch, &supergraph, &table)?;
    parsing::compare(&plain, &table)?;
    one_more_contract(&supergraph, &table)?;
    node::compare_keys(&scratch, &table)?;
    node::compare_operations(
        &tagcut,
        &scratch,
        path("CLIENT").zip(path("CLIENT_SCHEMA")),
        &table,
    )?;
    println!("\nThe results of tagcut and its peers agree.");
    Ok(())
}

fn one_more_contract(supergraph: &Source, table: &Table) -> Outcome {
    let load = || Loader::new().source(supergraph.clone()).load();
    let schema = load()?;
    let filter = Filter::new()
        .include(["public"])
        .exclude(["internal"])
        .unreachable(Unreachable::Hide);
    schema.contract(&filter)?;
    let [contract, loading] = interleave(
        200,
        [
            &mut || drop(black_box(schema.evaluate(&filter))),
            &mut || drop(black_box(load())),
        ],
    );
    table.row(
        "One more contract",
        "loading the schema",
        contract,
        loading,
        Ratio::Share,
    );
    Ok(())
}
