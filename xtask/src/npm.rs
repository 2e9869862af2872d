//! Packs the npm package, and the one with the binary and the addon for a platform.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use crate::e2e::install_packages;
use crate::shell::{NPM, Outcome, cargo, command, run, target, workspace};

const SOURCE: &str = "crates/tagcut-node/npm";

/// Returns the folder of the packed files.
pub(crate) fn pack(triple: Option<&str>) -> Outcome<PathBuf> {
    let platforms: Map<String, Value> = read_json("platforms.json")?;
    let wanted = triple.map_or_else(host, |triple| Ok(triple.to_owned()))?;
    let platform = platforms
        .get(&wanted)
        .and_then(Value::as_str)
        .ok_or(format!("no npm package is for {wanted}"))?;
    let (packed, staging) = (target().join("npm"), target().join("npm-staging"));
    for folder in [&packed, &staging] {
        if folder.exists() {
            fs::remove_dir_all(folder)?;
        }
        fs::create_dir_all(folder)?;
    }
    stage_platform(&staging.join(platform), platform, triple)?;
    stage_main(
        &staging.join("tagcut"),
        platforms.values().filter_map(Value::as_str),
    )?;
    for name in [platform, "tagcut"] {
        for license in ["LICENSE-APACHE", "LICENSE-MIT"] {
            fs::copy(workspace().join(license), staging.join(name).join(license))?;
        }
        run(command(NPM, ["pack", "--silent", "--pack-destination"])
            .arg(&packed)
            .current_dir(staging.join(name)))?;
    }
    Ok(packed)
}

fn host() -> Outcome<String> {
    Ok(
        String::from_utf8(command("rustc", ["--print", "host-tuple"]).output()?.stdout)?
            .trim()
            .to_owned(),
    )
}

fn read_json<T: serde::de::DeserializeOwned>(name: &str) -> Outcome<T> {
    Ok(serde_json::from_slice(&fs::read(
        workspace().join(SOURCE).join(name),
    )?)?)
}

fn write_manifest(folder: &Path, mut manifest: Value) -> Outcome {
    manifest["version"] = env!("CARGO_PKG_VERSION").into();
    Ok(fs::write(
        folder.join("package.json"),
        serde_json::to_string_pretty(&manifest)? + "\n",
    )?)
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
        ("tagcut-cli", "release", binary, binary),
        ("tagcut-node", "addon", library, "tagcut.node"),
    ];
    for (package, profile, built, name) in builds {
        let mut build = cargo([
            "build",
            "--locked",
            "--package",
            package,
            "--profile",
            profile,
        ]);
        // A shared library cannot have musl linked in.
        if profile == "addon" && platform.ends_with("musl") {
            build.env("RUSTFLAGS", "-C target-feature=-crt-static");
        }
        run(build.args(triple.map(|triple| format!("--target={triple}"))))?;
        fs::copy(
            target()
                .join(triple.unwrap_or_default())
                .join(profile)
                .join(built),
            folder.join(name),
        )?;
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

fn stage_main<'a>(folder: &Path, platforms: impl Iterator<Item = &'a str>) -> Outcome {
    install_packages()?;
    let mut compile = command(
        "node",
        [
            "tests/e2e/node_modules/typescript/bin/tsc",
            "--project",
            SOURCE,
            "--outDir",
        ],
    );
    run(compile.arg(folder.join("lib")))?;
    fs::copy(
        workspace().join("crates/tagcut-node/README.md"),
        folder.join("README.md"),
    )?;
    let mut manifest: Value = read_json("package.json")?;
    manifest["optionalDependencies"] = platforms
        .map(|platform| (format!("@tagcut/{platform}"), env!("CARGO_PKG_VERSION")))
        .collect();
    write_manifest(folder, manifest)
}
