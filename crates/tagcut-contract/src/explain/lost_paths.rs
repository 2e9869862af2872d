//! For an unreachable type, the hidden element that used to lead to it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use tagcut_schema::{Element, ElementId};

use crate::Evaluation;
use crate::engine::Cause;

impl Evaluation {
    pub(super) fn lost_path<'a>(&'a self, ty: Element<'a>) -> Option<Element<'a>> {
        self.lost_paths
            .get_or_init(|| self.find_lost_paths())
            .get(&ty.id())
            .map(|&id| self.schema.element(id))
    }

    /// Walks on from the elements that something other than step 7 hid, so that every path ends at one of them.
    fn find_lost_paths(&self) -> FxHashMap<ElementId, ElementId> {
        let is_unreachable =
            |element: Element<'_>| self.verdicts.cause(element) == Cause::Unreachable;
        let is_start = |&element: &Element<'_>| {
            !matches!(self.verdicts.cause(element), Cause::Shown | Cause::Absent)
                && !is_unreachable(element.definition())
        };
        let mut queue: VecDeque<_> = self.schema.elements().filter(is_start).collect();
        let mut found = FxHashMap::default();
        while let Some(through) = queue.pop_front() {
            // An emptied type may have been emptied by these very types, which would explain nothing.
            let ty = through
                .as_type()
                .filter(|&ty| !matches!(self.verdicts.cause(ty), Cause::Unused | Cause::Emptied));
            let related = ty.into_iter().flat_map(|ty| {
                ty.mentions()
                    .map(|mention| mention.ty())
                    .chain(ty.mentioned_by())
            });
            for ty in through
                .named_type()
                .into_iter()
                .chain(related)
                .filter(|ty| is_unreachable(**ty))
            {
                found.entry(ty.into()).or_insert_with(|| {
                    queue.extend(
                        ty.members()
                            .flat_map(|member| member.members().chain([member]))
                            .chain([*ty]),
                    );
                    through.id()
                });
            }
        }
        found
    }
}
