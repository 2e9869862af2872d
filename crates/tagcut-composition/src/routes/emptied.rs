//! Apollo proves a graph on the subgraphs that it reads back from the supergraph. Those lack each
//! type that `@override`s leave with no field, and then whatever has nothing but that type.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{Element, Type, TypeKind};

use super::build::Routes;
use crate::model::GraphId;

impl<'a> Routes<'_, 'a> {
    pub(super) fn mark_emptied(&mut self) {
        for (graph, lost) in self.lost_fields() {
            let types = self.merged.services[graph].schema.types();
            for ty in emptied_types(types, &lost) {
                // A router can ask any subgraph for a root type.
                if let Some(place) = self.place(graph, ty)
                    && !self
                        .graph
                        .roots
                        .contains(&Some(self.graph.places[place].ty))
                {
                    self.graph.places[place].is_emptied = true;
                }
            }
        }
    }

    /// Per subgraph, the fields that the supergraph no longer lists for it.
    fn lost_fields(&self) -> BTreeMap<GraphId, FxHashSet<Element<'a>>> {
        let mut lost = BTreeMap::<_, FxHashSet<_>>::new();
        for field in self.merged.types.iter().flat_map(|ty| &ty.members) {
            if field.overrides.is_empty() {
                continue;
            }
            for &version in &field.versions {
                let is_needed = self.merged.service(version).is_needed(version.element);
                if field.is_taken_from(version.graph) && !is_needed {
                    lost.entry(version.graph)
                        .or_default()
                        .insert(version.element);
                }
            }
        }
        lost
    }
}

/// The objects and unions of one subgraph that have nothing left without some fields.
fn emptied_types<'a>(
    types: impl Iterator<Item = Type<'a>>,
    lost: &FxHashSet<Element<'a>>,
) -> Vec<Type<'a>> {
    let mut emptied = Vec::new();
    let mut remaining = FxHashMap::default();
    let mut users = FxHashMap::<_, Vec<_>>::default();
    for ty in types {
        let used: Vec<_> = match ty.kind() {
            TypeKind::Union => ty.possible_types().collect(),
            TypeKind::Object => {
                let kept = ty.members().filter(|field| !lost.contains(field));
                kept.filter_map(Element::named_type).collect()
            }
            _ => continue,
        };
        if used.is_empty() {
            emptied.push(ty);
        }
        remaining.insert(ty, used.len());
        for other in used {
            users.entry(other).or_default().push(ty);
        }
    }
    // The list is its own queue.
    let mut next = 0;
    while let Some(ty) = emptied.get(next) {
        next += 1;
        for user in users.remove(ty).unwrap_or_default() {
            let count = remaining.entry(user).or_default();
            *count -= 1;
            if *count == 0 {
                emptied.push(user);
            }
        }
    }
    emptied
}
