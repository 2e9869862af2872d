//! The tests that need Node.js and a browser: a real gateway, and the report page.

use crate::shell::{Outcome, cargo, command, run, target, workspace};

pub(crate) fn e2e() -> Outcome {
    run(&mut cargo(["build", "--release", "--package", "tagcut-cli"]))?;
    let tagcut = target().join("release/tagcut");
    let in_folder =
        |mut step: std::process::Command| run(step.current_dir(workspace().join("tests/e2e")).env("TAGCUT", &tagcut));
    in_folder(command("npm", ["ci", "--silent", "--no-audit", "--no-fund", "--ignore-scripts"]))?;
    in_folder(command("npm", ["run", "--silent", "lint"]))?;
    in_folder(command("npm", ["run", "--silent", "types"]))?;
    in_folder(command("npm", ["test", "--silent"]))
}
