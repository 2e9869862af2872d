//! Runs `build` or `check` again whenever a file that it read changes, and prints what is new.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::json;
use tagcut::{Diagnostic, Severity};
use tagcut_project::internal::{
    Disk, Failure, FileSource, Outcome, Plan, Settings, Watched, Watcher, Workspace,
};
use tagcut_render::Findings;
use tagcut_render::internal::json;
use tagcut_render::internal::text::counted;

use super::{build, check};
use crate::args::{self, CommonArgs, Format};
use crate::output;
use crate::printer::{Printer, Stream};

#[derive(Clone, Copy)]
pub(super) enum Job<'a> {
    Build(&'a args::Build),
    Check(&'a args::Check),
}

/// What has been printed, and still holds.
#[derive(Default)]
struct Printed {
    /// How often each diagnostic stands. `None` before the first run.
    diagnostics: Option<HashMap<Sameness, usize>>,
    /// Of the last good build.
    lines: Vec<String>,
    outputs: HashMap<PathBuf, Vec<u8>>,
}

/// A diagnostic is the same one after lines have been added above it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sameness {
    code: &'static str,
    is_error: bool,
    message: String,
    contract: Option<String>,
    file: String,
    line: String,
}

/// Returns only if it cannot start, or cannot print.
pub(super) fn run(job: Job<'_>, common: &CommonArgs) -> Outcome {
    let settings = common.settings(match job {
        Job::Build(_) => &[],
        Job::Check(args) => &args.schema.paths,
    });
    check_usage(&settings, common.format)?;
    let mut watcher = Watcher::default();
    let mut printed = Printed::default();
    loop {
        let files = Arc::new(Watched::new(Disk::here()));
        run_once(job, common, &settings, &files, &mut printed)?;
        watcher.wait(Some(&files));
    }
}

fn check_usage(settings: &Settings, format: Format) -> Outcome {
    if matches!(format, Format::Sarif | Format::Markdown) {
        let message = "`--watch` prints only what changes, and this format is a whole document";
        return Err(Failure::usage(message, "leave out one of the two"));
    }
    let replacements = settings.subgraphs.iter().map(|it| &it.schema);
    let paths = settings.schema.iter().chain(&settings.prelude);
    let mut paths = paths.chain(&settings.config).chain(replacements);
    let is_a_stream = |path: &Path| {
        path.metadata()
            .is_ok_and(|it| !it.is_file() && !it.is_dir())
    };
    if paths.any(|path| path == Path::new("-") || is_a_stream(path)) {
        let message = "`--watch` cannot read standard input or a pipe again";
        return Err(Failure::usage(message, "save it to a file"));
    }
    Ok(())
}

fn run_once(
    job: Job<'_>,
    common: &CommonArgs,
    settings: &Settings,
    files: &Arc<Watched>,
    printed: &mut Printed,
) -> Outcome {
    let mut findings = Findings::new();
    let outcome = Workspace::open(settings.clone(), files.clone()).and_then(|mut workspace| {
        let outcome = match job {
            Job::Build(args) => build_once(&mut workspace, args, files),
            Job::Check(args) => check::run(&mut workspace, args).map(|()| None),
        };
        findings = workspace.findings;
        outcome
    });
    // A fault of a file that was only half saved is not worth printing. The next run starts at
    // once.
    if outcome.is_err() && files.is_stale() {
        return Ok(());
    }
    let mut lines = Vec::new();
    match outcome {
        Ok(Some(plan)) => lines = printed.news_of(plan, common.format),
        Ok(None) | Err(Failure::Rejected) => {}
        Err(Failure::CannotRun(fault)) => findings.add([*fault]),
    }
    printed.print_new(findings, job, common)?;
    output::print(&lines.concat())
}

fn build_once(
    workspace: &mut Workspace,
    args: &args::Build,
    files: &Watched,
) -> Outcome<Option<Plan>> {
    let plan = workspace.plan_build(&args.contracts)?;
    // A file that was being written meanwhile may have lacked its last tags.
    if files.is_stale() {
        return Err(Failure::Rejected);
    }
    build::finish(workspace, args, &plan)?;
    // From here on they are watched too, so that one which is deleted is written again.
    for output in &plan.outputs {
        files.kind(&output.path);
    }
    Ok(Some(plan))
}

