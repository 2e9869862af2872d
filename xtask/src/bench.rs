//! Builds tagcut as users do, and hands it to the benchmark in `xtask/bench`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::shell::{Outcome, cargo, command, run, target, workspace};

const PACKAGE: &str = "@octokit/graphql-schema@16.0.0";
const ARCHIVE: &str = "octokit-graphql-schema-16.0.0.tgz";

pub(crate) fn bench(schema: Option<PathBuf>, supergraph: Option<PathBuf>) -> Outcome {
    let scratch = target().join("bench");
    fs::create_dir_all(&scratch)?;
    let schema = schema.map_or_else(|| github_schema(&scratch), |path| Ok(path.canonicalize()?))?;
    let supergraph = supergraph.map(|path| path.canonicalize()).transpose()?;
    run(&mut cargo(["build", "--release", "--package", "tagcut-cli"]))?;

    let in_package = |subcommand| {
        let mut command = cargo([subcommand, "--release", "--locked", "--target-dir"]);
        command.arg(scratch.join("target")).current_dir(workspace().join("xtask/bench"));
        command
    };
    run(&mut in_package("build"))?;
    run(in_package("run")
        .arg("--quiet")
        .arg(target().join("release/tagcut"))
        .arg(&scratch)
        .arg(schema)
        .args(supergraph))
}

fn github_schema(scratch: &Path) -> Outcome<PathBuf> {
    let schema = scratch.join("package/schema.graphql");
    if !schema.exists() {
        run(command("npm", ["pack", "--silent", PACKAGE]).current_dir(scratch))?;
        run(command("tar", ["-xzf", ARCHIVE, "package/schema.graphql"]).current_dir(scratch))?;
    }
    Ok(schema)
}
