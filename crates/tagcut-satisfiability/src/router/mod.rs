//! Where a field or a type condition takes a router from a state.

mod attempts;
mod fields;
mod narrowing;

use crate::conditions::Conditions;
use crate::graph::{ContextSelection, FieldId, Graph, PlaceId, ResolverId, TypeId};
use crate::groups::{GroupId, Groups};
use crate::interner::Sets;
use crate::limits::Proof;
use crate::state::{Arrival, Route, Target};

pub(crate) struct Router<'g, 'a> {
    pub graph: &'g Graph<'a>,
    groups: &'g Groups,
    pub conditions: Conditions<'g, 'a>,
    pub contexts: Sets<ContextSelection>,
    /// Per place of an object type that several subgraphs have, the fields that it resolves.
    resolved_at: Vec<Vec<Resolved>>,
}

#[derive(Clone)]
struct Resolved {
    field: FieldId,
    resolver: ResolverId,
}

impl<'g, 'a> Router<'g, 'a> {
    pub(crate) fn new(graph: &'g Graph<'a>, groups: &'g Groups) -> Self {
        let mut resolved_at = vec![Vec::new(); graph.places.len()];
        for ty in &graph.types {
            if ty.is_abstract || ty.places.len() < 2 {
                continue;
            }
            for field in ty.fields.clone() {
                for &resolver in &graph.fields[field].resolvers {
                    resolved_at[graph.resolvers[resolver].place].push(Resolved { field, resolver });
                }
            }
        }
        Self {
            graph,
            groups,
            conditions: Conditions::new(graph, groups),
            contexts: Sets::new(),
            resolved_at,
        }
    }

    /// The state for some arrivals. Those that jumps make equal give the same one, so that it is
    /// proved once.
    pub(crate) fn routes(&mut self, ty: TypeId, arrivals: &[Arrival]) -> Proof<Vec<Route>> {
        let mut routes = Vec::new();
        for &Arrival { contexts, place } in arrivals {
            // An interface or union is narrowed first, and its objects jump.
            let reached = if self.graph.types[ty].is_abstract {
                [].into()
            } else {
                self.conditions.reach(place)?
            };
            self.conditions.spend(1 + reached.len())?;
            let barred = self
                .could_gain_by_returning(place)
                .then_some(self.graph.places[place].base);
            for &group in reached.iter() {
                routes.push(Route {
                    contexts,
                    to: Target::Group(group, barred),
                });
            }
            if barred.is_some() || !self.is_covered(ty, place, &reached) {
                routes.push(Route {
                    contexts,
                    to: Target::Place(place),
                });
            }
        }
        routes.sort_unstable();
        routes.dedup();
        Ok(routes)
    }

    /// After a jump, a `@requires` needs no key of the subgraph's own. So a router that is there
    /// without one must not seem to get it by leaving and coming back.
    fn could_gain_by_returning(&self, place: PlaceId) -> bool {
        let graph = self.graph;
        let place = &graph.places[place];
        if place.has_own_key || place.keys.is_empty() {
            return false;
        }
        let mut resolved = self.resolved_at[place.base].iter();
        resolved.any(|own| graph.resolvers[own.resolver].requires.is_some())
    }

    /// Whether a place offers nothing that the groups which it reaches do not.
    fn is_covered(&self, ty: TypeId, id: PlaceId, reached: &[GroupId]) -> bool {
        let place = &self.graph.places[id];
        let is_enriched = place.base != id;
        if reached.is_empty() || is_enriched {
            return false;
        }
        if self.groups.is_among(id, reached) {
            return true;
        }
        // A stub that no key leads to may still have nothing of its own.
        let is_listed = place.ty == ty && self.graph.types[ty].places.len() > 1;
        is_listed
            && self.resolved_at[id]
                .iter()
                .all(|own| self.is_a_leaf_of(own.field, reached))
    }

    /// Whether a field is a leaf that one of some groups gives, whatever the query.
    fn is_a_leaf_of(&self, field: FieldId, groups: &[GroupId]) -> bool {
        let field = &self.graph.fields[field];
        if field.returns.is_some() {
            return false;
        }
        for &id in &field.resolvers {
            let resolver = &self.graph.resolvers[id];
            let is_free = !resolver.needs_other_fields() && resolver.label.is_none();
            if is_free && self.groups.is_among(resolver.place, groups) {
                return true;
            }
        }
        false
    }
}
