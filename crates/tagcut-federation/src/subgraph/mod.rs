//! One subgraph: what it says in federation's terms, the rules that it can break, and its preview.

pub mod codes;
mod facts;
mod model;
mod preview;
mod rules;
mod upgrade;

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{ElementId, Schema};

use crate::Federation;
pub use facts::{Facts, FieldSetFacts, FromContext, KeyFacts, read_subgraphs};
use model::Subgraph;
pub use model::{Selected, Step};
pub use rules::invalid_label;

/// Adds federation's findings to the specification's, and takes out those that federation waives.
pub(crate) fn check(federation: &Federation, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
    rules::check(&Subgraph::read(federation, schema), diagnostics);
}

pub(crate) fn left_out_of_preview(federation: &Federation, schema: &Schema) -> Vec<ElementId> {
    preview::left_out(&Subgraph::read(federation, schema))
}
