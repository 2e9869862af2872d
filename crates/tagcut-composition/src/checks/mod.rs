//! What can be seen only in the merged schema, and only beside the subgraphs.

mod access;
mod interfaces;
mod requires;

use crate::findings::Findings;
use crate::model::Merged;

pub(crate) fn check(merged: &Merged<'_>, findings: &mut Findings<'_>) {
    for (id, ty) in merged.types.iter().enumerate().filter(|(_, ty)| ty.has_fields()) {
        interfaces::check(merged, id, findings);
        for field in &ty.members {
            requires::check(merged, field, findings);
            access::check(merged, id, field, findings);
        }
    }
}
