//! The fields that a subgraph declares and other subgraphs resolve.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{AppliedDirective, Field, TypeKind};

use super::{Keys, Uses, implemented_fields, parent_of};

#[derive(Default)]
pub(crate) struct Externals<'a> {
    /// Each with the `@external` on it or on its type.
    marked: Vec<(Field<'a>, AppliedDirective<'a>)>,
    marks: FxHashMap<Field<'a>, AppliedDirective<'a>>,
    /// Federation 1 had a subgraph mark the key fields of a type that it extends, though it
    /// resolves them.
    extension_keys: FxHashSet<Field<'a>>,
    /// The external fields of object types that implement an interface's.
    implementing: FxHashSet<Field<'a>>,
    /// The interface fields that are external on some object type.
    implemented: FxHashSet<Field<'a>>,
}

impl<'a> Externals<'a> {
    pub(super) fn find(uses: &Uses<'a>, keys: &Keys<'a>) -> Self {
        let mut externals = Self::default();
        for (field, it) in uses.on_fields("@external") {
            externals.mark(field, it.applied);
        }
        // Unlike `@shareable`, on a type it also covers the fields of its other declarations.
        let mut whole = FxHashSet::default();
        for (ty, it) in uses.on_types("@external") {
            if ty.kind() == TypeKind::Object && whole.insert(ty) {
                for field in ty.fields() {
                    externals.mark(field, it.applied);
                }
            }
        }

        let extension_keys = keys.all().iter().filter(|key| key.is_on_extension);
        let selected = extension_keys.flat_map(|key| key.fields.resolution.fields());
        externals.extension_keys = selected
            .filter(|&field| !whole.contains(&parent_of(field)))
            .collect();

        externals.find_implemented();
        externals
    }

    /// Drops the marks that `keeps` refuses. `keys` are the key fields of what is still an
    /// extension.
    pub(crate) fn retain(&mut self, keys: FxHashSet<Field<'a>>, keeps: impl Fn(Field<'a>) -> bool) {
        self.marked.retain(|&(field, _)| keeps(field));
        self.marks = self.marked.iter().copied().collect();
        self.extension_keys = keys;
        self.find_implemented();
    }

    fn find_implemented(&mut self) {
        self.implementing.clear();
        self.implemented.clear();
        let types: FxHashSet<_> = self
            .marked
            .iter()
            .map(|&(field, _)| parent_of(field))
            .collect();
        let objects = types.into_iter().filter(|ty| ty.kind() == TypeKind::Object);
        for (field, of_interface) in objects.flat_map(implemented_fields) {
            if self.contains(field) {
                self.implementing.insert(field);
                self.implemented.insert(of_interface);
            }
        }
    }

    fn mark(&mut self, field: Field<'a>, applied: AppliedDirective<'a>) {
        if let Entry::Vacant(entry) = self.marks.entry(field) {
            entry.insert(applied);
            self.marked.push((field, applied));
        }
    }

    /// The fields that the subgraph does not resolve, each with the `@external` that says so.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Field<'a>, AppliedDirective<'a>)> {
        self.marked
            .iter()
            .copied()
            .filter(|(field, _)| !self.extension_keys.contains(field))
    }

    pub(crate) fn contains(&self, field: Field<'a>) -> bool {
        self.marks.contains_key(&field) && !self.extension_keys.contains(&field)
    }

    /// The `@external` that covers a field, even if it has no effect.
    pub(crate) fn mark_of(&self, field: Field<'a>) -> Option<AppliedDirective<'a>> {
        self.marks.get(&field).copied()
    }

    /// The `@external` that makes a field external.
    pub(crate) fn effective_mark_of(&self, field: Field<'a>) -> Option<AppliedDirective<'a>> {
        self.mark_of(field).filter(|_| self.contains(field))
    }

    pub(crate) fn satisfies_an_interface(&self, field: Field<'a>) -> bool {
        self.implementing.contains(&field)
    }

    /// Whether a field is external, or is an interface's and is external on some object type.
    pub(crate) fn covers(&self, field: Field<'a>) -> bool {
        self.contains(field) || self.implemented.contains(&field)
    }
}
