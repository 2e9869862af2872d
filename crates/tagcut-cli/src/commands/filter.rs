use tagcut::Contract;

use crate::args::{self, Emit};
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::project::{Project, Request};
use crate::render::Findings;

pub(super) fn run(project: &mut Project<'_>, args: &args::Filter) -> Outcome {
    if args.lower_tagged && args.emit == Emit::Supergraph {
        let help = "a supergraph keeps its text, so lower the API schema instead";
        return Err(Failure::usage("`--lower-tagged` cannot be used with `--emit supergraph`", help));
    }
    let request = project.request(&args.filter)?;
    project.outputs.extend(args.output.clone());
    let schema = project.load(&args.schema.paths)?;
    let lower_tagged = args.lower_tagged || request.lowers_tagged_types();
    let contract = project.cut(&schema, &request)?;
    if args.emit == Emit::Api && args.output.is_none() && !lower_tagged {
        // The common case never holds the whole text.
        return output::print_with(|stream| contract.view().write_sdl(stream));
    }
    let text = emit(&contract, &request, args.emit, lower_tagged, project.findings)?;
    output::write(args.output.as_deref(), &text, &project.inputs)
}

pub(super) fn emit(
    contract: &Contract,
    request: &Request<'_>,
    form: Emit,
    lower_tagged: bool,
    findings: &mut Findings,
) -> Outcome<String> {
    match form {
        Emit::Api if lower_tagged => {
            let lowered = findings.accept(contract.lower_tagged_types(&request.policy))?;
            Ok(lowered.as_ref().unwrap_or(contract).to_sdl())
        }
        Emit::Api => Ok(contract.to_sdl()),
        Emit::Introspection => findings.accept(tagcut::introspection(contract, &request.policy)),
        Emit::Supergraph => {
            let supergraph = findings.accept(contract.to_supergraph(&request.policy))?;
            findings.add(supergraph.warnings().iter().cloned());
            Ok(supergraph.sdl().to_owned())
        }
    }
}
