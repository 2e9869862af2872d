//! `--cascade`: hides more until no conflict is left that hiding can resolve.
//!
//! The rules define it in rounds that redo whole steps. These are the same rounds, but each looks
//! only at what has been hidden since the one before, so the work is linear however many rounds
//! there are.

use std::iter::Peekable;

use rustc_hash::FxHashMap;
use tagcut_schema::{Element, ElementId, ElementKind, Type, TypeKind};

use super::Engine;
use super::paths::Paths;
use super::verdicts::{Cause, Conflict, ConflictKind};
use crate::Unreachable;
use crate::index::implementations;

type Supports<'a> = Box<dyn Iterator<Item = Element<'a>> + 'a>;

struct Cascade<'e, 'a> {
    engine: &'e mut Engine<'a>,
    /// How much of the engine's log has been searched for conflicts, and how much masked after.
    searched: usize,
    masked: usize,
    /// Hidden fields and arguments whose interface conflicts are yet to be resolved.
    awaiting_interfaces: Vec<Element<'a>>,
    /// Per element, the things that keep it visible, less those known to be gone.
    supports: FxHashMap<ElementId, Peekable<Supports<'a>>>,
    paths: Paths<'a>,
}

impl<'a> Engine<'a> {
    pub(super) fn cascade(&mut self) {
        let hidden: Vec<_> = self
            .schema
            .elements()
            .filter(|&element| !self.shows(element))
            .map(Element::id)
            .collect();
        let already_hidden = hidden.len();
        self.log = Some(hidden);
        let paths = Paths::new(self);
        let mut cascade = Cascade {
            engine: self,
            searched: 0,
            masked: 0,
            awaiting_interfaces: Vec::new(),
            supports: FxHashMap::default(),
            paths,
        };
        cascade.run();
        self.hide_what_nothing_needs();
        self.verdicts.cascaded = self
            .log
            .take()
            .unwrap_or_default()
            .split_off(already_hidden);
    }

    /// The element at a position in the log.
    fn logged(&self, position: usize) -> Option<Element<'a>> {
        let id = *self.log.as_ref()?.get(position)?;
        Some(self.schema.element(id))
    }
}

impl<'a> Cascade<'_, 'a> {
    fn run(&mut self) {
        while self.resolve_direct_conflicts() || self.resolve_interface_conflicts() {
            self.mask();
            // Unless the walk is strict, what is unreachable can affect the rest only as
            // `may_be_moot` says.
            if self.engine.filter.unreachable == Unreachable::HideStrictly {
                self.paths.hide_unreachable(self.engine);
            }
        }
    }

    /// Returns whether anything was hidden.
    fn resolve_direct_conflicts(&mut self) -> bool {
        let mut conflicts = Vec::new();
        let mut emptier_inputs = Vec::new();
        while let Some(hidden) = self.engine.logged(self.searched) {
            self.searched += 1;
            self.engine.direct_conflicts(hidden, &mut conflicts);
            emptier_inputs.extend(self.engine.input_that_lost_a_choice(hidden));
            if matches!(hidden.kind(), ElementKind::Field | ElementKind::Argument) {
                self.awaiting_interfaces.push(hidden);
            }
        }
        self.engine
            .uninhabitable_inputs(emptier_inputs, &mut conflicts);
        self.resolve(conflicts)
    }

    fn resolve_interface_conflicts(&mut self) -> bool {
        let mut conflicts = self.interface_conflicts();
        if conflicts.iter().any(|conflict| self.may_be_moot(conflict)) {
            self.paths.hide_unreachable(self.engine);
            conflicts = self.interface_conflicts();
        }
        self.awaiting_interfaces.clear();
        self.resolve(conflicts)
    }

    fn interface_conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for &hidden in &self.awaiting_interfaces {
            self.engine.interface_conflicts(hidden, &mut conflicts);
        }
        conflicts
    }

    /// An interface reaches its objects, but not the interfaces that implement it. So one of those
    /// may be unreachable by now, and then it must not cost its interface a field.
    fn may_be_moot(&self, conflict: &Conflict) -> bool {
        let on_implementer = if conflict.kind == ConflictKind::Implemented {
            Some(conflict.hidden)
        } else {
            conflict.visible
        };
        let Some(member) = on_implementer else {
            return false;
        };
        let implementer = self.engine.schema.element(member).definition().as_type();
        implementer.is_some_and(|ty| ty.kind() == TypeKind::Interface && self.paths.is_cut(ty))
    }

    fn resolve(&mut self, conflicts: Vec<Conflict>) -> bool {
        let mut hid_any = false;
        for conflict in conflicts {
            let Some(repair) = conflict.repair.filter(|&repair| self.engine.shows(repair)) else {
                continue;
            };
            self.engine
                .hide(self.engine.schema.element(repair), Cause::Cascade);
            self.engine.verdicts.resolved.insert(repair, conflict);
            hid_any = true;
        }
        hid_any
    }

    /// Steps 3, 5 and 6, around what has been hidden since they last ran.
    fn mask(&mut self) {
        while let Some(hidden) = self.engine.logged(self.masked) {
            self.masked += 1;
            self.paths.cut_at(hidden);
            if let Some(object) = hidden.as_type()
                && object.kind() == TypeKind::Object
            {
                for union in object.mentioned_by() {
                    let members = union.possible_types().map(Element::from);
                    self.hide_if_unsupported(*union, Cause::Emptied, members);
                }
            }
            if let Some(owner) = hidden.parent().and_then(Element::as_type) {
                self.mask_around_member(hidden, owner);
            }
        }
    }

    fn mask_around_member(&mut self, member: Element<'a>, owner: Type<'a>) {
        self.hide_if_unsupported(*owner, Cause::Emptied, owner.members());
        if owner.kind() != TypeKind::Object {
            return;
        }
        for field in self.engine.index.implemented_by(member) {
            self.hide_if_unsupported(field, Cause::NoImplementer, implementations(field));
        }
    }

    /// Hides an element once all of `supports` are hidden. Each is passed over only once, however
    /// often this is called.
    fn hide_if_unsupported(
        &mut self,
        element: Element<'a>,
        cause: Cause,
        supports: impl Iterator<Item = Element<'a>> + 'a,
    ) {
        if !self.engine.shows(element) {
            return;
        }
        let left = self
            .supports
            .entry(element.id())
            .or_insert_with(|| (Box::new(supports) as Supports<'a>).peekable());
        while let Some(&support) = left.peek()
            && !self.engine.shows(support)
        {
            left.next();
        }
        if left.peek().is_none() {
            self.engine.hide_if_possible(element, cause);
        }
    }
}
