//! Packs the npm package, and the one with the binary and the addon for a platform.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use crate::shell::{NPM, Outcome, cargo, command, run, target, workspace};

const SOURCE: &str = "crates/tagcut-node/npm";
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Default, clap::Args)]
pub(crate) struct Packing {
    /// Build for this Rust target instead
    #[arg(long)]
    target: Option<String>,
    /// Depend on every platform's package. `npm ci` takes that only once they are all published
    #[arg(long)]
    for_registry: bool,
}

/// Returns the folder of the packed files.
pub(crate) fn pack(packing: &Packing) -> Outcome<PathBuf> {
    let platforms: Map<String, Value> = read_json("platforms.json")?;
    let triple = match &packing.target {
        Some(triple) => triple.clone(),
        None => host()?,
    };
    let Some(platform) = platforms.get(&triple).and_then(Value::as_str) else {
        return Err(format!("no npm package is for {triple}").into());
    };
    let supported: Vec<_> = platforms.values().filter_map(Value::as_str).collect();
    let dependencies = if packing.for_registry {
        supported.clone()
    } else {
        vec![platform]
    };

    let packed = empty_folder("npm")?;
    let staging = empty_folder("npm-staging")?;
    stage_platform(&staging.join(platform), platform, packing.target.as_deref())?;
    stage_main(&staging.join("tagcut"), &supported, &dependencies)?;
    for name in [platform, "tagcut"] {
        for license in ["LICENSE-APACHE", "LICENSE-MIT"] {
            fs::copy(workspace().join(license), staging.join(name).join(license))?;
        }
        let mut pack = command(NPM, ["pack", "--silent", "--pack-destination"]);
        run(pack.arg(&packed).current_dir(staging.join(name)))?;
    }
    Ok(packed)
}

/// The compiler and all that the end-to-end tests need.
pub(crate) fn install_packages() -> Outcome {
    let mut install = command(NPM, ["ci", "--silent", "--no-audit", "--no-fund"]);
    install.arg("--ignore-scripts");
    run(install.current_dir(workspace().join("tests/e2e")))
}

fn empty_folder(name: &str) -> Outcome<PathBuf> {
    let folder = target().join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

fn host() -> Outcome<String> {
    let output = command("rustc", ["--print", "host-tuple"]).output()?;
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

fn read_json<T: serde::de::DeserializeOwned>(name: &str) -> Outcome<T> {
    let bytes = fs::read(workspace().join(SOURCE).join(name))?;
    Ok(serde_json::from_slice(&bytes)?)
}

fn write_manifest(folder: &Path, mut manifest: Value) -> Outcome {
    manifest["version"] = VERSION.into();
    let text = serde_json::to_string_pretty(&manifest)? + "\n";
    Ok(fs::write(folder.join("package.json"), text)?)
}

fn stage_platform(folder: &Path, platform: &str, triple: Option<&str>) -> Outcome {
    let parts: Vec<_> = platform.split('-').collect();
    let (binary, library) = match parts[0] {
        "win32" => ("tagcut.exe", "tagcut_node.dll"),
        "darwin" => ("tagcut", "libtagcut_node.dylib"),
        _ => ("tagcut", "libtagcut_node.so"),
    };
    fs::create_dir_all(folder)?;
    let builds = [
        ("tagcut-cli", binary, binary),
        ("tagcut-node", library, "tagcut.node"),
    ];
    for (package, built, name) in builds {
        let mut build = cargo(["build", "--locked", "--package", package]);
        build.arg("--release");
        // A shared library cannot have musl linked in.
        if built == library && platform.ends_with("musl") {
            build.env("RUSTFLAGS", "-C target-feature=-crt-static");
        }
        run(build.args(triple.map(|triple| format!("--target={triple}"))))?;
        let output = target().join(triple.unwrap_or_default()).join("release");
        fs::copy(output.join(built), folder.join(name))?;
    }
    let mut manifest = json!({
        "name": format!("@tagcut/{platform}"),
        "description": format!("The binary and the addon of tagcut for {platform}"),
        "license": env!("CARGO_PKG_LICENSE"),
        "os": [parts[0]],
        "cpu": [parts[1]],
        // Yarn would otherwise keep the binary in a zip file.
        "preferUnplugged": true,
    });
    if let Some(library) = parts.get(2) {
        manifest["libc"] = json!([library]);
    }
    write_manifest(folder, manifest)
}

fn stage_main(folder: &Path, supported: &[&str], dependencies: &[&str]) -> Outcome {
    install_packages()?;
    compile("tsconfig.json", &folder.join("lib"))?;
    compile("tsconfig.esm.json", &folder.join("lib/esm"))?;
    fs::write(folder.join("lib/esm/package.json"), r#"{"type":"module"}"#)?;
    let readme = workspace().join("crates/tagcut-node/README.md");
    fs::copy(readme, folder.join("README.md"))?;

    let mut manifest: Value = read_json("package.json")?;
    manifest["supportedPlatforms"] = json!(supported);
    for platform in dependencies {
        manifest["optionalDependencies"][format!("@tagcut/{platform}")] = VERSION.into();
    }
    write_manifest(folder, manifest)
}

fn compile(config: &str, output: &Path) -> Outcome {
    let mut compiler = command("node", ["tests/e2e/node_modules/typescript/bin/tsc"]);
    compiler.args(["--project", &format!("{SOURCE}/{config}")]);
    run(compiler.arg("--outDir").arg(output))
}
