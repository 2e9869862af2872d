//! Every code has a case, an example that is reported under it, and its entry in the docs.

use libtest_mimic::{Failed, Trial};
use serde::Deserialize;

use crate::case::Case;
use crate::files::{compare_or_bless, workspace};
use crate::run::run;

/// Their cases would be huge files or repositories. `tests/cli/` generates them instead.
const WITHOUT_CASES: [&str; 6] = [
    "BASE_IS_AHEAD",
    "COMPOSITION_TOO_COMPLEX",
    "CONTRACT_REMOVED",
    "INVALID_BASE",
    "INPUT_TOO_LARGE",
    "OPERATIONS_TOO_COMPLEX",
];

#[derive(Deserialize)]
struct Entry {
    code: String,
    example: String,
}

pub(crate) fn trials(cases: &[Case]) -> Vec<Trial> {
    let mut entries: Vec<Entry> = Vec::new();
    for line in tagcut("codes --format json").lines() {
        entries.push(serde_json::from_str(line).unwrap());
    }
    let names = entries.iter().map(|entry| entry.code.clone()).collect();
    let mut trials = vec![
        Trial::test("codes/are-unique", move || check_unique(names)),
        Trial::test("codes/page-is-current", check_page),
    ];
    for entry in entries {
        let is_exempt = WITHOUT_CASES.contains(&entry.code.as_str());
        let is_reported = cases.iter().any(|case| case.reports.contains(&entry.code));
        trials.push(Trial::test(format!("codes/{}", entry.code), move || {
            if is_reported || is_exempt {
                check_example(&entry)
            } else {
                Err("no case `reports` it".into())
            }
        }));
    }
    trials
}

fn check_unique(mut names: Vec<String>) -> Result<(), Failed> {
    names.sort();
    for pair in names.windows(2) {
        if pair[0] == pair[1] {
            return Err(format!("{} is declared twice", pair[0]).into());
        }
    }
    Ok(())
}

fn check_page() -> Result<(), Failed> {
    let page = workspace().join("docs/codes.md");
    compare_or_bless(&page, &tagcut("codes --markdown"))
}

/// An example with an ellipsis is a sketch of an input that cannot be shown.
fn check_example(entry: &Entry) -> Result<(), Failed> {
    if entry.example.contains('…') {
        return Ok(());
    }
    let run = run(&Case::parse(entry.example.as_bytes()));
    if run.codes.contains(&entry.code) {
        Ok(())
    } else {
        Err(format!("its example gives\n{}", run.snapshot).into())
    }
}

fn tagcut(arguments: &str) -> String {
    run(&Case::parse(format!("# tagcut {arguments}").as_bytes())).result
}
