//! What the GraphQL specification refuses and a subgraph may do, since federation completes its
//! schema.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::{Directive, DirectiveLocation, OperationKind};
use tagcut_validator::codes::{
    EMPTY_TYPE, INVALID_VALUE, MISPLACED_DIRECTIVE, REPEATED_DIRECTIVE, UNKNOWN_ARGUMENT,
};

use crate::subgraph::model::{Subgraph, Use};

const WITH_FIELD_SET: [&str; 3] = ["@key", "@requires", "@provides"];

/// A code that is not reported at one place.
struct Waiver {
    code: &'static Code,
    location: Location,
}

impl Waiver {
    fn new(code: &'static Code, location: Location) -> Self {
        Self {
            code,
            location: location.original(),
        }
    }
}

pub(super) fn apply(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let mut waivers = Vec::new();
    // The server adds `_service` to the query root.
    let root = subgraph.schema.root(OperationKind::Query);
    if let Some(query) = root {
        waivers.push(Waiver::new(&EMPTY_TYPE, query.location()));
    }
    for name in WITH_FIELD_SET {
        for &it in subgraph.uses.of(name) {
            let definition = it.applied.definition();
            if definition.is_some_and(|definition| is_placeholder(subgraph, definition)) {
                waive_placeholder(name, it, &mut waivers);
            }
        }
    }
    let waived: FxHashSet<_> = waivers
        .iter()
        .map(|it| {
            (
                it.code.name(),
                it.location.source().name(),
                it.location.span(),
            )
        })
        .collect();
    diagnostics.retain(|found| {
        let Some(label) = found.primary() else {
            return true;
        };
        let at = label.location();
        // Where a place is not known exactly, several types can share one.
        let is_of_another_type = found.code() == &EMPTY_TYPE
            && root.is_none_or(|it| !found.message().contains(&format!("`{it}`")));
        is_of_another_type
            || !waived.contains(&(found.code().name(), at.source().name(), at.span()))
    });
}

/// Libraries for Federation 1 define the directives that take a field set loosely, and Apollo reads
/// its own instead.
pub(super) fn is_placeholder<'a>(subgraph: &Subgraph<'a>, definition: Directive<'a>) -> bool {
    if !subgraph.federation.is_version_1() {
        return false;
    }
    let name = subgraph.uses.name_of(definition);
    let takes_field_set = name.is_some_and(|name| WITH_FIELD_SET.contains(&name));
    takes_field_set
        && definition.arguments().all(|argument| {
            let ty = argument.syntax().ty();
            argument.name() == "fields" && matches!(ty.text(), "String" | "_FieldSet" | "FieldSet")
        })
}

fn waive_placeholder(name: &str, it: Use<'_>, waivers: &mut Vec<Waiver>) {
    let applied = it.applied.syntax();
    let is_key = name == "@key";
    let is_well_placed = match it.element.directive_location() {
        DirectiveLocation::Object | DirectiveLocation::Interface => is_key,
        DirectiveLocation::FieldDefinition => !is_key,
        _ => false,
    };
    if is_well_placed {
        waivers.push(Waiver::new(&MISPLACED_DIRECTIVE, applied.name().location()));
    }
    if is_key {
        waivers.push(Waiver::new(&REPEATED_DIRECTIVE, applied.location()));
    }
    for argument in applied.arguments() {
        let name = argument.name();
        let is_specified = name.text() == "fields" || (is_key && name.text() == "resolvable");
        if is_specified {
            waivers.push(Waiver::new(&UNKNOWN_ARGUMENT, name.location()));
            waivers.push(Waiver::new(&INVALID_VALUE, argument.value().location()));
        }
    }
}
