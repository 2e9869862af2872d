//! A file per command.

mod build;
mod check;
mod codes;
mod compose;
mod diff;
mod explain;
mod filter;
mod operations;
mod report;
mod tags;

use clap::CommandFactory;

use crate::args::{Arguments, Command, CommonArgs};
use crate::failure::Outcome;
use crate::findings::Findings;
use crate::output;
use crate::project::Project;
use tagcut_project::internal::Config;
use tagcut_project::internal::Inputs;

pub(crate) fn run(command: &Command, common: &CommonArgs, findings: &mut Findings) -> Outcome {
    let mut in_project = |work: &dyn Fn(&mut Project<'_>) -> Outcome| {
        let mut inputs = Inputs::default();
        let config = Config::find(common.config.as_deref().filter(|_| common.rovers_config().is_none()), &mut inputs)?;
        work(&mut Project { config: &config, inputs, findings, common, outputs: Vec::new() })
    };
    match command {
        Command::Filter(args) => in_project(&|project| filter::run(project, args)),
        Command::Compose(args) => in_project(&|project| compose::run(project, args)),
        Command::Check(args) => in_project(&|project| check::run(project, args)),
        Command::Explain(args) => in_project(&|project| explain::run(project, args)),
        Command::Tags(args) => in_project(&|project| tags::run(project, args)),
        Command::Build(args) => in_project(&|project| build::run(project, args)),
        Command::Diff(args) => in_project(&|project| diff::run(project, args)),
        Command::Operations(args) => in_project(&|project| operations::run(project, args)),
        Command::Report(args) => in_project(&|project| report::run(project, args)),
        Command::Codes(args) => codes::run(args, common.format),
        Command::Completions(args) => {
            let mut script = Vec::new();
            clap_complete::generate(args.shell, &mut Arguments::command(), "tagcut", &mut script);
            output::print(&String::from_utf8_lossy(&script))
        }
    }
}
