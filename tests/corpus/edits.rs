//! Edits must be true: each fix that a diagnostic carries removes that diagnostic.

use libtest_mimic::Failed;
use serde_json::Value;

use crate::case::Case;
use crate::run::{Run, run_as_written};

pub(crate) fn check_fixes(case: &Case, first_run: &Run) -> Result<(), Failed> {
    if first_run.codes.is_empty() {
        return Ok(());
    }
    let mut as_json = case.clone();
    as_json.remove_option("--format");
    as_json
        .arguments
        .extend(["--format", "json"].map(str::to_owned));
    let before = diagnostics(&as_json);
    for diagnostic in &before {
        let is_alike = |other: &&Value| other["message"] == diagnostic["message"];
        for fix in diagnostic["fixes"].as_array().into_iter().flatten() {
            let after = diagnostics(&with_edits(&as_json, &fix["edits"])?);
            let is_gone =
                after.iter().filter(is_alike).count() < before.iter().filter(is_alike).count();
            let is_malformed = |it: &Value| {
                it["code"] == "SYNTAX_ERROR" && !before.iter().any(|old| old["code"] == it["code"])
            };
            if !is_gone || after.iter().any(is_malformed) {
                return Err(
                    format!("{} does not fix {}", fix["title"], diagnostic["message"]).into(),
                );
            }
        }
    }
    Ok(())
}

fn diagnostics(case: &Case) -> Vec<Value> {
    let output = run_as_written(case).snapshot;
    let objects = output
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok());
    objects
        .filter(|object| object["severity"].is_string())
        .collect()
}

fn with_edits(case: &Case, edits: &Value) -> Result<Case, Failed> {
    let mut edited = case.clone();
    let mut edits: Vec<_> = edits.as_array().into_iter().flatten().collect();
    // From the end backward, so that no edit moves the place of another.
    edits.sort_by_key(|edit| {
        (
            edit["location"]["line"].as_u64(),
            edit["location"]["column"].as_u64(),
        )
    });
    for edit in edits.into_iter().rev() {
        let place = &edit["location"];
        let Some(file) = edited
            .files
            .iter_mut()
            .find(|file| place["file"] == file.name)
        else {
            return Err(format!("an edit is in {}, which is no file", place["file"]).into());
        };
        let mut text = String::from_utf8(file.bytes.clone())?;
        let start = offset(&text, &place["line"], &place["column"]);
        let end = offset(&text, &place["endLine"], &place["endColumn"]);
        text.replace_range(start..end, edit["text"].as_str().unwrap());
        file.bytes = text.into();
    }
    Ok(edited)
}

fn offset(text: &str, line: &Value, column: &Value) -> usize {
    let before = |count: &Value| count.as_u64().unwrap() as usize - 1;
    let line_start: usize = text
        .split_inclusive('\n')
        .take(before(line))
        .map(str::len)
        .sum();
    line_start
        + text[line_start..]
            .chars()
            .take(before(column))
            .map(char::len_utf8)
            .sum::<usize>()
}
