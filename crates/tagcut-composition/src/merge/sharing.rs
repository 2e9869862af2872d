//! A field that several subgraphs resolve must be shareable in each.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INVALID_FIELD_SHARING;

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
    let resolves = |&version: &Version<'a>| {
        !merged.is_external(version) || merged.service(version).is_provided(version.element)
    };
    let is_shareable = |&version: &Version<'a>| {
        merged.is_external(version)
            || merged.service(version).is_shareable(version.element)
            || is_shared_by_upgrade(
                merged,
                version,
                field
                    .versions
                    .iter()
                    .filter(|it| it.graph != version.graph)
                    .any(resolves),
            )
    };
    let (shareable, exclusive): (Vec<_>, Vec<_>) = own
        .chain(stand_ins)
        .copied()
        .filter(resolves)
        .partition(is_shareable);
    let first = exclusive
        .first()
        .filter(|_| shareable.len() + exclusive.len() > 1)?;

    let message = format!(
        "several subgraphs resolve `{}`, and it is not shareable in all",
        field.origin.element
    );
    let label = |version: Version<'a>| {
        let text = match (merged.is_external(version), is_shareable(&version)) {
            (true, _) => "resolves it through `@provides`",
            (_, true) => "shares it",
            _ => "does not share it",
        };
        (version.element.location(), text.to_owned())
    };
    let versions = exclusive.iter().chain(&shareable).copied();
    let diagnostic = merged.at_each(
        Diagnostic::new(&INVALID_FIELD_SHARING, message),
        versions.clone(),
        label,
    );
    let is_subscription = merged
        .service(*first)
        .schema
        .root(tagcut_schema::OperationKind::Subscription)
        == first.element.definition().as_type();
    let help = match versions
        .clone()
        .any(|version| override_on(merged, version).is_some())
    {
        _ if is_subscription => "let one subgraph serve the subscription",
        true => {
            "make the `@override` name the other subgraph, or mark the field `@shareable` in each"
        }
        false => "mark it `@shareable` in each, or let one subgraph have it alone",
    };
    Some(diagnostic.with_help(help).into_error())
}

/// Federation 1 shares the fields of an entity that another subgraph has too, and all of a value type that another has.
fn is_shared_by_upgrade<'a>(
    merged: &Merged<'a>,
    field: Version<'a>,
    is_resolved_elsewhere: bool,
) -> bool {
    let service = merged.service(field);
    let Some(parent) = field.element.definition().as_type() else {
        return false;
    };
    let is_elsewhere = |id| merged.graph_count(id) > 1;
    let is_shared_value = || {
        service.keys(parent).is_empty()
            && merged
                .type_id(field.graph, parent)
                .is_some_and(is_elsewhere)
    };
    service.minor_version().is_none()
        && service
            .schema
            .root(tagcut_schema::OperationKind::Subscription)
            != Some(parent)
        && (is_resolved_elsewhere || is_shared_value())
}
