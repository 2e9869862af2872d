//! A `@requires` was checked against its subgraph's external fields, whose arguments may not be the
//! supergraph's.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::REQUIRES_INVALID_FIELDS;
use tagcut_federation::internal::FieldSetFacts;

use crate::model::{Member, Merged, Version};
use crate::phase_diagnostics::PhaseDiagnostics;

pub(super) fn check<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    findings: &mut PhaseDiagnostics<'_>,
) {
    for &version in &field.versions {
        if let Some(set) = merged.service(version).requires(version.element) {
            findings.extend(first_fault(merged, version, set));
        }
    }
}

fn first_fault<'a>(
    merged: &Merged<'a>,
    owner: Version<'a>,
    set: &FieldSetFacts<'a>,
) -> Option<Diagnostic> {
    for (index, selected) in set.selected.iter().enumerate() {
        let Some((_, field)) = merged.selected_field(owner.graph, selected) else {
            continue;
        };
        let given = set
            .arguments
            .iter()
            .filter(|(of, _)| *of == index)
            .map(|(_, name)| name.as_str());
        let (fault, help) = if let Some(name) = first_unknown(field, given.clone()) {
            (
                format!("gives `{name}`, which the supergraph lacks"),
                "add the argument to every subgraph that resolves the field",
            )
        } else if let Some(name) = first_missing(field, given) {
            (
                format!("lacks `{name}`, which the supergraph requires"),
                "give the argument a value here",
            )
        } else {
            continue;
        };
        let message = format!(
            "`{}` requires `{}`, and {fault}",
            owner.element, field.origin.element
        );
        let diagnostic = Diagnostic::new(&REQUIRES_INVALID_FIELDS, message).at(set.location(), "");
        let diagnostic = merged.at_names(diagnostic, [field.origin], "resolves it");
        return Some(diagnostic.with_help(help));
    }
    None
}

fn first_unknown<'n>(
    field: &Member<'_>,
    mut given: impl Iterator<Item = &'n str>,
) -> Option<&'n str> {
    given.find(|&name| field.arguments.iter().all(|argument| argument.name != name))
}

fn first_missing<'n, 'a>(
    field: &Member<'a>,
    given: impl Iterator<Item = &'n str> + Clone,
) -> Option<&'a str> {
    for argument in &field.arguments {
        if argument.is_required() && given.clone().all(|name| name != argument.name) {
            return Some(argument.name);
        }
    }
    None
}
