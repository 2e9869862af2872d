//! During a cascade, tracks which types have lost the path that the walk of step 7 reached them by.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{Element, ElementId, Type, TypeKind};

use super::Engine;
use crate::Unreachable;
use crate::index::inside_out;

#[derive(Default)]
pub(super) struct Paths<'a> {
    /// From each element to the types that were reached through it.
    onward: FxHashMap<ElementId, Vec<Type<'a>>>,
    cut: FxHashSet<Type<'a>>,
    is_strict: bool,
}

impl<'a> Paths<'a> {
    pub(super) fn new(engine: &Engine<'a>) -> Self {
        let mut paths = Self {
            is_strict: engine.filter.unreachable == Unreachable::HideStrictly,
            ..Self::default()
        };
        for ty in engine.schema.types() {
            paths.record(engine, ty);
        }
        paths
    }

    pub(super) fn is_cut(&self, ty: Type<'a>) -> bool {
        self.cut.contains(&ty)
    }

    /// Notes that every path through an element is gone.
    pub(super) fn cut_at(&mut self, hidden: Element<'a>) {
        let mut stack = self.onward.remove(&hidden.id()).unwrap_or_default();
        // The strict walk records an interface's objects as reached through the field that returns
        // it.
        if self.is_strict
            && let Some(ty) = hidden.as_type()
            && ty.kind() == TypeKind::Interface
        {
            stack.extend(ty.possible_types());
        }
        while let Some(ty) = stack.pop() {
            if !self.cut.insert(ty) {
                continue;
            }
            for element in inside_out(*ty) {
                if let Some(reached) = self.onward.remove(&element.id()) {
                    stack.extend(reached);
                }
            }
        }
    }

    /// Step 7: each type whose path is cut gets another one, or is hidden.
    pub(super) fn hide_unreachable(&mut self, engine: &mut Engine<'a>) {
        let mut cut: Vec<_> = std::mem::take(&mut self.cut).into_iter().collect();
        cut.sort_unstable_by_key(|ty| ty.id());
        engine.hide_unreachable_among(&cut);
        for ty in cut {
            self.record(engine, ty);
        }
    }

    fn record(&mut self, engine: &Engine<'a>, ty: Type<'a>) {
        if let Some(&Some(through)) = engine.verdicts.reached_through.get(ty.id().index()) {
            self.onward.entry(through).or_default().push(ty);
        }
    }
}
