//! Runs every case of `corpus/` through the binary, and checks the cases and the docs against the
//! table of codes.
//!
//! `corpus/README.md` describes the files.

mod case;
mod codes;
mod edits;
mod files;
mod help;
mod run;

use std::fs;
use std::path::Path;

use libtest_mimic::{Arguments, Failed, Trial};

use case::{Case, Fix};
use files::{compare_or_bless, files_in, name_in, workspace};

/// The snapshot of a valid schema, which gets no file.
const VALID: &str = "the schema is valid\n";

fn main() {
    let corpus = workspace().join("corpus");
    let mut trials = Vec::new();
    let mut cases = Vec::new();
    for path in files_in(&corpus) {
        let name = name_in(&corpus, &path.with_extension(""));
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("graphql") => {
                let case = Case::parse(&fs::read(&path).unwrap());
                cases.push(case.clone());
                trials.push(Trial::test(name.clone(), move || {
                    check(&name, &case, &path)
                }));
            }
            Some("snap") if !path.with_extension("graphql").exists() => {
                trials.push(Trial::test(
                    name,
                    || Err("this snapshot has no case".into()),
                ));
            }
            _ => {}
        }
    }
    trials.extend(codes::trials(&cases));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// The verdict is checked before the snapshot, so that blessing cannot approve a wrong one.
fn check(name: &str, case: &Case, path: &Path) -> Result<(), Failed> {
    let run = run::run(case);
    let fail = |fault: String| Err(format!("{fault}\n\n{}", run.snapshot).into());
    let exit = match name.rsplit('/').nth(1) {
        Some("ok") => 0,
        Some("err") if case.reports.is_empty() => {
            return fail("a failing case must list what it `reports`".into());
        }
        Some("err") => case.exit.unwrap_or(1),
        _ => return fail("a case belongs in a folder named `ok` or `err`".into()),
    };
    if run.exit != Some(exit) {
        return fail(format!("exit code {:?}, expected {exit}", run.exit));
    }
    if run.codes != case.reports {
        return fail(format!(
            "reported {:?}, expected {:?}",
            run.codes, case.reports
        ));
    }
    if let Some(text) = case.has.iter().find(|text| !run.result.contains(*text)) {
        return fail(format!("the result lacks `{text}`"));
    }
    if let Some(word) = case.lacks.iter().find(|word| run.result.contains(*word)) {
        return fail(format!("the result has `{word}`"));
    }
    for fix in &case.fixes {
        check_fix(path, fix)?;
    }
    help::check_offers(case, &run)?;
    edits::check_fixes(case, &run)?;
    let snapshot = match run.snapshot.as_str() {
        VALID => "",
        other => other,
    };
    compare_or_bless(&path.with_extension("snap"), snapshot)
}

/// A case that is one edit from passing shows that its rule refuses no more than it should.
fn check_fix(path: &Path, fix: &Fix) -> Result<(), Failed> {
    let run = run::run(&Case::fixed(&fs::read(path)?, fix)?);
    if run.exit == Some(0) && run.codes.is_empty() {
        return Ok(());
    }
    Err(format!(
        "`{}` in place of `{}` does not fix it\n\n{}",
        fix.new, fix.old, run.snapshot
    )
    .into())
}
