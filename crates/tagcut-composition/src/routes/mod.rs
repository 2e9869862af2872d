//! Satisfiability: describes the merged schema to the prover, and words what that finds.

mod build;
mod obstacles;
mod provides;
mod wording;

use tagcut_diagnostics::Diagnostic;
use tagcut_satisfiability::internal::{BUDGET, DEEPEST, TooComplex, prove};

use crate::codes;
use crate::model::Merged;

pub(crate) fn check(merged: &Merged<'_>) -> Vec<Diagnostic> {
    let routes = build::build(merged);
    match prove(&routes.graph) {
        Ok(faults) => wording::describe_all(&routes, &faults),
        Err(limit) => vec![too_complex(limit)],
    }
}

fn too_complex(limit: TooComplex) -> Diagnostic {
    let (excess, help) = match limit {
        TooComplex::Steps => (
            format!("over {} million steps", BUDGET / 1_000_000),
            "give shared types a key, so that it matters less which subgraph a router got them \
             from",
        ),
        TooComplex::Depth => (
            format!("a chain of over {DEEPEST} fields that wait for each other"),
            "shorten the chain of `@requires` and keys",
        ),
    };
    let message = format!(
        "it is not known whether a router can answer every query: the proof takes {excess}"
    );
    Diagnostic::new(&codes::COMPOSITION_TOO_COMPLEX, message).with_help(help)
}
