//! Tasks for working on tagcut: `cargo xtask --help`.

mod bench;
mod e2e;
mod npm;
mod shell;
mod vscode;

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
    /// Write the npm package and this platform's to target/npm/. Needs Node.js
    Npm(npm::Packing),
    /// Check the VS Code extension, and write it to target/vscode/. Needs Node.js
    Vscode,
    /// Serve contracts with real gateways and servers, and drive the report page and an editor.
    /// Needs Node.js, Chromium and Neovim
    E2e,
    /// Compare composition with Apollo's on generated and mutated graphs, and shrink each
    /// difference. Needs Node.js
    Differential(e2e::Samples),
    /// Compare tagcut's speed and memory with its peers'. The first run builds them, which takes
    /// minutes
    Bench(bench::Inputs),
    /// Keep the proxy under load while things go wrong around it. Needs Node.js, nginx and wrk
    Soak,
    /// Record the answers of Apollo and graphql-js in corpus/recorded/ again. Needs Node.js
    Record,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Test { filter, bless } => test(filter, bless),
        Task::Npm(packing) => npm::pack(&packing).map(drop),
        Task::Vscode => npm::install_packages().and_then(|()| vscode::pack()),
        Task::E2e => e2e::e2e(),
        Task::Soak => e2e::soak(),
        Task::Record => bench::record(),
        Task::Differential(samples) => e2e::differential(&samples),
        Task::Bench(inputs) => bench::bench(inputs),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn test(filter: Option<String>, bless: bool) -> Outcome {
    let mut command = cargo(["test", "--workspace", "--no-fail-fast", "--"]);
    command
        .args(&filter)
        .envs(bless.then_some(("TAGCUT_BLESS", "1")));
    run(&mut command)?;
    if filter.is_none_or(|filter| "recorded".contains(&filter)) {
        run(&mut cargo(["test", "--workspace", "--test", "recorded"]))?;
    }
    Ok(())
}
