//! The `tagcut` command: arguments, calls and exit codes. The work is done by the other crates.

mod args;
mod base;
mod commands;
mod failure;
mod findings;
mod output;
mod project;
mod request;

use std::process::ExitCode;

use clap::Parser;

use args::Arguments;
use failure::Failure;
use findings::{Findings, Stream};

fn main() -> ExitCode {
    let Arguments { command, common } = Arguments::parse();
    let mut findings = Findings::new(common.format, common.color);
    if !matches!(command, args::Command::Check(_)) {
        findings.sum_up_tolerated();
    }
    let outcome = commands::run(&command, &common, &mut findings);
    let stream = match &outcome {
        Ok(()) | Err(Failure::Rejected) if command.reports_findings() => Stream::Output,
        _ => Stream::Error,
    };
    let status = match outcome {
        Ok(()) => u8::from(findings.has_errors()),
        Err(Failure::Rejected) => 1,
        Err(Failure::CannotRun(diagnostic)) => {
            findings.add([*diagnostic]);
            2
        }
    };
    if let Err(Failure::CannotRun(diagnostic)) = findings.print(stream) {
        let mut last = Findings::new(common.format, common.color);
        last.add([*diagnostic]);
        // If standard error fails too, only the exit code is left to tell.
        let _ = last.print(Stream::Error);
        return ExitCode::from(2);
    }
    ExitCode::from(status)
}
