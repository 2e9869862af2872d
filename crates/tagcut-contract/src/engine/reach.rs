//! Step 7: hides the types that a walk from the roots does not reach.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{Element, ElementId, ElementKind, OperationKind, Type, TypeKind};

use super::Engine;
use super::verdicts::Cause;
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
        for ty in doubtful {
            reached_through[ty.id().index()] = None;
        }
        let mut walk = Walk::new(self, reached_through);
        let implementers = if walk.is_strict {
            objects_by_interface(doubtful)
        } else {
            FxHashMap::default()
        };
        let interfaces: Vec<_> = implementers.keys().copied().collect();
        walk.doubtful_implementers = Some(implementers);
        walk.start_at_roots();
        for interface in interfaces {
            if self.shows(interface) {
                walk.follow_a_referrer_of(interface);
            }
        }
        for &ty in doubtful {
            if self.shows(ty) {
                walk.find_another_way_to(ty);
            }
        }
        walk.drain();
        self.verdicts.reached_through = walk.reached_through;
        self.hide_unreached(doubtful.iter().copied());
    }

    fn hide_unreached(&mut self, types: impl Iterator<Item = Type<'a>>) {
        for ty in types {
            if self.verdicts.reached_through[ty.id().index()].is_some() {
                continue;
            }
            match self.index.class(ty) {
                Class::BuiltIn => {}
                Class::Linked => self.hide(*ty, Cause::Unused),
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
        self.start_at_roots();
        self.drain();
        // The other starting points come second, so that a path from a root is recorded wherever
        // there is one.
        for definition in self.engine.schema.definitions() {
            if !self.engine.shows(definition) {
                continue;
            }
            match definition.as_type() {
                Some(ty) if self.reached_through[ty.id().index()].is_some() => {}
                Some(ty) => self.start_if_included(ty),
                None => {
                    for argument in definition.members() {
                        self.follow(argument);
                    }
                }
            }
        }
        self.drain();
    }

    fn start_at_roots(&mut self) {
        for &kind in OperationKind::ALL {
            if let Some(root) = self.engine.schema.root(kind) {
                self.reach(root, *root);
            }
        }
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
        for neighbour in ty.mentioned_by() {
            if self.is_reached(*neighbour) {
                return self.reach(ty, *neighbour);
            }
        }
        let has_steps_back = !self.is_strict && ty.kind() != TypeKind::Interface;
        if !has_steps_back {
            return;
        }
        for mention in ty.mentions() {
            if self.is_reached(*mention.ty()) {
                return self.reach(ty, *mention.ty());
            }
        }
    }

    fn follow_a_referrer_of(&mut self, ty: Type<'a>) {
        let engine = self.engine;
        for &id in engine.index.referrers_of(ty) {
            let referrer = engine.schema.element(id);
            if self.is_reached(referrer) {
                return self.follow(referrer);
            }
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
                for &step in steps.back.get(ty.index()) {
                    self.take(step);
                }
            }
        }
    }

    #[inline]
    fn follow(&mut self, member: Element<'a>) {
        let Some(ty) = member.named_type() else {
            return;
        };
        if !self.engine.shows(member) {
            return;
        }
        self.reach(ty, member);
        // In the strict walk, an interface reaches its objects only once a field returns it.
        let leads_to_objects =
            self.is_strict && ty.kind() == TypeKind::Interface && self.engine.shows(ty);
        if leads_to_objects && self.returned.insert(ty) {
            let objects = match &mut self.doubtful_implementers {
                Some(implementers) => implementers.remove(&ty).unwrap_or_default(),
                None => ty.possible_types().collect(),
            };
            for object in objects {
                self.reach(object, member);
            }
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

fn objects_by_interface<'a>(types: &[Type<'a>]) -> FxHashMap<Type<'a>, Vec<Type<'a>>> {
    let mut objects = FxHashMap::<_, Vec<_>>::default();
    for &ty in types {
        if ty.kind() == TypeKind::Object {
            for interface in ty.interfaces() {
                objects.entry(interface).or_default().push(ty);
            }
        }
    }
    objects
}
