use tagcut::{Contract, Diagnostic};
use tagcut_project::codes;
use tagcut_project::internal::{Config, Form};

use crate::args::{self, Emit};
use crate::failure::{Failure, Outcome};
use crate::findings::Findings;
use crate::output;
use crate::project::Project;
use crate::request::Request;

pub(super) fn run(project: &mut Project<'_>, args: &args::Filter) -> Outcome {
    if args.lower_tagged && args.emit == Emit::Supergraph {
        let help = "a supergraph keeps its text, so lower the API schema instead";
        return Err(Failure::usage(
            "`--lower-tagged` cannot be used with `--emit supergraph`",
            help,
        ));
    }
    let request = project.request(&args.filter)?;
    if !args.filter.choose_elements() {
        project.warn(&request.policy, Vec::from_iter(no_filter(project.config)))?;
    }
    project.outputs.extend(args.output.clone());
    let schema = project.load(&args.schema.paths)?;
    let lower_tagged = args.lower_tagged || request.lowers_tagged_types();
    let contract = project.cut(&schema, &request)?;
    if args.emit == Emit::Api && args.output.is_none() && !lower_tagged {
        // The common case never holds the whole text.
        return output::print_with(|stream| contract.write_sdl(stream));
    }
    if args.emit == Emit::Introspection && args.output.is_none() {
        let lowered = project
            .findings
            .accept(contract.lower_tagged_types(&request.policy))?;
        let api = lowered.as_ref().unwrap_or(&contract).api();
        return output::print_with(|stream| tagcut::internal::write_json(api.into(), stream));
    }
    let text = emit(
        &contract,
        &request,
        args.emit.into(),
        lower_tagged,
        project.findings,
    )?;
    output::write(args.output.as_deref(), &text, &project.inputs)
}

fn no_filter(config: &Config) -> Option<Diagnostic> {
    let first = config.contracts.first()?;
    let names: Vec<_> = config
        .contracts
        .iter()
        .map(|named| format!("`--contract {}`", named.name))
        .collect();
    let diagnostic = Diagnostic::new(
        &codes::NO_FILTER,
        "no filter is given, so everything is shown",
    )
    .at(
        first.location.clone(),
        "the config's contracts apply only when one is named",
    )
    .with_help(format!("pass {}", names.join(" or ")));
    Some(diagnostic)
}

pub(super) fn emit(
    contract: &Contract,
    request: &Request<'_>,
    form: Form,
    lower_tagged: bool,
    findings: &mut Findings,
) -> Outcome<String> {
    match form {
        Form::Api if lower_tagged => {
            let lowered = findings.accept(contract.lower_tagged_types(&request.policy))?;
            Ok(lowered.as_ref().unwrap_or(contract).to_sdl())
        }
        Form::Api => Ok(contract.to_sdl()),
        Form::Introspection => findings.accept(tagcut::introspection(contract, &request.policy)),
        Form::Supergraph => {
            let supergraph = findings.accept(contract.to_supergraph(&request.policy))?;
            findings.add(supergraph.warnings().iter().cloned());
            Ok(supergraph.sdl().to_owned())
        }
    }
}
