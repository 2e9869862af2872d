//! A whole process: start, read the input, work, write the result to a file, exit.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Outcome;
use crate::timing::{Amount, interleave};

pub(crate) struct Job {
    line: Vec<OsString>,
    output: PathBuf,
}

impl Job {
    /// `input` is the last argument.
    pub(crate) fn new(output: PathBuf, program: &Path, arguments: &str, input: &Path) -> Self {
        let arguments = arguments.split_whitespace().map(OsString::from);
        Self {
            line: [program.into()]
                .into_iter()
                .chain(arguments)
                .chain([input.into()])
                .collect(),
            output,
        }
    }

    pub(crate) fn and(mut self, argument: impl Into<OsString>) -> Self {
        self.line.push(argument.into());
        self
    }

    fn run(&self) -> Outcome {
        // Truncating the last round's file makes some file systems flush it, which is no part of
        // the work.
        let log = self.output.with_extension("log");
        for old in [&self.output, &log] {
            _ = fs::remove_file(old);
        }
        let mut command = Command::new(&self.line[0]);
        command
            .args(&self.line[1..])
            .stdout(File::create(&self.output)?)
            .stderr(File::create(&log)?);
        if command.status()?.success() {
            Ok(())
        } else {
            Err(format!("{:?} failed; see {}", self.line, log.display()).into())
        }
    }

    /// What its last run printed.
    pub(crate) fn printed(&self) -> Outcome<String> {
        Ok(fs::read_to_string(&self.output)?)
    }

    pub(crate) fn peak(&self) -> Outcome<Amount> {
        let report = Command::new(sibling("peak-memory")?)
            .args(&self.line)
            .output()?;
        Ok(Amount::Mebibytes(
            String::from_utf8(report.stdout)?.trim().parse::<f64>()? / f64::from(1 << 20),
        ))
    }
}

/// Another program of this package.
pub(crate) fn sibling(name: &str) -> Outcome<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name(name))
}

pub(crate) fn time<const N: usize>(rounds: usize, jobs: [&Job; N]) -> Outcome<[Amount; N]> {
    let first_failure = OnceCell::new();
    let failure = &first_failure;
    let mut runs = jobs.map(|job| {
        move || {
            if let Err(error) = job.run() {
                // A later failure says nothing new.
                let _ = failure.set(error);
            }
        }
    });
    let times = interleave(rounds, runs.each_mut().map(|run| run as &mut dyn FnMut()));
    first_failure.into_inner().map_or(Ok(times), Err)
}
