//! A field or directive keeps the arguments that every subgraph has.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::AppliedDirective;

use super::context::Context;
use super::elements::{missing_input, typed_member};
use super::members::group_members;
use crate::codes;
use crate::model::{Member, Merged, Version, Versions};

pub(super) fn merge<'a>(
    context: &mut Context<'_, '_, 'a>,
    parents: &[Version<'a>],
) -> Vec<Member<'a>> {
    let merged = context.merged;
    let groups = group_members(merged, parents);
    let mut arguments = Vec::with_capacity(groups.len());
    for versions in groups {
        if let Some(mark) = versions
            .iter()
            .find_map(|&version| from_context(merged, version))
        {
            // The router supplies it, so clients cannot.
            for &version in &versions {
                if from_context(merged, version).is_none() && version.element.is_required() {
                    context.findings.add(required_of_clients(version, mark));
                }
            }
        } else if versions.len() < parents.len() {
            context
                .findings
                .add(missing_input(merged, &versions, parents));
        } else {
            arguments.push(typed_member(context, &versions, Versions::new()));
        }
    }
    arguments
}

fn from_context<'a>(merged: &Merged<'a>, argument: Version<'a>) -> Option<AppliedDirective<'a>> {
    merged
        .service(argument)
        .directive_on(argument.element, "@fromContext")
}

fn required_of_clients(argument: Version<'_>, mark: AppliedDirective<'_>) -> Diagnostic {
    let message = format!(
        "`{}` comes from a context in one subgraph, and is required in another",
        argument.element
    );
    let code = &codes::CONTEXTUAL_ARGUMENT_NOT_CONTEXTUAL_IN_ALL_SUBGRAPHS;
    Diagnostic::new(code, message)
        .at(argument.element.location(), "clients cannot give it")
        .with_related(mark.location(), "this keeps it out of the API")
        .with_help("make it optional, or take it from a context here too")
}
