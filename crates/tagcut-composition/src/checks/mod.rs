//! What can be seen only in the merged schema, and only beside the subgraphs.

mod access;
pub(crate) mod composed;
mod interfaces;
mod requires;

use crate::model::Merged;
use crate::phase_diagnostics::PhaseDiagnostics;

pub(crate) fn check(merged: &Merged<'_>, findings: &mut PhaseDiagnostics<'_>) {
    for id in merged.in_source_order() {
        if !merged.types[id].has_fields() {
            continue;
        }
        interfaces::check(merged, id, findings);
        for field in &merged.types[id].members {
            requires::check(merged, field, findings);
            access::check(merged, id, field, findings);
        }
    }
}
