//! For an unreachable type, the hidden element that used to lead to it.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use tagcut_schema::{Element, ElementId, Type, TypeMention};

use crate::Evaluation;
use crate::engine::Cause;
use crate::index::inside_out;

impl Evaluation {
    pub(super) fn lost_path<'a>(&'a self, ty: Element<'a>) -> Option<Element<'a>> {
        let paths = self.lost_paths.get_or_init(|| self.find_lost_paths());
        Some(self.schema.element(*paths.get(&ty.id())?))
    }

    /// Walks on from the elements that something other than step 7 hid, so that every path ends at
    /// one of them.
    fn find_lost_paths(&self) -> FxHashMap<ElementId, ElementId> {
        let mut queue: VecDeque<_> = self
            .schema
            .elements()
            .filter(|&element| self.starts_a_lost_path(element))
            .collect();
        let mut found = FxHashMap::default();
        while let Some(through) = queue.pop_front() {
            for ty in self.types_behind(through) {
                if self.verdicts.cause(ty) == Cause::Unreachable
                    && let Entry::Vacant(entry) = found.entry(ty.into())
                {
                    entry.insert(through.id());
                    queue.extend(inside_out(*ty));
                }
            }
        }
        found
    }

    fn starts_a_lost_path(&self, element: Element<'_>) -> bool {
        let is_hidden = !matches!(self.verdicts.cause(element), Cause::Shown | Cause::Absent);
        is_hidden && self.verdicts.cause(element.definition()) != Cause::Unreachable
    }

    /// The types that a hidden element would lead to in one step.
    fn types_behind<'a>(&self, hidden: Element<'a>) -> impl Iterator<Item = Type<'a>> {
        // An emptied type may have been emptied by these very types, which would explain nothing.
        let ty = match self.verdicts.cause(hidden) {
            Cause::Unused | Cause::Emptied => None,
            _ => hidden.as_type(),
        };
        let related = ty
            .into_iter()
            .flat_map(|ty| ty.mentions().map(TypeMention::ty).chain(ty.mentioned_by()));
        hidden.named_type().into_iter().chain(related)
    }
}
