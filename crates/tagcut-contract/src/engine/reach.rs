//! Step 7: hides the types that a walk from the roots does not reach.

use tagcut_schema::{Element, ElementId, ElementKind, OperationKind, Type, TypeKind};

use super::{Cause, Engine};
use crate::Unreachable;
use crate::index::Class;

/// A breadth-first walk, so that the recorded paths are short.
struct Walk<'e, 'a> {
    engine: &'e Engine<'a>,
    is_strict: bool,
    reached_through: Vec<Option<ElementId>>,
    /// Per interface, whether a field that returns it has been seen.
    is_returned: Vec<bool>,
    queue: Vec<Type<'a>>,
}

impl<'a> Engine<'a> {
    pub(super) fn hide_unreachable(&mut self) {
        let reached_through = Walk::new(self).run();
        for ty in self.schema.types().filter(|ty| reached_through[ty.id().index()].is_none()) {
            match self.index.class(ty) {
                Class::BuiltIn => {}
                Class::Linked => self.hide(*ty, Cause::Unused),
                _ => self.hide(*ty, Cause::Unreachable),
            }
        }
        self.outcome.reached_through = reached_through;
    }
}

impl<'e, 'a> Walk<'e, 'a> {
    fn new(engine: &'e Engine<'a>) -> Self {
        let count = engine.schema.definitions().len() + 1;
        Self {
            engine,
            is_strict: engine.filter.unreachable == Unreachable::HideStrictly,
            reached_through: vec![None; count],
            is_returned: vec![false; count],
            queue: Vec::with_capacity(count),
        }
    }

    fn run(mut self) -> Vec<Option<ElementId>> {
        let (engine, schema) = (self.engine, self.engine.schema);
        OperationKind::ALL.iter().filter_map(|&kind| schema.root(kind)).for_each(|root| self.reach(root, *root));
        let mut visited = self.drain(0);
        // The other starting points come second, so that a path from a root is recorded wherever there is one.
        for definition in schema.definitions().filter(|&definition| engine.shows(definition)) {
            match definition.as_type() {
                Some(ty) if engine.outcome.marks[ty.id().index()].is_included_itself() => {
                    if engine.index.class(ty) != Class::Linked {
                        self.reach(ty, definition);
                    }
                }
                Some(_) => {}
                None => definition.members().for_each(|argument| self.follow(argument)),
            }
            visited = self.drain(visited);
        }
        self.reached_through
    }

    /// Visits the queue from `next` on, and returns its length.
    fn drain(&mut self, mut next: usize) -> usize {
        while let Some(&ty) = self.queue.get(next) {
            next += 1;
            if ty.kind() != TypeKind::Enum {
                for member in ty.members() {
                    self.follow(member);
                    member.members().for_each(|argument| self.follow(argument));
                }
            }
            ty.mentions().for_each(|mention| self.reach(mention.ty(), *ty));
            if !self.is_strict {
                let onward = ty.mentioned_by().filter(|other| other.kind() != TypeKind::Interface);
                onward.for_each(|other| self.reach(other, *ty));
            }
        }
        next
    }

    #[inline]
    fn follow(&mut self, member: Element<'a>) {
        let Some(ty) = member.named_type().filter(|_| self.engine.shows(member)) else { return };
        self.reach(ty, member);
        if self.is_strict
            && ty.kind() == TypeKind::Interface
            && member.kind() != ElementKind::Argument
            && self.engine.shows(ty)
            && !std::mem::replace(&mut self.is_returned[ty.id().index()], true)
        {
            ty.possible_types().for_each(|object| self.reach(object, member));
        }
    }

    #[inline]
    fn reach(&mut self, ty: Type<'a>, through: Element<'a>) {
        let slot = &mut self.reached_through[ty.id().index()];
        if slot.is_none() && self.engine.shows(ty) {
            *slot = Some(through.id());
            self.queue.push(ty);
        }
    }
}
