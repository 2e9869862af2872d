//! A file per command.

mod build;
mod check;
mod codes;
mod diff;
mod edit;
mod explain;
mod filter;
mod init;
mod lsp;
mod operations;
mod report;
mod serve;
mod tags;
mod watch;

use std::path::PathBuf;
use std::sync::Arc;

use clap::CommandFactory;
use tagcut_project::internal::{Disk, Outcome, Settings, Workspace};
use tagcut_render::Findings;

use crate::args::{self, Arguments, Command, CommonArgs};
use crate::output;
use crate::printer::Printer;

pub(crate) fn run(command: &Command, common: &CommonArgs, findings: &mut Findings) -> Outcome {
    let format = common.format;
    let mut once = |schema: &[PathBuf], work: &dyn Fn(&mut Workspace) -> Outcome| {
        run_once(common, schema, findings, work)
    };
    match command {
        Command::Init => init::run(common, findings),
        Command::Filter(args) => once(&args.schema.paths, &|it| filter::run(it, args)),
        Command::Compose(args) => once(&[], &|it| compose(it, args)),
        Command::Check(args) if args.watch => watch::run(watch::Job::Check(args), common),
        Command::Check(args) => once(&args.schema.paths, &|it| check::run(it, args)),
        Command::Explain(args) => once(&args.schema.paths, &|it| explain::run(it, args, format)),
        Command::Tags(args) => once(&args.schema.paths, &|it| tags::run(it, args, format)),
        Command::Edit(args) => once(&args.schema, &|it| edit::run(it, args, format)),
        Command::Build(args) if args.watch => watch::run(watch::Job::Build(args), common),
        Command::Build(args) => once(&[], &|it| build::run(it, args, format)),
        Command::Diff(args) => once(diff::new_side(args), &|it| diff::run(it, args, common)),
        Command::Operations(args) => once(&args.schema, &|it| operations::run(it, args)),
        Command::Report(args) => once(&args.schema.paths, &|it| report::run(it, args)),
        Command::Serve(args) => serve::run(args, common, findings),
        Command::Lsp(args) => lsp::run(args, common),
        Command::Codes(args) => codes::run(args, format),
        Command::Completions(args) => {
            let mut script = Vec::new();
            clap_complete::generate(args.shell, &mut Arguments::command(), "tagcut", &mut script);
            output::print(&String::from_utf8_lossy(&script))
        }
    }
}

/// For a command after which the process ends, and so frees everything faster than destructors do.
fn run_once(
    common: &CommonArgs,
    schema: &[PathBuf],
    findings: &mut Findings,
    work: &dyn Fn(&mut Workspace) -> Outcome,
) -> Outcome {
    let printer = Printer::new(common);
    let settings = Settings {
        skips_cleanup: true,
        // Both sides of a review then see one answer of each server.
        answers: Some(Default::default()),
        ..common.settings(schema)
    };
    let mut workspace = match Workspace::open(settings, Arc::new(Disk::here())) {
        Ok(workspace) => workspace,
        Err(failure) => {
            printer.place_in_the_repository(findings, None);
            return Err(failure);
        }
    };
    let outcome = work(&mut workspace);
    *findings = std::mem::take(&mut workspace.findings);
    let first_file = workspace.inputs.paths().first();
    printer.place_in_the_repository(findings, first_file.map(PathBuf::as_path));
    std::mem::forget(workspace);
    outcome
}

fn compose(workspace: &mut Workspace, args: &args::Compose) -> Outcome {
    if let Some(path) = &args.output {
        workspace.will_write(path.clone());
    }
    let composition = workspace.compose(args.yaml.as_deref())?;
    output::write(workspace, args.output.as_deref(), composition.sdl())
}
