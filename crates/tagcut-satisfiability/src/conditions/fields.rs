//! Which subgraph can give one field of a key or a `@requires`.

use super::Conditions;
use super::means::{Means, Position, Requirement};
use crate::graph::{
    FieldId, Graph, Place, PlaceId, Resolver, ResolverId, SelectionId, Step, TypeId,
};
use crate::interner::EMPTY;
use crate::limits::Proof;

impl<'a> Conditions<'_, 'a> {
    /// Whether some resolver gives a field, and then the `rest` of its path: the one where the
    /// router is, or one that it can jump to.
    pub(super) fn collects_field(
        &mut self,
        at: Position<'_>,
        field: FieldId,
        rest: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        let graph = self.graph;
        if let Some(own) = graph.resolver_at(field, at.place)
            && can_be_used_in_place(&graph.resolvers[own], &graph.places[at.place])
            && self.collects_through(own, at.place, rest, means)?
        {
            return Ok(true);
        }
        if at.reached.is_empty() {
            return Ok(false);
        }

        let is_a_leaf_outside_any_key = at.avoided == EMPTY && rest.is_empty();
        for &id in &graph.fields[field].resolvers {
            self.spend(1)?;
            let resolver = &graph.resolvers[id];
            let target = resolver.place;
            if !self.can_jump(at, target)
                || !can_be_used_after_a_jump(resolver, &graph.places[target])
            {
                continue;
            }
            if is_a_leaf_outside_any_key
                && self.is_in_the_entering_key(at.place, target, field, means)?
            {
                continue;
            }
            if self.collects_through(id, target, rest, means)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A jump leads to another subgraph, and not to one that the field is wanted to get into.
    fn can_jump(&self, at: Position<'_>, target: PlaceId) -> bool {
        let subgraph = self.graph.places[target].subgraph;
        subgraph != self.graph.places[at.place].subgraph
            && !self.avoided.contains(at.avoided, subgraph)
            && self.groups.is_among(target, at.reached)
    }

    /// Apollo's planner enters a subgraph by the first key that it can collect, and does not fetch
    /// that key's own fields there.
    fn is_in_the_entering_key(
        &mut self,
        start: PlaceId,
        target: PlaceId,
        field: FieldId,
        means: Means,
    ) -> Proof<bool> {
        if matches!(means, Means::Plain) {
            return Ok(false);
        }
        let graph = self.graph;
        let ty = graph.places[start].ty;
        let target = &graph.places[target];
        if !target
            .keys
            .iter()
            .any(|&key| has_leaf(graph, key, ty, field))
        {
            return Ok(false);
        }
        for &key in &target.keys {
            if self.is_being_collected(key) {
                continue;
            }
            if self
                .first_missing(start, key, Some(target.subgraph))?
                .is_none()
            {
                return Ok(has_leaf(graph, key, ty, field));
            }
        }
        Ok(false)
    }

    /// The very fields that a `@requires` is waiting for are never tried as a key to get them.
    fn is_being_collected(&self, key: SelectionId) -> bool {
        let Some(innermost) = self.waiting.last() else {
            return false;
        };
        self.graph.resolvers[innermost.resolver].requires == Some(key)
    }

    /// Whether one resolver can be used, and what it returns gives the `rest` of the path.
    fn collects_through(
        &mut self,
        id: ResolverId,
        place: PlaceId,
        rest: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        let resolver = &self.graph.resolvers[id];
        if depends_on_the_query(resolver) {
            return Ok(false);
        }
        let has_its_requirement = match means {
            Means::Plain => resolver.requires.is_none(),
            Means::Avoiding(avoided) => self.meets(Requirement {
                resolver: id,
                place,
                avoided,
            })?,
        };
        Ok(has_its_requirement && self.collects_in(resolver.returns, rest, means)?)
    }
}

/// A router leaves a subgraph to get what a field requires. To come back to the same object, it
/// needs a key that this subgraph gave it.
fn can_be_used_in_place(resolver: &Resolver, place: &Place<'_>) -> bool {
    resolver.requires.is_none() || place.has_own_key
}

/// The key of the jump serves for that too. A root type is jumped to without one.
fn can_be_used_after_a_jump(resolver: &Resolver, place: &Place<'_>) -> bool {
    resolver.requires.is_none() || place.has_own_key || !place.keys.is_empty()
}

/// A router plans these fetches without knowing a label's value, or what is around the entity.
fn depends_on_the_query(resolver: &Resolver) -> bool {
    resolver.label.is_some() || !resolver.from_contexts.is_empty()
}

/// Whether a key selects a field of the entity `ty` itself, with nothing inside it.
fn has_leaf(graph: &Graph<'_>, key: SelectionId, ty: TypeId, field: FieldId) -> bool {
    for path in &graph.selections[key].paths {
        if let [Step::Field(name)] = path[..]
            && graph.field_ids.get(&(ty, name)) == Some(&field)
        {
            return true;
        }
    }
    false
}
