//! The tests that need Node.js and a browser: real gateways, the npm package, the report page, and
//! Apollo's composer.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::npm::{Packing, install_packages, pack};
use crate::shell::{NPM, Outcome, cargo, command, run, target, workspace};

/// The graphs that composition is compared on.
#[derive(clap::Args)]
pub(crate) struct Samples {
    /// How many graphs to generate
    #[arg(long, default_value_t = 2000)]
    graphs: u64,
    /// How many mutants to make, each an existing graph after one to three edits
    #[arg(long, default_value_t = 2000)]
    mutants: u64,
    /// Mutate these instead of the corpus: a `{"subgraphs": [{"name": …, "sdl": …}]}` on each line
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// The seed of the first graph, and of the first mutant
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(crate) fn differential(samples: &Samples) -> Outcome {
    install_packages()?;
    let mut command = cargo(["test", "--profile", "long", "--package", "tagcut"]);
    command.args(["--test", "differential", "--"]);
    let numbers = [samples.seed, samples.graphs, samples.mutants];
    command.args(numbers.map(|number| number.to_string()));
    if let Some(file) = &samples.from {
        // Cargo runs a test in its package's folder.
        command.arg(std::path::absolute(file)?);
    }
    run(&mut command)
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
        "ruff format --quiet --no-cache --check",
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
