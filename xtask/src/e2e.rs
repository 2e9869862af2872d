//! The tests that need Node.js and a browser: real gateways, the npm package, the report page, and
//! Apollo's composer.

use std::path::Path;

use crate::npm::{Packing, install_packages, pack};
use crate::shell::{NPM, Outcome, cargo, command, run, target, workspace};

pub(crate) fn differential(seed: u64, graphs: u64) -> Outcome {
    install_packages()?;
    let mut command = cargo(["test", "--profile", "long", "--package", "tagcut"]);
    command.args(["--test", "differential", "--"]);
    run(command.arg(seed.to_string()).arg(graphs.to_string()))
}

pub(crate) fn e2e() -> Outcome {
    let packed = pack(&Packing::default())?;
    crate::vscode::pack()?;
    for script in ["install-packed", "lint", "types", "test"] {
        in_node_tests(&packed, script)?;
    }
    Ok(())
}

/// Runs a script of `tests/e2e/package.json`.
pub(crate) fn in_node_tests(packed: &Path, script: &str) -> Outcome {
    let mut step = command(NPM, ["run", "--silent", script]);
    step.env("TAGCUT", target().join("release/tagcut"))
        .env("PACKED", packed);
    run(step.current_dir(workspace().join("tests/e2e")))
}
