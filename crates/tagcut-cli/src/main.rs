//! The `tagcut` command: arguments, calls and exit codes. The work is done by the other crates.

mod args;
mod commands;
mod output;
mod printer;
mod signals;

use std::process::ExitCode;

use clap::Parser;
use tagcut_project::internal::Failure;
use tagcut_render::Findings;

use args::{Arguments, Command};
use printer::{Printer, Stream};

fn main() -> ExitCode {
    let Arguments { command, common } = Arguments::parse();
    let printer = Printer::new(&common);
    let mut findings = Findings::new();
    let outcome = commands::run(&command, &common, &mut findings);
    if !matches!(command, Command::Check(_)) {
        findings.sum_up_tolerated();
    }

    let could_run = !matches!(outcome, Err(Failure::CannotRun(_)));
    let stream = if could_run && command.reports_findings() {
        Stream::Output
    } else {
        Stream::Error
    };
    let status = match outcome {
        Ok(()) => u8::from(findings.has_errors()),
        Err(Failure::Rejected) => 1,
        Err(Failure::CannotRun(diagnostic)) => {
            findings.add([*diagnostic]);
            2
        }
    };
    if let Err(Failure::CannotRun(diagnostic)) = printer.print(findings, stream) {
        // If standard error fails too, only the exit code is left to tell.
        let _ = printer.print(Findings::from_iter([*diagnostic]), Stream::Error);
        return ExitCode::from(2);
    }
    ExitCode::from(status)
}
