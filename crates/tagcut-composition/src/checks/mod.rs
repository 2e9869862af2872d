//! What can be seen only in the merged schema, and only beside the subgraphs.

mod access;
mod interfaces;
mod requires;

use crate::findings::Findings;
use crate::model::Merged;

pub(crate) fn check(merged: &Merged<'_>, findings: &mut Findings<'_>) {
    for id in merged
        .in_source_order()
        .into_iter()
        .filter(|&id| merged.types[id].has_fields())
    {
        interfaces::check(merged, id, findings);
        for field in &merged.types[id].members {
            requires::check(merged, field, findings);
            access::check(merged, id, field, findings);
        }
    }
}
