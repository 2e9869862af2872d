//! Builds tagcut as users do, and hands it to the benchmark in `xtask/bench`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::e2e::in_node_tests;
use crate::npm::{Packing, install_packages, pack};
use crate::shell::{NPM, Outcome, cargo, command, run, target, workspace};

const PACKAGE: &str = "@octokit/graphql-schema@16.0.0";
const ARCHIVE: &str = "octokit-graphql-schema-16.0.0.tgz";

const INSPECTOR: [&str; 2] = ["@graphql-inspector/cli@7.0.0", "graphql@16.15.0"];

#[derive(clap::Args)]
pub(crate) struct Inputs {
    /// A plain schema [default: GitHub's, from npm]
    schema: Option<PathBuf>,
    /// A supergraph tagged with `public`, `internal` and `beta` [default: made from the schema]
    supergraph: Option<PathBuf>,
    /// A folder with a file per subgraph, to compose beside Apollo [default: 191 generated ones]
    #[arg(long)]
    large_graph: Option<PathBuf>,
    /// Another, to compose beside Grafbase [default: 11 generated ones]
    #[arg(long)]
    small_graph: Option<PathBuf>,
    /// A folder of TypeScript with valid operations [default: a generated one]
    #[arg(long, requires = "client_schema")]
    client: Option<PathBuf>,
    /// The schema of that client
    #[arg(long, requires = "client")]
    client_schema: Option<PathBuf>,
    /// Measure only `tagcut serve`
    #[arg(long)]
    only_serve: bool,
}

pub(crate) fn bench(inputs: Inputs) -> Outcome {
    let packed = pack(&Packing::default())?;
    if !inputs.only_serve {
        in_node_tests(&packed, "install-packed")?;
        commands_and_libraries(inputs)?;
    }
    in_node_tests(&packed, "bench-serve")
}

fn commands_and_libraries(inputs: Inputs) -> Outcome {
    let scratch = target().join("bench");
    fs::create_dir_all(scratch.join("inspector"))?;
    let schema = match inputs.schema {
        Some(schema) => schema,
        None => github_schema(&scratch)?,
    };
    let mut install = command(
        NPM,
        [
            "install",
            "--silent",
            "--no-audit",
            "--no-fund",
            "--ignore-scripts",
            "--prefix",
        ],
    );
    run(install.arg(scratch.join("inspector")).args(INSPECTOR))?;

    run(&mut in_package("build"))?;
    let paths = [
        ("TAGCUT", Some(target().join("release/tagcut"))),
        ("SCRATCH", Some(scratch.clone())),
        ("SCHEMA", Some(schema)),
        ("SUPERGRAPH", inputs.supergraph),
        ("LARGE_GRAPH", inputs.large_graph),
        ("SMALL_GRAPH", inputs.small_graph),
        ("CLIENT", inputs.client),
        ("CLIENT_SCHEMA", inputs.client_schema),
    ];
    let mut benchmark = in_package("run");
    for (name, path) in paths
        .into_iter()
        .filter_map(|(name, path)| Some((name, path?)))
    {
        benchmark.env(format!("BENCH_{name}"), std::path::absolute(path)?);
    }
    run(&mut benchmark)
}

/// Apollo's filter is one of the benchmark's peers, so it is built as that.
pub(crate) fn record() -> Outcome {
    install_packages()?;
    run(in_package("build").args(["--bin", "apollo-filter"]))?;
    let mut recorder = cargo(["test", "--workspace", "--test", "record", "--"]);
    run(recorder.arg(target().join("bench/target/release/apollo-filter")))
}

/// Cargo, for the package in `xtask/bench`.
fn in_package(subcommand: &str) -> Command {
    let mut command = cargo([subcommand, "--quiet", "--release", "--locked"]);
    command
        .arg("--target-dir")
        .arg(target().join("bench/target"))
        .current_dir(workspace().join("xtask/bench"));
    command
}

fn github_schema(scratch: &Path) -> Outcome<PathBuf> {
    let schema = scratch.join("package/schema.graphql");
    if !schema.exists() {
        run(command(NPM, ["pack", "--silent", PACKAGE]).current_dir(scratch))?;
        run(command("tar", ["-xzf", ARCHIVE, "package/schema.graphql"]).current_dir(scratch))?;
    }
    Ok(schema)
}
