//! Tasks for working on tagcut: `cargo xtask --help`.

mod shell;

use std::process::ExitCode;

use clap::Parser;

use shell::{Outcome, cargo, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Tasks for working on tagcut")]
enum Task {
    /// Run the corpus and all other tests. Needs only Rust
    Test {
        /// Run only the tests whose names hold this text
        filter: Option<String>,
        /// Rewrite the snapshots and generated docs. A case with a wrong verdict still fails
        #[arg(long)]
        bless: bool,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Test { filter, bless } => test(filter, bless),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn test(filter: Option<String>, bless: bool) -> Outcome {
    let mut command = cargo(["test", "--workspace", "--no-fail-fast", "--"]);
    command.args(filter).envs(bless.then_some(("TAGCUT_BLESS", "1")));
    run(&mut command)
}
