//! Help must be true: a flag that it offers is not on yet, and removes the diagnostic.

use libtest_mimic::Failed;

use crate::case::Case;
use crate::run::{Run, run};

/// How a help line offers a flag, as against mentioning it.
const BEFORE: [&str; 4] = ["pass `", "on with `", "use `", "help: `"];

pub(crate) fn check_offers(case: &Case, first_run: &Run) -> Result<(), Failed> {
    let mut heading = "";
    for line in first_run.snapshot.lines() {
        if line.starts_with("error[") || line.starts_with("warning[") || line.starts_with("note[") {
            heading = line;
        }
        if line.contains("= help:") {
            offered_flags(line).try_for_each(|flags| check_offer(case, heading, flags))?;
        }
    }
    Ok(())
}

fn offered_flags(line: &str) -> impl Iterator<Item = &str> {
    let after_openings = BEFORE
        .iter()
        .flat_map(move |opening| line.split(opening).skip(1));
    after_openings
        .filter(|rest| rest.starts_with("--"))
        .filter_map(|rest| rest.split('`').next())
}

fn check_offer(case: &Case, heading: &str, flags: &str) -> Result<(), Failed> {
    if format!("{} ", case.arguments.join(" ")).contains(&format!("{flags} ")) {
        return Err(format!("`{flags}` is on already, but is offered for\n{heading}").into());
    }
    let mut helped = case.clone();
    if let Some((flag @ "--emit", _)) = flags.split_once(' ')
        && let Some(position) = helped
            .arguments
            .iter()
            .position(|argument| argument == flag)
    {
        helped.arguments.drain(position..position + 2);
    }
    helped.arguments.extend(flags.split(' ').map(str::to_owned));
    let second_run = run(&helped);
    if second_run.exit == Some(2) || second_run.snapshot.lines().any(|line| line == heading) {
        return Err(format!(
            "`{flags}` does not help with\n{heading}\n\n{}",
            second_run.snapshot
        )
        .into());
    }
    Ok(())
}
