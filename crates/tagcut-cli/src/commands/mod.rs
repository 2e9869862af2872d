//! A file per command.

mod build;
mod check;
mod codes;
mod compose;
mod diff;
mod explain;
mod filter;
mod init;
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
        let config = Config::find(common.own_config(), &mut inputs);
        findings.place_in_the_repository(inputs.first_file());
        let config = config?;
        let mut project = Project::new(&config, inputs, findings, common);
        let result = work(&mut project);
        project
            .findings
            .place_in_the_repository(project.inputs.first_file());
        result
    };
    match command {
        Command::Init => init::run(common, findings),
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