impl Printed {
    /// The lines of the contracts whose counts or outputs have changed.
    fn news_of(&mut self, plan: Plan, format: Format) -> Vec<String> {
        let summaries = build::summaries(&plan, format);
        let mut outputs = HashMap::new();
        for output in plan.outputs {
            outputs.insert(output.path, output.bytes);
        }
        let mut news = Vec::new();
        for summary in &summaries {
            let has_changed = |path: &PathBuf| self.outputs.get(path) != outputs.get(path);
            if !self.lines.contains(&summary.line) || summary.paths.iter().any(has_changed) {
                news.push(summary.line.clone());
            }
        }
        self.lines = summaries.into_iter().map(|summary| summary.line).collect();
        self.outputs = outputs;
        news
    }

    fn print_new(&mut self, mut findings: Findings, job: Job<'_>, common: &CommonArgs) -> Outcome {
        let count = |severity| {
            findings
                .diagnostics()
                .filter(|it| it.severity() == severity)
                .count()
        };
        let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
        let is_first = self.diagnostics.is_none();
        let mut earlier = self.diagnostics.take().unwrap_or_default();
        let current = self.diagnostics.insert(HashMap::new());
        findings.keep_only(|diagnostic, contract| {
            let sameness = Sameness::of(diagnostic, contract);
            *current.entry(sameness.clone()).or_default() += 1;
            let unmatched = earlier.entry(sameness).or_default();
            let is_new = *unmatched == 0;
            *unmatched = unmatched.saturating_sub(1);
            is_new
        });
        let gone: usize = earlier.values().sum();
        if !is_first && gone == 0 && findings.is_empty() {
            return Ok(());
        }

        let status = status_in_words(job, errors, warnings, gone);
        let printer = Printer::new(common);
        let mut stream = Stream::Output;
        if matches!(job, Job::Build(_)) {
            stream = Stream::Error;
            findings.sum_up_tolerated();
        }
        if !findings.is_empty() {
            findings.set_summary(&status);
            printer.place_in_the_repository(&mut findings, None);
            printer.print(findings, stream)?;
            if common.format == Format::Human {
                return Ok(());
            }
        }
        if common.format == Format::Json {
            let status = json!({ "errors": errors, "warnings": warnings, "gone": gone });
            return output::print(&json::line(&json!({ "watch": status })));
        }
        output::print_lines(&[status])
    }
}

fn status_in_words(job: Job<'_>, errors: usize, warnings: usize, gone: usize) -> String {
    let mut parts = Vec::new();
    if gone > 0 {
        parts.push(format!("{} gone", counted(gone, "diagnostic")));
    }
    let state = match (errors, warnings) {
        (0, 0) if matches!(job, Job::Check(_)) => "the schema is valid".to_owned(),
        (0, 0) => "no errors".to_owned(),
        (0, _) => format!("{} in all", counted(warnings, "warning")),
        (_, 0) => format!("{} in all", counted(errors, "error")),
        _ => {
            let warnings = counted(warnings, "warning");
            format!("{} and {warnings} in all", counted(errors, "error"))
        }
    };
    parts.push(state);
    if errors > 0 && matches!(job, Job::Build(_)) {
        parts.push("the outputs stay as they were".to_owned());
    }
    parts.push("watching for changes".to_owned());
    parts.join("; ")
}

impl Sameness {
    fn of(diagnostic: &Diagnostic, contract: Option<&str>) -> Self {
        // A schema may be all on one line.
        const LONGEST: usize = 200;
        let (mut file, mut line) = ("", "");
        if let Some(label) = diagnostic.primary() {
            let source = label.location().source();
            let span = source.line_span(label.location().start().line());
            file = source.name();
            line = source.slice(span.unwrap_or_default()).trim();
        }
        Self {
            code: diagnostic.code().name(),
            is_error: diagnostic.is_error(),
            message: diagnostic.message().to_owned(),
            contract: contract.map(str::to_owned),
            file: file.to_owned(),
            line: line[..line.floor_char_boundary(LONGEST)].to_owned(),
        }
    }
}
