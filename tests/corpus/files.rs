//! Finds files, and keeps those that hold expected output.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::Failed;
use pretty_assertions::StrComparison;

pub(crate) fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// At any depth, sorted.
pub(crate) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_in(&path));
        } else {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// The path from `folder` on, with `/` on every system.
pub(crate) fn name_in(folder: &Path, path: &Path) -> String {
    let relative = path.strip_prefix(folder).unwrap();
    relative.to_string_lossy().replace('\\', "/")
}

/// No file stands for empty text.
pub(crate) fn compare_or_bless(path: &Path, actual: &str) -> Result<(), Failed> {
    let expected = fs::read_to_string(path).unwrap_or_default();
    if expected == actual {
        return Ok(());
    }
    if std::env::var_os("TAGCUT_BLESS").is_none() {
        let difference = StrComparison::new(&expected, actual);
        let help = "If this is right, run `cargo xtask test --bless`.";
        return Err(format!("{difference}\n{help}").into());
    }
    if actual.is_empty() {
        fs::remove_file(path)?;
    } else {
        fs::write(path, actual)?;
    }
    Ok(())
}
