//! Satisfiability: describes the merged schema to the prover, and words what that finds.

mod build;
mod emptied;
mod obstacles;
mod provides;
mod wording;

use tagcut_diagnostics::Diagnostic;
use tagcut_satisfiability::internal::{BUDGET, DEEPEST, Fault, TooComplex, prove};

use crate::codes;
use crate::model::Merged;

pub(crate) fn check(merged: &Merged<'_>) -> Vec<Diagnostic> {
    let routes = build::build(merged);
    match prove(&routes.graph) {
        Ok(faults) if faults.iter().any(Fault::is_refused) => {
            wording::describe_all(&routes, &faults)
        }
        Ok(faults) => {
            let mut warnings = wording::describe_all(&routes, &faults);
            warnings.extend(requires_without_own_key(&routes));
            warnings
        }
        Err(limit) => vec![too_complex(limit)],
    }
}

/// Apollo's Rust composer wants a way back to the object for every `@requires`, wherever a router
/// comes from.
fn requires_without_own_key(routes: &build::Routes<'_, '_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (resolver, &field) in routes.graph.resolvers.iter().zip(&routes.resolvers) {
        let place = &routes.graph.places[resolver.place];
        if resolver.requires.is_none() || place.has_own_key || place.keys.is_empty() {
            continue;
        }
        let service = routes.merged.service(field);
        let ty = field.element.definition();
        let keys = ty.as_type().map_or(&[][..], |ty| service.keys(ty));
        let (Some(set), Some(key)) = (service.requires(field.element), keys.first()) else {
            continue;
        };
        let message = format!(
            "`{}` has a `@requires`, but {} resolves no whole key of `{ty}` itself",
            field.element,
            service.quoted()
        );
        let diagnostic = Diagnostic::new(&codes::REQUIRES_WITHOUT_OWN_KEY, message)
            .at(
                set.applied.location(),
                "Apollo's Rust composer refuses a graph that needs this",
            )
            .with_related(
                key.fields.location(),
                "a field of this is external or overridden",
            );
        warnings
            .push(diagnostic.with_help("remove `@external` or `@override` from the key's fields"));
    }
    warnings
}

fn too_complex(limit: TooComplex) -> Diagnostic {
    let (excess, help) = match limit {
        TooComplex::Steps => (
            format!("over {} million steps", BUDGET / 1_000_000),
            "give shared types a key, so that it matters less which subgraph a router got them \
             from",
        ),
        TooComplex::Depth => (
            format!("a circle of over {DEEPEST} fields, or as many keys, that wait for each other"),
            "remove one `@requires` of the circle, or give the entity a key without nested fields",
        ),
    };
    let message = format!(
        "it is not known whether a router can answer every query: the proof takes {excess}"
    );
    Diagnostic::new(&codes::COMPOSITION_TOO_COMPLEX, message).with_help(help)
}
