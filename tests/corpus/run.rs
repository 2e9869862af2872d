//! Runs a case in a folder of its own.

use std::fs;
use std::process::{Command, Stdio};

use crate::case::{Case, File};
use crate::files::{files_in, name_in};

pub(crate) struct Run {
    pub exit: Option<i32>,
    /// Standard output, then the files that were written.
    pub result: String,
    /// The code of every diagnostic, sorted.
    pub codes: Vec<String>,
    pub snapshot: String,
}

pub(crate) fn run(case: &Case) -> Run {
    let mut run = run_as_written(case);
    // Codes are read from the output for people, so another format needs a second run.
    let mut human = case.clone();
    if human.remove_option("--format") {
        run.codes = run_as_written(&human).codes;
    }
    run
}

pub(crate) fn run_as_written(case: &Case) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for File { name, bytes } in &case.files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagcut"));
    let output = command
        .args(&case.arguments)
        .current_dir(&folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let mut result = String::from_utf8(output.stdout).unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    let mut codes: Vec<_> = result
        .lines()
        .chain(errors.lines())
        .filter_map(code_of)
        .map(str::to_owned)
        .collect();
    codes.sort();

    for path in files_in(folder.path()) {
        let file = File {
            name: name_in(folder.path(), &path),
            bytes: fs::read(&path).unwrap(),
        };
        let is_written = !case.files.contains(&file);
        if is_written {
            result += &format!(
                "--- {}\n{}",
                file.name,
                String::from_utf8_lossy(&file.bytes)
            );
        }
    }
    if !case.subgraphs.is_empty() {
        result = without_preamble(&result);
    }
    let snapshot = if errors.is_empty() {
        result.clone()
    } else {
        format!("{result}--- standard error\n{errors}")
    };
    Run {
        exit: output.status.code(),
        result,
        codes,
        snapshot,
    }
}

/// These definitions are the same in every supergraph.
fn without_preamble(sdl: &str) -> String {
    const OPENINGS: [&str; 6] = [
        "directive @join__",
        "directive @link(",
        "scalar join__",
        "scalar link__",
        "enum link__",
        "input join__",
    ];
    let mut kept = String::new();
    for part in sdl.split_inclusive("\n\n") {
        if !OPENINGS.iter().any(|opening| part.starts_with(opening)) {
            kept += part;
        }
    }
    kept
}

/// The code in the heading of a diagnostic.
pub(crate) fn code_of(line: &str) -> Option<&str> {
    let rest = ["error[", "warning[", "note["]
        .iter()
        .find_map(|opening| line.strip_prefix(opening))?;
    Some(rest.split_once(']')?.0)
}
