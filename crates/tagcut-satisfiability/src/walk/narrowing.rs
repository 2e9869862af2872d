//! Tries each object type of an interface or union.

use super::Walk;
use crate::fault::{Move, Problem};
use crate::graph::{Graph, PlaceId, PlaceKind, TypeId};
use crate::limits::Proof;
use crate::visits::{Edge, Order};

impl Walk<'_, '_, '_> {
    pub(super) fn narrow(&mut self, visit: usize) -> Proof<()> {
        let graph = self.graph;
        let state = self.visits.all[visit].state.clone();
        let is_apollos = self.order == Order::Apollos;
        let mut objects = self.candidates(visit, state.ty);
        objects.retain(|&object| {
            graph.types[object].is_accessible && graph.is_of_type(object, state.ty)
        });
        if is_apollos {
            // The order decides which states are passed over.
            let listed = &graph.types[state.ty].listed;
            objects.sort_by_cached_key(|object| listed.iter().position(|other| other == object));
        }
        for object in objects {
            if is_apollos
                && self
                    .visits
                    .places(visit)
                    .any(|place| is_forgotten(graph, place, object))
            {
                continue;
            }
            let Some(arrivals) = self
                .router
                .narrow(state.ty, &state.routes, object, is_apollos)?
            else {
                continue;
            };
            let edge = Edge {
                visit,
                step: Move::On(object),
            };
            if arrivals.is_empty() {
                self.report(edge, state.labels, self.why_no_narrowing(visit));
            } else {
                self.arrive(object, arrivals, state.labels, Some(edge))?;
            }
        }
        Ok(())
    }

    /// Only what every place can return needs fetching, so any one that rules types out lists the
    /// candidates.
    fn candidates(&self, visit: usize, ty: TypeId) -> Vec<TypeId> {
        for id in self.visits.places(visit) {
            let place = &self.graph.places[id];
            let rules_types_out = match place.kind {
                PlaceKind::Abstract => true,
                // See `is_another_object_in_its_place`.
                PlaceKind::Object => !self.graph.is_interface(ty),
                PlaceKind::InterfaceObject => false,
            };
            if rules_types_out {
                return place.object_types().collect();
            }
        }
        self.graph.types[ty].objects.clone()
    }

    fn why_no_narrowing(&self, visit: usize) -> Problem {
        let mut places = self.visits.places(visit);
        if places.all(|place| self.graph.places[place].kind == PlaceKind::Object) {
            Problem::NarrowerType
        } else {
            Problem::UnknownType
        }
    }
}

/// Apollo forgets that a subgraph can return an object whose fields are all overridden, if it has
/// others to return.
fn is_forgotten(graph: &Graph<'_>, place: PlaceId, object: TypeId) -> bool {
    let place = &graph.places[place];
    let Some(own) = place.as_object(object) else {
        return false;
    };
    graph.places[own].is_emptied
        && place
            .objects
            .iter()
            .any(|&(_, other)| !graph.places[other].is_emptied)
}
