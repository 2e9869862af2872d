//! The tests that need Node.js and a browser: real gateways, the report page, and Apollo's composer.

use crate::shell::{Outcome, cargo, command, run, target, workspace};

fn install_packages() -> Outcome {
    run(command("npm", ["ci", "--silent", "--no-audit", "--no-fund", "--ignore-scripts"])
        .current_dir(workspace().join("tests/e2e")))
}

pub(crate) fn differential(seed: u64, graphs: u64) -> Outcome {
    install_packages()?;
    let mut command = cargo(["test", "--profile", "long", "--package", "tagcut", "--test", "differential", "--"]);
    run(command.args([seed, graphs].map(|number| number.to_string())))
}

pub(crate) fn e2e() -> Outcome {
    run(&mut cargo(["build", "--release", "--package", "tagcut-cli"]))?;
    let tagcut = target().join("release/tagcut");
    let in_folder =
        |mut step: std::process::Command| run(step.current_dir(workspace().join("tests/e2e")).env("TAGCUT", &tagcut));
    install_packages()?;
    in_folder(command("npm", ["run", "--silent", "lint"]))?;
    in_folder(command("npm", ["run", "--silent", "types"]))?;
    in_folder(command("npm", ["test", "--silent"]))
}
