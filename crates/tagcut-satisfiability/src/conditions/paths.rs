//! Whether a router can collect one path of a field set, step by step.

use super::Conditions;
use super::means::{Means, Position};
use crate::graph::{Graph, PlaceId, PlaceKind, Resolver, Step, TypeId};
use crate::interner::EMPTY;
use crate::limits::{DEEPEST, Proof, TooComplex};

impl<'a> Conditions<'_, 'a> {
    /// Collects a path from a place, with all the jumps that `means` allows.
    pub(super) fn collects_from(
        &mut self,
        place: PlaceId,
        path: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        if path.is_empty() {
            return Ok(true);
        }
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(TooComplex::Depth);
        }
        let is_collected = match means {
            // An interface or union is split into its objects first, and each of those jumps.
            Means::Avoiding(avoided) if self.graph.places[place].kind != PlaceKind::Abstract => {
                let reached = self.reach_avoiding(place, avoided)?;
                let at = Position {
                    place,
                    reached: &reached,
                    avoided,
                };
                self.collects(at, path, means)?
            }
            _ => {
                let at = Position {
                    place,
                    reached: &[],
                    avoided: EMPTY,
                };
                self.collects(at, path, means)?
            }
        };
        self.depth -= 1;
        Ok(is_collected)
    }

    /// Collects the rest of a path from what a field returns, which is `None` for a leaf.
    pub(super) fn collects_in(
        &mut self,
        returned: Option<PlaceId>,
        rest: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        match returned {
            Some(place) => self.collects_from(place, rest, means),
            None => Ok(rest.is_empty()),
        }
    }

    /// Collects a path whose first step may use only the jumps of `at`.
    pub(super) fn collects(
        &mut self,
        at: Position<'_>,
        path: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        self.spend(1)?;
        let Some((&step, rest)) = path.split_first() else {
            return Ok(true);
        };
        if self.collects_provided(at.place, step, rest, means)? {
            return Ok(true);
        }
        let graph = self.graph;
        let place = &graph.places[at.place];
        let is_collected = match (place.kind, step) {
            (PlaceKind::Abstract | PlaceKind::Object, Step::Typename) => true,
            // Its subgraph would give the name of the interface.
            (PlaceKind::InterfaceObject, Step::Typename) => false,
            (PlaceKind::Abstract, Step::On(_)) if !can_meet_each(graph, at.place, path) => false,
            (PlaceKind::Abstract, _) => self.collects_from_each_object(at.place, path, means)?,
            (PlaceKind::Object, Step::On(condition)) => {
                is_for_other_objects(graph, place.ty, condition)
                    || self.collects(at, rest, means)?
            }
            (PlaceKind::InterfaceObject, Step::On(condition)) => {
                holds_for_every_implementer(place.ty, condition)
                    && self.collects(at, rest, means)?
            }
            (_, Step::Field(name)) => match graph.field_ids.get(&(place.ty, name)) {
                Some(&field) => self.collects_field(at, field, rest, means)?,
                None => false,
            },
        };
        if is_collected || place.kind != PlaceKind::InterfaceObject {
            return Ok(is_collected);
        }
        self.collects_from_the_real_interface(at, path, means)
    }

    /// What an enclosing `@provides` selects is at hand, though the subgraph has it as external.
    fn collects_provided(
        &mut self,
        place: PlaceId,
        step: Step<'a>,
        rest: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        for provided in &self.graph.places[place].provided {
            if Step::Field(provided.name) == step {
                return self.collects_in(provided.returns, rest, means);
            }
        }
        Ok(false)
    }

    /// What an interface object cannot give, such as its type, may be had where the interface is a
    /// real one.
    fn collects_from_the_real_interface(
        &mut self,
        at: Position<'_>,
        path: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        for interface in self.interfaces_in(at.reached) {
            let subgraph = self.graph.places[interface].subgraph;
            if !self.avoided.contains(at.avoided, subgraph)
                && self.collects_from(interface, path, means)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The value of an interface or union may be any of its objects, so each must give the path.
    fn collects_from_each_object(
        &mut self,
        place: PlaceId,
        path: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        let graph = self.graph;
        let is_direct = is_at_hand_on_each_object(graph, place, path);
        for &(ty, object) in &graph.places[place].objects {
            if is_direct
                && let Some(resolver) = resolver_at_hand(graph, ty, object, path)
                && self.collects_in(resolver.returns, &path[1..], means)?
            {
                continue;
            }
            if !self.collects_from(object, path, means)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Of type conditions that stand directly inside each other, Apollo holds each to the interface or
/// union around them all.
fn can_meet_each(graph: &Graph<'_>, place: PlaceId, path: &[Step<'_>]) -> bool {
    for &step in path {
        match step {
            Step::On(condition) if graph.can_meet(place, condition) => {}
            Step::On(_) => return false,
            Step::Field(_) | Step::Typename => break,
        }
    }
    true
}

/// A type condition that an object does not meet asks nothing of it.
fn is_for_other_objects(graph: &Graph<'_>, object: TypeId, condition: TypeId) -> bool {
    !graph.is_of_type(object, condition)
}

/// An interface object cannot tell which type it has, so it can decide no condition but its own
/// interface.
fn holds_for_every_implementer(interface: TypeId, condition: TypeId) -> bool {
    condition == interface
}

/// An interface's field is fetched as it is if each object has it at hand, whatever its label.
fn is_at_hand_on_each_object(graph: &Graph<'_>, place: PlaceId, path: &[Step<'_>]) -> bool {
    let mut objects = graph.places[place].objects.iter();
    objects.all(|&(ty, object)| resolver_at_hand(graph, ty, object, path).is_some())
}

/// An object's own resolver for the field that a path starts with, if that needs nothing first.
fn resolver_at_hand<'g>(
    graph: &'g Graph<'_>,
    ty: TypeId,
    object: PlaceId,
    path: &[Step<'_>],
) -> Option<&'g Resolver> {
    let Some(&Step::Field(name)) = path.first() else {
        return None;
    };
    let field = *graph.field_ids.get(&(ty, name))?;
    let resolver = &graph.resolvers[graph.resolver_at(field, object)?];
    (!resolver.needs_other_fields()).then_some(resolver)
}
