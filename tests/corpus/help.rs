//! Help must be true: a flag that it offers is not on yet, and removes the diagnostic.

use libtest_mimic::Failed;

use crate::case::Case;
use crate::run::{Run, code_of, run};

/// How a help line offers a flag, as against mentioning it.
const BEFORE: [&str; 4] = ["pass `", "on with `", "use `", "help: `"];

pub(crate) fn check_offers(case: &Case, first_run: &Run) -> Result<(), Failed> {
    let mut heading = "";
    for line in first_run.snapshot.lines() {
        if code_of(line).is_some() {
            heading = line;
        }
        if line.contains("= help:") {
            for flags in offered_flags(line) {
                check_offer(case, heading, flags)?;
            }
        }
    }
    Ok(())
}

fn offered_flags(line: &str) -> Vec<&str> {
    let mut offers = Vec::new();
    for opening in BEFORE {
        for rest in line.split(opening).skip(1) {
            if rest.starts_with("--") {
                offers.extend(rest.split('`').next());
            }
        }
    }
    offers
}

fn check_offer(case: &Case, heading: &str, flags: &str) -> Result<(), Failed> {
    let is_on = format!("{} ", case.arguments.join(" ")).contains(&format!("{flags} "));
    if is_on {
        return Err(format!("`{flags}` is on already, but is offered for\n{heading}").into());
    }
    let mut helped = case.clone();
    // The offered form of output takes the place of the one that was asked for.
    if flags.starts_with("--emit ") {
        helped.remove_option("--emit");
    }
    helped.arguments.extend(flags.split(' ').map(str::to_owned));
    let second_run = run(&helped);
    let is_still_there = second_run.snapshot.lines().any(|line| line == heading);
    if second_run.exit == Some(2) || is_still_there {
        return Err(format!(
            "`{flags}` does not help with\n{heading}\n\n{}",
            second_run.snapshot
        )
        .into());
    }
    Ok(())
}
