//! Step 7: hides the types that a walk from the roots does not reach.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{Element, ElementId, ElementKind, OperationKind, Type, TypeKind};

use super::{Cause, Engine};
use crate::Unreachable;
use crate::index::{Class, Step};

/// A breadth-first walk, so that the recorded paths are short.
struct Walk<'e, 'a> {
    engine: &'e Engine<'a>,
    is_strict: bool,
    reached_through: Vec<Option<ElementId>>,
    /// The interfaces that a field has been seen to return.
    returned: FxHashSet<Type<'a>>,
    /// When only some types are walked again, those of them that implement each interface.
    doubtful_implementers: Option<FxHashMap<Type<'a>, Vec<Type<'a>>>>,
    queue: Vec<ElementId>,
    /// How much of the queue has been visited.
    visited: usize,
}

impl<'a> Engine<'a> {
    pub(super) fn hide_unreachable(&mut self) {
        let mut walk = Walk::new(self, vec![None; self.schema.definitions().len() + 1]);
        walk.queue.reserve(walk.reached_through.len());
        walk.start_everywhere();
        self.verdicts.reached_through = walk.reached_through;
        self.hide_unreached(self.schema.types());
    }

    /// Redoes the walk for just the types whose recorded path has been cut.
    pub(super) fn hide_unreachable_among(&mut self, doubtful: &[Type<'a>]) {
        let mut reached_through = std::mem::take(&mut self.verdicts.reached_through);
        doubtful
            .iter()
            .for_each(|ty| reached_through[ty.id().index()] = None);
        let mut walk = Walk::new(self, reached_through);
        let mut implementers = FxHashMap::<_, Vec<_>>::default();
        for &object in doubtful
            .iter()
            .filter(|ty| walk.is_strict && ty.kind() == TypeKind::Object)
        {
            object
                .interfaces()
                .for_each(|interface| implementers.entry(interface).or_default().push(object));
        }
        let interfaces: Vec<_> = implementers
            .keys()
            .copied()
            .filter(|&interface| self.shows(interface))
            .collect();
        walk.doubtful_implementers = Some(implementers);
        walk.start_at_roots();
        interfaces
            .into_iter()
            .for_each(|interface| walk.follow_a_referrer_of(interface));
        doubtful
            .iter()
            .filter(|&&ty| self.shows(ty))
            .for_each(|&ty| walk.find_another_way_to(ty));
        walk.drain();
        self.verdicts.reached_through = walk.reached_through;
        self.hide_unreached(doubtful.iter().copied());
    }

    fn hide_unreached(&mut self, types: impl Iterator<Item = Type<'a>>) {
        for ty in types {
            match (
                self.verdicts.reached_through[ty.id().index()],
                self.index.class(ty),
            ) {
                (Some(_), _) | (_, Class::BuiltIn) => {}
                (_, Class::Linked) => self.hide(*ty, Cause::Unused),
                _ => self.hide(*ty, Cause::Unreachable),
            }
        }
    }
}

impl<'e, 'a> Walk<'e, 'a> {
    fn new(engine: &'e Engine<'a>, reached_through: Vec<Option<ElementId>>) -> Self {
        let is_strict = engine.filter.unreachable == Unreachable::HideStrictly;
        Self {
            engine,
            is_strict,
            reached_through,
            returned: FxHashSet::default(),
            doubtful_implementers: None,
            queue: Vec::new(),
            visited: 0,
        }
    }

    fn start_everywhere(&mut self) {
        let (engine, schema) = (self.engine, self.engine.schema);
        self.start_at_roots();
        self.drain();
        // The other starting points come second, so that a path from a root is recorded wherever there is one.
        for definition in schema
            .definitions()
            .filter(|&definition| engine.shows(definition))
        {
            match definition.as_type() {
                Some(ty) if self.reached_through[ty.id().index()].is_some() => {}
                Some(ty) => self.start_if_included(ty),
                None => definition
                    .members()
                    .for_each(|argument| self.follow(argument)),
            }
        }
        self.drain();
    }

    fn start_at_roots(&mut self) {
        let schema = self.engine.schema;
        OperationKind::ALL
            .iter()
            .filter_map(|&kind| schema.root(kind))
            .for_each(|root| self.reach(root, *root));
    }

    fn start_if_included(&mut self, ty: Type<'a>) {
        let engine = self.engine;
        let is_included = engine.verdicts.marks(ty).is_included_itself()
            && engine.index.class(ty) != Class::Linked;
        if is_included || engine.index.entities.binary_search(&ty.into()).is_ok() {
            self.reach(ty, *ty);
        }
    }

    /// Takes each kind of step that leads to `ty` once more, from something that is still reached.
    fn find_another_way_to(&mut self, ty: Type<'a>) {
        self.start_if_included(ty);
        self.follow_a_referrer_of(ty);
        let has_steps_back = !self.is_strict && ty.kind() != TypeKind::Interface;
        let mut neighbours = ty.mentioned_by().chain(
            ty.mentions()
                .take_while(|_| has_steps_back)
                .map(|it| it.ty()),
        );
        if let Some(neighbour) = neighbours.find(|neighbour| self.is_reached(**neighbour)) {
            self.reach(ty, *neighbour);
        }
    }

    fn follow_a_referrer_of(&mut self, ty: Type<'a>) {
        let engine = self.engine;
        let mut referrers = engine
            .index
            .referrers
            .get(ty.id().index())
            .iter()
            .map(|&id| engine.schema.element(id));
        if let Some(referrer) = referrers.find(|&referrer| self.is_reached(referrer)) {
            self.follow(referrer);
        }
    }

    fn is_reached(&self, element: Element<'a>) -> bool {
        let definition = element.definition();
        self.engine.shows(element)
            && (definition.kind() == ElementKind::Directive
                || self.reached_through[definition.id().index()].is_some())
    }

    fn drain(&mut self) {
        let schema = self.engine.schema;
        let steps = self.engine.index.steps(schema);
        while let Some(&ty) = self.queue.get(self.visited) {
            self.visited += 1;
            for &step in steps.onward.get(ty.index()) {
                if self.is_strict && step.through != ty {
                    self.follow(schema.element(step.through));
                } else {
                    self.take(step);
                }
            }
            if !self.is_strict {
                steps
                    .back
                    .get(ty.index())
                    .iter()
                    .for_each(|&step| self.take(step));
            }
        }
    }

    #[inline]
    fn follow(&mut self, member: Element<'a>) {
        let Some(ty) = member.named_type().filter(|_| self.engine.shows(member)) else {
            return;
        };
        self.reach(ty, member);
        if self.is_strict
            && ty.kind() == TypeKind::Interface
            && self.engine.shows(ty)
            && self.returned.insert(ty)
        {
            let objects = match &mut self.doubtful_implementers {
                Some(implementers) => implementers.remove(&ty).unwrap_or_default(),
                None => ty.possible_types().collect(),
            };
            objects
                .into_iter()
                .for_each(|object| self.reach(object, member));
        }
    }

    #[inline]
    fn reach(&mut self, ty: Type<'a>, through: Element<'a>) {
        self.take(Step {
            to: ty.into(),
            through: through.id(),
        });
    }

    #[inline]
    fn take(&mut self, Step { to, through }: Step) {
        let slot = &mut self.reached_through[to.index()];
        if slot.is_none() && self.engine.shows(to) && self.engine.shows(through) {
            *slot = Some(through);
            self.queue.push(to);
        }
    }
}
