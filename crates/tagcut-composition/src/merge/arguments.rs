//! A field or directive keeps the arguments that every subgraph has.

use tagcut_diagnostics::Diagnostic;

use super::elements::{missing_input, typed_member};
use super::{Context, group_members};
use crate::codes;
use crate::model::{Member, Version, Versions};

pub(super) fn merge<'a>(
    context: &mut Context<'_, '_, 'a>,
    parents: &[Version<'a>],
) -> Vec<Member<'a>> {
    let merged = context.merged;
    let from_context = |version: Version<'a>| {
        merged
            .service(version)
            .directive_on(version.element, "@fromContext")
    };
    let groups = group_members(merged, parents);
    let mut arguments = Vec::with_capacity(groups.len());
    for versions in groups {
        if let Some(mark) = versions.iter().find_map(|&version| from_context(version)) {
            // The router supplies it, so clients cannot.
            let needing = versions
                .iter()
                .filter(|&&it| from_context(it).is_none() && it.element.is_required());
            context.findings.extend(needing.map(|version| {
                let message = format!(
                    "`{}` comes from a context in one subgraph, and is required in another",
                    version.element
                );
                Diagnostic::new(
                    &codes::CONTEXTUAL_ARGUMENT_NOT_CONTEXTUAL_IN_ALL_SUBGRAPHS,
                    message,
                )
                .at(version.element.location(), "clients cannot give it")
                .with_related(mark.location(), "this keeps it out of the API")
                .with_help("make it optional, or take it from a context here too")
            }));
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
