//! What the GraphQL specification refuses and a subgraph may do, since federation completes its schema.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::{Directive, DirectiveLocation, OperationKind};
use tagcut_validator::codes::{
    EMPTY_TYPE, INVALID_VALUE, MISPLACED_DIRECTIVE, REPEATED_DIRECTIVE, UNKNOWN_ARGUMENT,
};

use crate::subgraph::model::{Subgraph, Use};

const WITH_FIELD_SET: [&str; 3] = ["@key", "@requires", "@provides"];

pub(super) fn apply(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    // The server adds `_service` to the query root.
    let query = subgraph.schema.root(OperationKind::Query);
    let mut waived: Vec<_> = query
        .map(|query| (&EMPTY_TYPE, query.location()))
        .into_iter()
        .collect();
    for name in WITH_FIELD_SET {
        let has_placeholder = |it: &&Use<'_>| {
            it.applied
                .definition()
                .is_some_and(|it| is_placeholder(subgraph, it))
        };
        subgraph
            .uses
            .of(name)
            .iter()
            .filter(has_placeholder)
            .for_each(|&it| waive_placeholder(name, it, &mut waived));
    }
    let waived: Vec<_> = waived
        .into_iter()
        .map(|(code, at)| (code, at.original()))
        .collect();
    let waived: FxHashSet<_> = waived
        .iter()
        .map(|(code, at)| (code.name(), at.source().name(), at.span()))
        .collect();
    diagnostics.retain(|found| {
        let place = found.primary().map(|label| label.location());
        !place.is_some_and(|at| {
            waived.contains(&(found.code().name(), at.source().name(), at.span()))
        })
    });
}

/// Libraries for Federation 1 define the directives that take a field set loosely, and Apollo reads its own instead.
pub(super) fn is_placeholder<'a>(subgraph: &Subgraph<'a>, definition: Directive<'a>) -> bool {
    subgraph.federation.is_version_1()
        && subgraph
            .uses
            .name_of(definition)
            .is_some_and(|name| WITH_FIELD_SET.contains(&name))
        && definition.arguments().all(|argument| {
            let ty = argument.syntax().ty();
            argument.name() == "fields" && matches!(ty.text(), "String" | "_FieldSet" | "FieldSet")
        })
}

fn waive_placeholder(name: &str, it: Use<'_>, waived: &mut Vec<(&'static Code, Location)>) {
    let (applied, is_key) = (it.applied.syntax(), name == "@key");
    let is_well_placed = match it.element.directive_location() {
        DirectiveLocation::Object | DirectiveLocation::Interface => is_key,
        DirectiveLocation::FieldDefinition => !is_key,
        _ => false,
    };
    waived.extend(is_well_placed.then(|| (&MISPLACED_DIRECTIVE, applied.name().location())));
    waived.extend(is_key.then(|| (&REPEATED_DIRECTIVE, applied.location())));
    for argument in applied.arguments() {
        if argument.name().text() == "fields" || (is_key && argument.name().text() == "resolvable")
        {
            waived.push((&UNKNOWN_ARGUMENT, argument.name().location()));
            waived.push((&INVALID_VALUE, argument.value().location()));
        }
    }
}
