//! Pairs up the members of a type's or a field's versions by name.

use rustc_hash::FxHashMap;

use crate::model::{Merged, Version, Versions};

/// The versions of each member of some versions, in the order that the members first appear.
pub(super) fn group_members<'a>(merged: &Merged<'a>, parents: &[Version<'a>]) -> Vec<Versions<'a>> {
    // Most elements are in one subgraph, and need no table.
    if let [only] = parents {
        let mut groups = Vec::with_capacity(only.element.members().len());
        for element in only.element.members() {
            if !merged.service(*only).is_left_out(element) {
                groups.push(Versions::from([Version { element, ..*only }]));
            }
        }
        return groups;
    }
    let mut groups = Vec::<Versions<'a>>::new();
    let mut positions = FxHashMap::default();
    for &parent in parents {
        for element in parent.element.members() {
            if merged.service(parent).is_left_out(element) {
                continue;
            }
            let position = *positions.entry(element.name()).or_insert(groups.len());
            if position == groups.len() {
                groups.push(Versions::new());
            }
            groups[position].push(Version { element, ..parent });
        }
    }
    groups
}
