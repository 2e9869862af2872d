//! A field that several subgraphs resolve must be shareable in each.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INVALID_FIELD_SHARING;
use tagcut_schema::OperationKind;

use super::overrides::override_on;
use crate::model::{Member, Merged, Version};

pub(super) fn check<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    stand_ins: &[Version<'a>],
) -> Option<Diagnostic> {
    if field.versions.len() + stand_ins.len() < 2 {
        return None;
    }
    let own = field
        .versions
        .iter()
        .filter(|version| !field.is_overridden_in(version.graph));
    let mut shareable = Vec::new();
    let mut exclusive = Vec::new();
    for &version in own.chain(stand_ins) {
        if !resolves(merged, version) {
            continue;
        }
        if is_shareable(merged, field, version) {
            shareable.push(version);
        } else {
            exclusive.push(version);
        }
    }
    if exclusive.is_empty() || shareable.len() + exclusive.len() < 2 {
        return None;
    }
    exclusive.append(&mut shareable);
    Some(not_shareable(merged, field, &exclusive))
}

/// An external field is resolved too, on the paths where a `@provides` selects it.
fn resolves<'a>(merged: &Merged<'a>, field: Version<'a>) -> bool {
    !merged.is_external(field) || merged.service(field).is_provided(field.element)
}

fn is_shareable<'a>(merged: &Merged<'a>, field: &Member<'a>, version: Version<'a>) -> bool {
    merged.is_external(version)
        || merged.service(version).is_shareable(version.element)
        || is_shared_by_upgrade(merged, field, version)
}

/// `versions` resolve the field, and the first does not share it.
fn not_shareable<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    versions: &[Version<'a>],
) -> Diagnostic {
    let message = format!(
        "several subgraphs resolve `{}`, and it is not shareable in all",
        field.origin.element
    );
    let diagnostic = Diagnostic::new(&INVALID_FIELD_SHARING, message);
    let diagnostic = merged.at_each(diagnostic, versions.iter().copied(), |version| {
        let text = if merged.is_external(version) {
            "resolves it through `@provides`"
        } else if is_shareable(merged, field, version) {
            "shares it"
        } else {
            "does not share it"
        };
        (version.element.location(), text.to_owned())
    });
    let has_override = versions
        .iter()
        .any(|&version| override_on(merged, version).is_some());
    let help = if is_a_subscription(merged, versions[0]) {
        "let one subgraph serve the subscription"
    } else if has_override {
        "make the `@override` name the other subgraph, or mark the field `@shareable` in each"
    } else {
        "mark it `@shareable` in each, or let one subgraph have it alone"
    };
    diagnostic.with_help(help).into_error()
}

/// Federation 1 shares the fields of an entity that another subgraph has too, and all of a value
/// type that another has.
fn is_shared_by_upgrade<'a>(merged: &Merged<'a>, field: &Member<'a>, version: Version<'a>) -> bool {
    let service = merged.service(version);
    let Some(parent) = version.element.definition().as_type() else {
        return false;
    };
    if service.minor_version().is_some() || is_a_subscription(merged, version) {
        return false;
    }
    let is_resolved_elsewhere = field
        .versions
        .iter()
        .any(|&other| other.graph != version.graph && resolves(merged, other));
    if is_resolved_elsewhere {
        return true;
    }
    let id = merged.type_id(version.graph, parent);
    service.keys(parent).is_empty() && id.is_some_and(|id| merged.graph_count(id) > 1)
}

fn is_a_subscription<'a>(merged: &Merged<'a>, field: Version<'a>) -> bool {
    let schema = merged.service(field).schema;
    schema.root(OperationKind::Subscription) == field.element.definition().as_type()
}
