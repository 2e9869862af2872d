//! A `@requires` was checked against its subgraph's external fields, whose arguments may not be the supergraph's.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::REQUIRES_INVALID_FIELDS;
use tagcut_federation::internal::FieldSetFacts;

use crate::findings::Findings;
use crate::model::{Member, Merged, Version};

pub(super) fn check<'a>(merged: &Merged<'a>, field: &Member<'a>, findings: &mut Findings<'_>) {
    for &version in &field.versions {
        findings.extend(
            merged
                .service(version)
                .requires(version.element)
                .and_then(|set| fault(merged, version, set)),
        );
    }
}

fn fault<'a>(
    merged: &Merged<'a>,
    owner: Version<'a>,
    set: &FieldSetFacts<'a>,
) -> Option<Diagnostic> {
    set.selected
        .iter()
        .enumerate()
        .find_map(|(index, selected)| {
            let (_, field) = merged.selected_field(owner.graph, selected)?;
            let given = set
                .arguments
                .iter()
                .filter(|(of, _)| *of == index)
                .map(|(_, name)| name.as_str());
            let unknown = given
                .clone()
                .find(|&name| field.arguments.iter().all(|argument| argument.name != name));
            let is_required = |argument: &&Member<'a>| {
                argument.default.is_none()
                    && argument.ty.is_some_and(|ty| ty.wrapping.is_non_null())
            };
            let missing = field
                .arguments
                .iter()
                .filter(is_required)
                .find(|argument| given.clone().all(|name| name != argument.name));
            let (fault, help) = match (unknown, missing) {
                (Some(name), _) => (
                    format!("gives `{name}`, which the supergraph lacks"),
                    "add the argument to every subgraph that resolves the field",
                ),
                (_, Some(argument)) => (
                    format!("lacks `{}`, which the supergraph requires", argument.name),
                    "give the argument a value here",
                ),
                _ => return None,
            };
            let message = format!(
                "`{}` requires `{}`, and {fault}",
                owner.element, field.origin.element
            );
            let diagnostic =
                Diagnostic::new(&REQUIRES_INVALID_FIELDS, message).at(set.location(), "");
            Some(
                merged
                    .at_each(diagnostic, [field.origin], |it| {
                        (it.element.location(), "resolves it".to_owned())
                    })
                    .with_help(help),
            )
        })
}
