use tagcut_project::internal::{Failure, Outcome, Workspace};

use crate::args::{self, Emit};
use crate::output;

pub(super) fn run(workspace: &mut Workspace, args: &args::Filter) -> Outcome {
    if args.lower_tagged && args.emit == Emit::Supergraph {
        let message = "`--lower-tagged` cannot be used with `--emit supergraph`";
        let help = "a supergraph keeps its text, so lower the API schema instead";
        return Err(Failure::usage(message, help));
    }
    let selection = args.filter.selection();
    let request = workspace.request(&selection)?;
    workspace.warn_of_unused_contracts(&selection, &request.policy)?;
    if let Some(path) = &args.output {
        workspace.will_write(path.clone());
    }
    let schema = workspace.load()?;
    let contract = workspace.cut(&schema, &request)?;
    let lowers_tagged_types = args.lower_tagged || request.lowers_tagged_types();

    // The common cases never hold the whole text.
    if args.output.is_none() && args.emit == Emit::Api && !lowers_tagged_types {
        return output::print_with(|stream| contract.write_sdl(stream));
    }
    if args.output.is_none() && args.emit == Emit::Introspection {
        let lowered = workspace.lowered(&contract, &request.policy)?;
        return output::print_with(|stream| {
            tagcut::internal::write_json(lowered.api().into(), stream)
        });
    }
    let text = workspace.emit(
        &contract,
        &request.policy,
        args.emit.into(),
        lowers_tagged_types,
    )?;
    output::write(workspace, args.output.as_deref(), &text)
}
