//! Whole processes: start, read the file, work, write the result to a file, exit.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use tagcut::Source;

use crate::timing::{Amount, Table, Target, interleave};
use crate::{Outcome, agreement, inputs};

const ROUNDS: usize = 40;

pub(crate) fn compare(tagcut: &Path, scratch: &Path, supergraph: &Source, table: &mut Table) -> Outcome {
    let (once, tenfold) = (scratch.join("supergraph.graphql"), scratch.join("tenfold.graphql"));
    fs::write(&once, supergraph.text())?;
    fs::write(&tenfold, inputs::repeated(supergraph, 10)?)?;
    let job = |name: &str, program: &Path, arguments: &str, input: &Path| Job {
        line: [program.into()]
            .into_iter()
            .chain(arguments.split_whitespace().map(OsString::from))
            .chain([input.into()])
            .collect(),
        output: scratch.join(name),
    };

    let (check, compiler) =
        (job("check", tagcut, "check", &once), job("compiler", &sibling("apollo-check")?, "", &once));
    let [ours, theirs] = time([&check, &compiler])?;
    table.row("`tagcut check`", "`apollo-compiler`", ours, theirs, Target::AtLeastBetter(10.0));

    let filter = job("filter", tagcut, "filter --include public --exclude internal --hide-unreachable", &once);
    let (apollo, copy) =
        (job("apollo", &sibling("apollo-filter")?, "", &once), job("copy", &sibling("copy-file")?, "", &once));
    let [ours, theirs, floor] = time([&filter, &apollo, &copy])?;
    agreement::check(&fs::read_to_string(&filter.output)?, &fs::read_to_string(&apollo.output)?)?;
    table.row("`tagcut filter`", "`apollo-federation`", ours, theirs, Target::AtLeastBetter(30.0));
    table.row(
        "`tagcut filter`, peak memory",
        "`apollo-federation`",
        filter.peak()?,
        apollo.peak()?,
        Target::AtLeastBetter(3.0),
    );
    table.row("`tagcut filter`", "reading and writing the file", ours, floor, Target::Floor);

    let cascade = "filter --exclude beta --hide-unreachable --cascade";
    let (small, large) = (job("small", tagcut, cascade, &once), job("large", tagcut, cascade, &tenfold));
    let [one, ten] = time([&small, &large])?;
    table.row("Ten times the schema, `--cascade`", "the schema", ten, one, Target::AtMostTimes(12.0));
    table.row(
        "Ten times the schema, peak memory",
        "the schema",
        large.peak()?,
        small.peak()?,
        Target::AtMostTimes(12.0),
    );
    Ok(())
}

fn sibling(name: &str) -> Outcome<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name(name))
}

fn time<const N: usize>(jobs: [&Job; N]) -> Outcome<[Amount; N]> {
    let mut failures = jobs.map(|_| None);
    let mut slots = failures.iter_mut();
    let mut runs = jobs.map(|job| {
        let mut failure = slots.next();
        move || failure.iter_mut().for_each(|slot| **slot = slot.take().or(job.run().err()))
    });
    let times = interleave(ROUNDS, runs.each_mut().map(|run| run as &mut dyn FnMut()));
    failures.into_iter().flatten().next().map_or(Ok(times), Err)
}

struct Job {
    line: Vec<OsString>,
    output: PathBuf,
}

impl Job {
    fn run(&self) -> Outcome {
        // Truncating the last round's file makes some file systems flush it, which is no part of the work.
        let log = self.output.with_extension("log");
        [&self.output, &log].into_iter().for_each(|old| _ = fs::remove_file(old));
        let mut command = Command::new(&self.line[0]);
        let status =
            command.args(&self.line[1..]).stdout(File::create(&self.output)?).stderr(File::create(&log)?).status()?;
        if status.success() { Ok(()) } else { Err(format!("{:?} failed; see {}", self.line, log.display()).into()) }
    }

    fn peak(&self) -> Outcome<Amount> {
        let report = Command::new(sibling("peak-memory")?).args(&self.line).output()?;
        Ok(Amount::Mebibytes(String::from_utf8(report.stdout)?.trim().parse::<f64>()? / f64::from(1 << 20)))
    }
}
