//! The tests that need Node.js and a browser: real gateways, the npm package, the report page, and Apollo's composer.

use crate::shell::{NPM, Outcome, cargo, command, run, target, workspace};

pub(crate) fn install_packages() -> Outcome {
    run(command(
        NPM,
        [
            "ci",
            "--silent",
            "--no-audit",
            "--no-fund",
            "--ignore-scripts",
        ],
    )
    .current_dir(workspace().join("tests/e2e")))
}

pub(crate) fn differential(seed: u64, graphs: u64) -> Outcome {
    install_packages()?;
    let mut command = cargo([
        "test",
        "--profile",
        "long",
        "--package",
        "tagcut",
        "--test",
        "differential",
        "--",
    ]);
    run(command.args([seed, graphs].map(|number| number.to_string())))
}

pub(crate) fn e2e() -> Outcome {
    let packed = crate::npm::pack(None)?;
    ["install-packed", "lint", "types", "test"]
        .into_iter()
        .try_for_each(|script| in_node_tests(&packed, script))
}

/// Runs a script of `tests/e2e/package.json`.
pub(crate) fn in_node_tests(packed: &std::path::Path, script: &str) -> Outcome {
    let mut step = command(NPM, ["run", "--silent", script]);
    step.env("TAGCUT", target().join("release/tagcut"))
        .env("PACKED", packed);
    run(step.current_dir(workspace().join("tests/e2e")))
}
