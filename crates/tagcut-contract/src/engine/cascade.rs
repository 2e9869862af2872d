//! `--cascade`: hides more until no conflict is left that hiding can resolve.
//!
//! The rules define it in rounds that redo whole steps. Here each hidden element is looked at once, from a worklist.
//! The result is the same, since hiding never takes a conflict's cause away, except in one place: an implementer that
//! is unreachable by then must not cost its interface a field. So step 7 is redone just when that may be so.

use std::iter::Peekable;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{Element, ElementId, ElementKind, Type, TypeKind};

use super::masking::implementations;
use super::{Cause, Conflict, ConflictKind, Engine};
use crate::Unreachable;

struct Cascade<'e, 'a> {
    engine: &'e mut Engine<'a>,
    /// How much of the engine's log has been looked at.
    processed: usize,
    /// Hidden fields and arguments whose interface conflicts are yet to be resolved.
    awaiting_interfaces: Vec<Element<'a>>,
    emptier_inputs: Vec<Type<'a>>,
    /// Per element, the things that keep it visible, less those known to be gone.
    supports: FxHashMap<ElementId, Peekable<Box<dyn Iterator<Item = Element<'a>> + 'a>>>,
    /// The last walk's tree, from each element to the types that were reached through it.
    reached: FxHashMap<ElementId, Vec<Element<'a>>>,
    /// Types whose recorded path has been cut since the last walk.
    doubtful: FxHashSet<Element<'a>>,
}

impl Engine<'_> {
    pub(super) fn cascade(&mut self) {
        let hidden: Vec<_> = self.schema.elements().filter(|&it| !self.shows(it)).map(Element::id).collect();
        let already_hidden = hidden.len();
        self.log = Some(hidden);
        let mut cascade = Cascade {
            engine: self,
            processed: 0,
            awaiting_interfaces: Vec::new(),
            emptier_inputs: Vec::new(),
            supports: FxHashMap::default(),
            reached: FxHashMap::default(),
            doubtful: FxHashSet::default(),
        };
        cascade.note_walk();
        cascade.run();
        self.hide_what_nothing_needs();
        self.outcome.cascaded = self.log.take().unwrap_or_default().split_off(already_hidden);
    }
}

impl<'a> Cascade<'_, 'a> {
    fn run(&mut self) {
        let mut conflicts = Vec::new();
        loop {
            while let Some(&id) = self.engine.log.as_ref().and_then(|log| log.get(self.processed)) {
                self.processed += 1;
                self.follow_up(self.engine.schema.element(id), &mut conflicts);
            }
            self.engine.uninhabitable_inputs(std::mem::take(&mut self.emptier_inputs), &mut conflicts);
            if self.resolve(&mut conflicts) {
                continue;
            }
            self.awaiting_interfaces.iter().for_each(|&hidden| self.engine.interface_conflicts(hidden, &mut conflicts));
            if conflicts.iter().any(|conflict| self.may_be_moot(conflict)) {
                conflicts.clear();
                self.engine.hide_unreachable();
                self.note_walk();
                continue;
            }
            self.awaiting_interfaces.clear();
            if !self.resolve(&mut conflicts) {
                return;
            }
        }
    }

    /// Hides what each conflict calls for. Returns whether that was anything.
    fn resolve(&mut self, conflicts: &mut Vec<Conflict>) -> bool {
        let mut hid_any = false;
        for conflict in conflicts.drain(..) {
            let Some(repair) = conflict.repair.filter(|&repair| self.engine.shows(repair)) else { continue };
            self.engine.hide(self.engine.schema.element(repair), Cause::Cascade);
            self.engine.outcome.resolved.insert(repair, conflict);
            hid_any = true;
        }
        hid_any
    }

    /// Does for one hidden element what the first kinds of conflict and steps 3, 5 and 6 would.
    fn follow_up(&mut self, hidden: Element<'a>, conflicts: &mut Vec<Conflict>) {
        self.engine.direct_conflicts(hidden, conflicts);
        self.resolve(conflicts);
        self.emptier_inputs.extend(self.engine.input_that_lost_a_choice(hidden));
        self.doubt_paths_through(hidden);
        if matches!(hidden.kind(), ElementKind::Field | ElementKind::Argument) {
            self.awaiting_interfaces.push(hidden);
        }
        if let Some(object) = hidden.as_type().filter(|ty| ty.kind() == TypeKind::Object) {
            for union in object.mentioned_by() {
                self.hide_if_unsupported(*union, Cause::Emptied, union.possible_types().map(Element::from));
            }
        }
        let Some(owner) = hidden.parent().and_then(Element::as_type) else { return };
        self.hide_if_unsupported(*owner, Cause::Emptied, owner.members());
        for interface in owner.interfaces().filter(|_| owner.kind() == TypeKind::Object) {
            let Some(field) = interface.member_by_id(hidden.name_id()) else { continue };
            self.hide_if_unsupported(field, Cause::NoImplementer, implementations(interface, field));
        }
    }

    /// Hides an element once all of `supports` are hidden. Each is passed over only once, however often this is called.
    fn hide_if_unsupported(
        &mut self,
        element: Element<'a>,
        cause: Cause,
        supports: impl Iterator<Item = Element<'a>> + 'a,
    ) {
        if !self.engine.shows(element) {
            return;
        }
        let boxed = || -> Box<dyn Iterator<Item = Element<'a>>> { Box::new(supports) };
        let left = self.supports.entry(element.id()).or_insert_with(|| boxed().peekable());
        while left.next_if(|&support| !self.engine.shows(support)).is_some() {}
        if left.peek().is_none() {
            self.engine.hide_if_possible(element, cause);
        }
    }

    /// Whether step 7 may take away the implementer in an interface conflict and leave its interface.
    fn may_be_moot(&self, conflict: &Conflict) -> bool {
        let on_implementer =
            if conflict.kind == ConflictKind::Implemented { Some(conflict.hidden) } else { conflict.visible };
        let implementer = on_implementer.and_then(|id| self.engine.schema.element(id).definition().as_type());
        implementer.is_some_and(|ty| {
            // Unless the walk is strict, an interface reaches all its objects.
            let follows_interface =
                ty.kind() == TypeKind::Object && self.engine.filter.unreachable == Unreachable::Hide;
            !follows_interface && self.doubtful.contains(&*ty)
        })
    }

    fn note_walk(&mut self) {
        self.doubtful.clear();
        self.reached.clear();
        for (ty, through) in self.engine.schema.elements().zip(&self.engine.outcome.reached_through) {
            through.iter().for_each(|&through| self.reached.entry(through).or_default().push(ty));
        }
    }

    fn doubt_paths_through(&mut self, hidden: Element<'a>) {
        let mut stack = self.reached.remove(&hidden.id()).unwrap_or_default();
        while let Some(ty) = stack.pop() {
            if self.doubtful.insert(ty) {
                let inside = ty.members().flat_map(|member| member.members().chain([member]));
                stack.extend(inside.chain([ty]).filter_map(|element| self.reached.remove(&element.id())).flatten());
            }
        }
    }
}
