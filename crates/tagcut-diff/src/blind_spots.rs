//! What one side cannot know, because it is an introspection result. That is no change.

use tagcut_contract::internal::Dialect;
use tagcut_contract::{Contract, ReasonKind};
use tagcut_schema::{Element, ElementKind, OperationKind, Unasked, View};

/// What either side's query left out.
pub(crate) fn unasked(old: &Contract, new: &Contract) -> Unasked {
    let [old, new] = [old, new].map(|contract| contract.schema().unasked().unwrap_or_default());
    Unasked {
        is_one_of: old.is_one_of || new.is_one_of,
        specified_by_url: old.specified_by_url || new.specified_by_url,
        is_repeatable: old.is_repeatable || new.is_repeatable,
        deprecated_inputs: old.deprecated_inputs || new.deprecated_inputs,
        descriptions: old.descriptions || new.descriptions,
    }
}

pub(crate) fn is_input(element: Element<'_>) -> bool {
    matches!(
        element.kind(),
        ElementKind::Argument | ElementKind::InputField
    )
}

/// Whether `other` may well have what only `own` shows. `hidden` is the counterpart that `other`
/// does not show.
pub(crate) fn may_be_in_both(
    element: Element<'_>,
    own: &Contract,
    other: &Contract,
    hidden: Option<Element<'_>>,
) -> bool {
    let lists_no_deprecated = other
        .schema()
        .unasked()
        .is_some_and(|it| it.deprecated_inputs);
    if lists_no_deprecated && is_input(element) && element.is_deprecated() && hidden.is_none() {
        return true;
    }
    // A subgraph's server shows federation's own definitions, and all that composition will take
    // out.
    let is_left_to_composition = |it| {
        let root = other
            .reasons(it)
            .take(32)
            .last()
            .map(|reason| reason.kind());
        matches!(root, Some(ReasonKind::NotInApi | ReasonKind::Inaccessible))
    };
    let is_served_subgraph =
        own.schema().unasked().is_some() && other.schema().dialect() == Dialect::Subgraph;
    is_served_subgraph
        && (is_federations(element, own.api().into()) || hidden.is_some_and(is_left_to_composition))
}

fn is_federations(element: Element<'_>, view: View<'_>) -> bool {
    let name = element.name();
    let is_added_by_server = matches!(
        name,
        "_entities" | "_service" | "_Any" | "_Entity" | "_Service" | "_FieldSet" | "FieldSet"
    );
    if is_added_by_server {
        return true;
    }
    if element.parent().is_some() {
        return false;
    }
    if name.starts_with("link__") || name.starts_with("federation__") {
        return true;
    }
    // The server makes a query root for its own fields if the subgraph has none.
    view.root(OperationKind::Query)
        .is_some_and(|root| *root == element && root.members().all(|it| is_federations(it, view)))
}
