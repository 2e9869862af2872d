//! The tests that need Node.js and a browser: real gateways, the npm package, the report page, and
//! Apollo's composer.

use std::path::{Path, PathBuf};
use std::process::Command;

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
    prepare_python()?;
    for script in ["install-packed", "lint", "types", "test"] {
        in_node_tests(&packed, script)?;
    }
    Ok(())
}

/// Steady load on the proxy, with reloads, restarts and bad clients.
pub(crate) fn soak() -> Outcome {
    in_node_tests(&pack(&Packing::default())?, "soak")
}

/// Installs the Python server that the proxy is tested with, and lints it.
fn prepare_python() -> Outcome {
    let folder = workspace().join("tests/e2e/python");
    if !python().exists() {
        run(command("python3", ["-m", "venv"]).arg(target().join("python")))?;
    }
    for arguments in [
        "pip install --quiet --disable-pip-version-check --requirement requirements.txt",
        "ruff check --quiet --no-cache",
        "ruff format --quiet --no-cache --check --line-length 100",
    ] {
        let mut step = Command::new(python());
        run(step
            .arg("-m")
            .args(arguments.split(' '))
            .current_dir(&folder))?;
    }
    Ok(())
}

fn python() -> PathBuf {
    target().join("python/bin/python")
}

/// Runs a script of `tests/e2e/package.json`.
pub(crate) fn in_node_tests(packed: &Path, script: &str) -> Outcome {
    let mut step = command(NPM, ["run", "--silent", script]);
    step.env("TAGCUT", target().join("release/tagcut"))
        .env("PYTHON", python())
        .env("PACKED", packed);
    run(step.current_dir(workspace().join("tests/e2e")))
}
