//! Where a field takes a router, or why it cannot be had.

use rustc_hash::FxHashMap;

use super::Router;
use super::attempts::{Attempt, attempts};
use crate::fault::Obstacle;
use crate::graph::{
    ContextSelection, FieldId, Graph, PlaceId, Provided, Resolver, ResolverId, TypeId,
};
use crate::interner::SetId;
use crate::limits::Proof;
use crate::state::{Arrival, Route};

impl Router<'_, '_> {
    /// Adds where a field leads to `arrivals`, and returns whether it can be had at all. `label` is
    /// its label's value.
    pub(crate) fn select(
        &mut self,
        ty: TypeId,
        routes: &[Route],
        field: FieldId,
        label: bool,
        arrivals: &mut Vec<Arrival>,
    ) -> Proof<bool> {
        let graph = self.graph;
        let mut is_resolved = false;
        for at in routes.iter().filter_map(Route::arrival) {
            if let Some(provided) = provided_at(graph, at.place, ty, field) {
                is_resolved = true;
                arrivals.extend(self.arrival_after(ty, at, provided.returns)?);
            }
        }

        let is_leaf = graph.fields[field].returns.is_none();
        for attempt in attempts(graph, self.groups, routes, field) {
            // A leaf leads nowhere, so one way to it is enough.
            if is_resolved && is_leaf {
                break;
            }
            self.conditions.spend(1)?;
            if self.obstacle(attempt, label)?.is_none() {
                is_resolved = true;
                let returns = graph.resolvers[attempt.resolver].returns;
                arrivals.extend(self.arrival_after(ty, attempt.at, returns)?);
            }
        }
        let cost = if is_leaf && is_resolved {
            1
        } else {
            routes.len() + graph.fields[field].resolvers.len()
        };
        self.conditions.spend(cost)?;
        Ok(is_resolved)
    }

    /// Why [`select`](Self::select) failed, for each resolver of the field. `start` is one of the
    /// places before it.
    pub(crate) fn explain(
        &mut self,
        routes: &[Route],
        start: PlaceId,
        field: FieldId,
        label: bool,
    ) -> Proof<Vec<(ResolverId, Obstacle)>> {
        let graph = self.graph;
        let mut tried = FxHashMap::default();
        for attempt in attempts(graph, self.groups, routes, field) {
            tried.insert(attempt.resolver, attempt);
        }
        let mut obstacles = Vec::new();
        for &resolver in &graph.fields[field].resolvers {
            let obstacle = match tried.get(&resolver) {
                Some(&attempt) => self.obstacle(attempt, label)?,
                None => Some(self.why_no_jump(start, graph.resolvers[resolver].place)?),
            };
            if let Some(obstacle) = obstacle {
                obstacles.push((resolver, obstacle));
            }
        }
        Ok(obstacles)
    }

    /// What keeps a router from using a resolver that it has got to.
    fn obstacle(&mut self, attempt: Attempt, label: bool) -> Proof<Option<Obstacle>> {
        let resolver = &self.graph.resolvers[attempt.resolver];
        if is_switched_off(resolver, label) {
            return Ok(Some(Obstacle::Label));
        }
        if let Some(unset) = self.unset_context(resolver, attempt.at) {
            return Ok(Some(Obstacle::Context(unset)));
        }
        if !self
            .conditions
            .meets_requirement(attempt.resolver, attempt.at.place)?
        {
            return self.why_unmet(attempt).map(Some);
        }
        if resolver.requires.is_some() && !self.can_come_back(attempt) {
            return Ok(Some(Obstacle::NoKeyToReturn));
        }
        Ok(None)
    }

    /// A `@fromContext` argument needs an object earlier on the path that gives its value.
    fn unset_context(&self, resolver: &Resolver, at: Arrival) -> Option<ContextSelection> {
        let mut wanted = resolver.from_contexts.iter().copied();
        wanted.find(|&selection| !self.contexts.contains(at.contexts, selection))
    }

    /// The required fields are sent with a key: the one that the router came by, or one that the
    /// subgraph gave it.
    fn can_come_back(&self, attempt: Attempt) -> bool {
        let place = &self.graph.places[attempt.at.place];
        let came_by_key = attempt.has_jumped && !place.keys.is_empty();
        came_by_key || place.has_own_key
    }

    /// Where a router is after a field of `ty` that `returns` a place. `None` for a leaf.
    fn arrival_after(
        &mut self,
        ty: TypeId,
        at: Arrival,
        returns: Option<PlaceId>,
    ) -> Proof<Option<Arrival>> {
        let Some(place) = returns else {
            return Ok(None);
        };
        let contexts = self.contexts_after(ty, at)?;
        Ok(Some(Arrival { contexts, place }))
    }

    /// The nearest object that sets a context decides what can be had from it.
    fn contexts_after(&mut self, ty: TypeId, at: Arrival) -> Proof<SetId> {
        let mut contexts = at.contexts;
        for &wanted in &self.graph.types[ty].context_selections {
            let missing = self
                .conditions
                .first_missing(at.place, wanted.selection, None)?;
            contexts = self.contexts.with(contexts, wanted, missing.is_none());
        }
        Ok(contexts)
    }

    fn why_no_jump(&mut self, start: PlaceId, to: PlaceId) -> Proof<Obstacle> {
        let target = &self.graph.places[to];
        if target.keys.is_empty() {
            return Ok(Obstacle::NoKey);
        }
        let mut missing = Vec::new();
        for &key in &target.keys {
            if let Some(path) = self
                .conditions
                .first_missing(start, key, Some(target.subgraph))?
            {
                missing.push((key, path));
            }
        }
        if missing.is_empty() {
            return Ok(Obstacle::OtherInterfaceObject);
        }
        Ok(Obstacle::Keys(missing))
    }

    fn why_unmet(&mut self, attempt: Attempt) -> Proof<Obstacle> {
        if let Some(circle) = self.conditions.circles.get(&attempt.resolver) {
            return Ok(Obstacle::Circle(circle.to_vec()));
        }
        let selection = self.graph.resolvers[attempt.resolver]
            .requires
            .unwrap_or_default();
        let path = self
            .conditions
            .first_missing(attempt.at.place, selection, None)?;
        Ok(Obstacle::Requires(path.unwrap_or_default()))
    }
}

/// A field that an enclosing `@provides` selects needs no resolver and no jump.
fn provided_at<'g, 'a>(
    graph: &'g Graph<'a>,
    place: PlaceId,
    ty: TypeId,
    field: FieldId,
) -> Option<&'g Provided<'a>> {
    let mut all = graph.places[place].provided.iter();
    all.find(|provided| graph.field_ids.get(&(ty, provided.name)) == Some(&field))
}

/// A labelled `@override` gives a field to one subgraph while the label is on, and to the other
/// while it is off.
fn is_switched_off(resolver: &Resolver, label: bool) -> bool {
    resolver.label == Some(!label)
}
