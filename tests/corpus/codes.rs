//! Every code has a case, an example that is reported under it, and its entry in the docs.

use libtest_mimic::{Failed, Trial};
use serde::Deserialize;

use crate::case::Case;
use crate::run::run;

/// Their cases would be huge files or repositories. `tests/cli/` generates them instead.
const WITHOUT_CASES: [&str; 5] = [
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

pub(crate) fn trials(cases: &[(String, Case)]) -> Vec<Trial> {
    let listing = tagcut("codes --format json");
    let entries: Vec<Entry> = listing
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let mut names: Vec<_> = entries.iter().map(|entry| entry.code.clone()).collect();
    names.sort();
    let repeated = names
        .windows(2)
        .find(|pair| pair[0] == pair[1])
        .map(|pair| pair[0].clone());

    let mut trials = vec![
        Trial::test("codes/are-unique", move || {
            repeated.map_or(Ok(()), |code| {
                Err(format!("{code} is declared twice").into())
            })
        }),
        Trial::test("codes/page-is-current", || {
            crate::compare_or_bless(
                &crate::workspace().join("docs/codes.md"),
                &tagcut("codes --markdown"),
            )
        }),
    ];
    for entry in entries {
        let is_exempt = WITHOUT_CASES.contains(&entry.code.as_str());
        let is_reported = cases
            .iter()
            .any(|(_, case)| case.reports.contains(&entry.code));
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
