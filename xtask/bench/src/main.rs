//! Runs tagcut and its peers interleaved, and prints ratios. Start it with `cargo xtask bench`.
//!
//! Arguments: the tagcut binary, a scratch folder, a plain schema, and perhaps a supergraph tagged with `public`,
//! `internal` and `beta`. Without the last, one is made from the plain schema.

mod agreement;
mod inputs;
mod parsing;
mod processes;
mod timing;

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::path::PathBuf;

use tagcut::{Filter, Loader, Source, Unreachable};

use timing::{Table, Target, interleave};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let (Some(tagcut), Some(scratch), Some(plain)) = (arguments.next(), arguments.next(), arguments.next()) else {
        return Err("run this through `cargo xtask bench`".into());
    };
    let plain = Source::new("schema.graphql", fs::read_to_string(plain)?);
    let supergraph = match arguments.next() {
        Some(path) => fs::read_to_string(path)?,
        None => inputs::tagged_supergraph(&plain)?,
    };
    let supergraph = Source::new("supergraph.graphql", supergraph);
    println!("schema: {} bytes; supergraph: {} bytes\n", plain.text().len(), supergraph.text().len());

    let mut table = Table::start();
    parsing::compare(&plain, &mut table)?;
    one_more_contract(&supergraph, &mut table)?;
    processes::compare(&tagcut, &scratch, &supergraph, &mut table)?;
    table.finish();
    Ok(())
}

fn one_more_contract(supergraph: &Source, table: &mut Table) -> Outcome {
    let load = || Loader::new().source(supergraph.clone()).load();
    let schema = load()?;
    let filter = Filter::new().include(["public"]).exclude(["internal"]).unreachable(Unreachable::Hide);
    schema.contract(&filter)?;
    let [contract, loading] =
        interleave(200, [&mut || drop(black_box(schema.evaluate(&filter))), &mut || drop(black_box(load()))]);
    table.row("One more contract", "loading the schema", contract, loading, Target::AtMostTimes(0.05));
    Ok(())
}
