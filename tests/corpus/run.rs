//! Runs a case in a folder of its own.

use std::fs;
use std::process::{Command, Stdio};

use crate::case::Case;

pub(crate) struct Run {
    pub exit: Option<i32>,
    /// Standard output, then the files that were written.
    pub result: String,
    /// The code of every diagnostic, sorted.
    pub codes: Vec<String>,
    pub snapshot: String,
}

pub(crate) fn run(case: &Case) -> Run {
    let run = run_as_written(case);
    let Some(format) = case
        .arguments
        .iter()
        .position(|argument| argument == "--format")
    else {
        return run;
    };
    let mut human = case.clone();
    human.arguments.drain(format..format + 2);
    Run {
        codes: run_as_written(&human).codes,
        ..run
    }
}

fn run_as_written(case: &Case) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in &case.files {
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
    let [mut result, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let mut codes: Vec<_> = result
        .lines()
        .chain(errors.lines())
        .filter_map(code_of)
        .map(str::to_owned)
        .collect();
    codes.sort();

    for path in crate::files_in(folder.path()) {
        let name = path
            .strip_prefix(&folder)
            .unwrap()
            .to_string_lossy()
            .replace('\\', "/");
        let bytes = fs::read(&path).unwrap();
        if !case
            .files
            .iter()
            .any(|(given, contents)| *given == name && *contents == bytes)
        {
            result += &format!("--- {name}\n{}", String::from_utf8_lossy(&bytes));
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
    sdl.split_inclusive("\n\n")
        .filter(|part| !OPENINGS.iter().any(|opening| part.starts_with(opening)))
        .collect()
}

fn code_of(line: &str) -> Option<&str> {
    let rest = ["error[", "warning[", "note["]
        .iter()
        .find_map(|opening| line.strip_prefix(opening))?;
    Some(rest.split_once(']')?.0)
}
