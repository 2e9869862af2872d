use tagcut_project::internal::Choice;

use crate::failure::{Failure, Outcome};
use crate::project::Project;
use crate::{args, output};

pub(super) fn run(project: &mut Project<'_>, args: &args::Compose) -> Outcome {
    let choice = match &args.yaml {
        Some(path) if path.is_dir() || path.extension().is_some_and(|it| it == "graphql") => {
            let help =
                "list the subgraphs in a supergraph.yaml, or under `[subgraphs]` in tagcut.toml";
            return Err(Failure::usage(
                format!("`{}` is not a config of subgraphs", path.display()),
                help,
            ));
        }
        Some(path) => Choice::Yaml(path.clone()),
        None => project
            .choose(&[])
            .ok()
            .filter(Choice::is_composed)
            .or_else(Choice::nearby)
            .ok_or_else(|| {
                Failure::usage(
                    "no subgraphs are given",
                    "name a supergraph.yaml, or add `[subgraphs.NAME]` to tagcut.toml",
                )
            })?,
    };
    project.outputs.extend(args.output.clone());
    let composition = project.compose(&choice)?;
    output::write(args.output.as_deref(), composition.sdl(), &project.inputs)
}
