//! Packs the VS Code extension.

use std::fs;

use serde_json::Value;

use crate::shell::{NPM, Outcome, command, run, target, workspace};

const SOURCE: &str = "crates/tagcut-lsp/vscode";
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The packages of the end-to-end tests must be installed, since they have the linter.
pub(crate) fn pack() -> Outcome {
    let source = workspace().join(SOURCE);
    let folder = target().join("vscode");
    let staging = folder.join("staging");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&staging)?;

    let mut install = command(NPM, ["ci", "--silent", "--no-audit", "--no-fund"]);
    run(install.arg("--ignore-scripts").current_dir(&source))?;
    run(command(NPM, ["run", "--silent", "check"]).current_dir(&source))?;
    let mut bundle = command(NPM, ["run", "--silent", "bundle", "--"]);
    bundle.arg(format!("--outdir={}", staging.display()));
    run(bundle.current_dir(&source))?;

    let mut manifest: Value = serde_json::from_slice(&fs::read(source.join("package.json"))?)?;
    manifest["version"] = VERSION.into();
    if let Some(members) = manifest.as_object_mut() {
        members.retain(|key, _| !matches!(key.as_str(), "scripts" | "devDependencies"));
    }
    let text = serde_json::to_string_pretty(&manifest)?;
    fs::write(staging.join("package.json"), text)?;
    fs::copy(source.join("README.md"), staging.join("README.md"))?;
    fs::copy(workspace().join("LICENSE-MIT"), staging.join("LICENSE.txt"))?;
    fs::write(staging.join("NOTICES.txt"), notices()?)?;

    let mut package = command("node", []);
    package.arg(source.join("node_modules/@vscode/vsce/vsce"));
    package.args(["package", "--no-dependencies", "--allow-missing-repository"]);
    package
        .arg("--out")
        .arg(folder.join(format!("tagcut-{VERSION}.vsix")));
    run(package.current_dir(&staging))
}

/// The licences of the packages in the bundle, which ask to be passed on.
fn notices() -> Outcome<String> {
    let source = workspace().join(SOURCE);
    let lock: Value = serde_json::from_slice(&fs::read(source.join("package-lock.json"))?)?;
    let mut notices = String::new();
    for (path, package) in lock["packages"].as_object().into_iter().flatten() {
        let Some((_, name)) = path.rsplit_once("node_modules/") else {
            continue;
        };
        if package["dev"] == true {
            continue;
        }
        for entry in fs::read_dir(source.join(path))? {
            let entry = entry?;
            if entry
                .file_name()
                .to_string_lossy()
                .to_lowercase()
                .starts_with("licen")
            {
                notices += &format!("{name}\n\n{}\n\n", fs::read_to_string(entry.path())?);
            }
        }
    }
    Ok(notices)
}
