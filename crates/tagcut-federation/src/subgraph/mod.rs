//! The rules that one subgraph can break.

pub mod codes;

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{ElementId, Schema};

use crate::Federation;

pub(crate) fn check(_federation: &Federation, _schema: &Schema, _diagnostics: &mut Vec<Diagnostic>) {}

pub(crate) fn left_out_of_preview(_federation: &Federation, _schema: &Schema) -> Vec<ElementId> {
    Vec::new()
}
