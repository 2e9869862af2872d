//! A field that several subgraphs resolve must be shareable in each.

use std::collections::BTreeMap;

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INVALID_FIELD_SHARING;
use tagcut_schema::{Element, OperationKind};

use super::overrides::override_on;
use crate::model::{Member, Merged, Version, version_in};

/// A field that several subgraphs resolve, and not all of them share.
pub(super) struct Unshared<'a> {
    field: Element<'a>,
    exclusive: Vec<Version<'a>>,
    shareable: Vec<Version<'a>>,
}

pub(super) fn check<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    stand_ins: &[Version<'a>],
) -> Option<Unshared<'a>> {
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
    Some(Unshared {
        field: field.origin.element,
        exclusive,
        shareable,
    })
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

/// The fields of one type that the same subgraphs fail to share are one error.
pub(super) fn describe_all<'a>(merged: &Merged<'a>, all: Vec<Unshared<'a>>) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut by_subgraphs = BTreeMap::<_, Vec<_>>::new();
    for unshared in all {
        if unshared.is_plain(merged) {
            let graphs =
                |versions: &[Version<'_>]| Vec::from_iter(versions.iter().map(|it| it.graph));
            let subgraphs = [graphs(&unshared.exclusive), graphs(&unshared.shareable)];
            by_subgraphs.entry(subgraphs).or_default().push(unshared);
        } else {
            diagnostics.push(unshared.describe(merged));
        }
    }
    for group in by_subgraphs.values() {
        diagnostics.push(match &group[..] {
            [only] => only.describe(merged),
            _ => describe_type(merged, group),
        });
    }
    diagnostics
}

fn describe_type<'a>(merged: &Merged<'a>, group: &[Unshared<'a>]) -> Diagnostic {
    const MOST_NAMED: usize = 10;
    let first = &group[0];
    let named = group.iter().take(MOST_NAMED);
    let names: Vec<_> = named.map(|it| format!("`{}`", it.field.name())).collect();
    let more = if group.len() > MOST_NAMED {
        ", …"
    } else {
        ""
    };
    let ty = first.field.definition();
    let message = format!(
        "several subgraphs resolve {} fields of `{ty}` that are not shareable in all: {}{more}",
        group.len(),
        names.join(", ")
    );
    let diagnostic = Diagnostic::new(&INVALID_FIELD_SHARING, message);
    let diagnostic = merged.at_each(diagnostic, first.versions(), |version| {
        let text = match version_in(&first.shareable, version.graph) {
            Some(_) => "shares them",
            None => "does not share them",
        };
        (version.element.definition().location(), text.to_owned())
    });
    let is_whole =
        |version: &Version<'_>| version.element.definition().members().len() == group.len();
    let help = if first.exclusive.iter().all(is_whole) {
        format!("mark the type `{ty}` `@shareable` in each, or let one subgraph have it alone")
    } else {
        "mark these fields `@shareable` in each, or let one subgraph have them alone".to_owned()
    };
    diagnostic.with_help(help).into_error()
}

impl<'a> Unshared<'a> {
    fn versions(&self) -> impl Iterator<Item = Version<'a>> {
        self.exclusive.iter().chain(&self.shareable).copied()
    }

    /// Whether there is no more to say than that `@shareable` is missing.
    fn is_plain(&self, merged: &Merged<'a>) -> bool {
        self.versions().all(|version| {
            !merged.is_external(version)
                && !merged.is_stand_in(version)
                && !is_a_subscription(merged, version)
                && override_on(merged, version).is_none()
        })
    }

    pub(super) fn describe(&self, merged: &Merged<'a>) -> Diagnostic {
        let field = self.field;
        let message =
            format!("several subgraphs resolve `{field}`, and it is not shareable in all");
        let diagnostic = Diagnostic::new(&INVALID_FIELD_SHARING, message);
        let exclusive = self.exclusive.iter().copied();
        let diagnostic = merged.at_names(diagnostic, exclusive, "does not share it");
        let diagnostic = merged.at_each(diagnostic, self.shareable.iter().copied(), |version| {
            let text = if merged.is_external(version) {
                "resolves it through `@provides`"
            } else {
                "shares it"
            };
            (version.element.location(), text.to_owned())
        });
        let has_override = self.versions().any(|it| override_on(merged, it).is_some());
        let help = if is_a_subscription(merged, self.exclusive[0]) {
            "let one subgraph serve the subscription"
        } else if has_override {
            "make the `@override` name the other subgraph, or mark the field `@shareable` in each"
        } else {
            "mark it `@shareable` in each, or let one subgraph have it alone"
        };
        diagnostic.with_help(help).into_error()
    }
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
