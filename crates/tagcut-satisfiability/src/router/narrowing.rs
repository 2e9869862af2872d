//! Where a type condition takes a router from an interface or union.

use super::Router;
use crate::graph::{Graph, PlaceId, PlaceKind, TypeId};
use crate::groups::GroupId;
use crate::limits::Proof;
use crate::state::{Arrival, Route};

impl Router<'_, '_> {
    /// Where a type condition leads. `None` if some subgraph never returns that type, so that
    /// nothing need be fetched.
    ///
    /// Jumps by an interface's key lead nowhere that its objects' keys do not, unless a subgraph
    /// has two interface objects. Otherwise they are made only with `jumps_always`.
    pub(crate) fn narrow(
        &mut self,
        ty: TypeId,
        routes: &[Route],
        object: TypeId,
        jumps_always: bool,
    ) -> Proof<Option<Vec<Arrival>>> {
        let graph = self.graph;
        let mut arrivals = Vec::new();
        self.conditions.spend(routes.len())?;
        for at in routes.iter().filter_map(Route::arrival) {
            if is_another_object_in_its_place(graph, at.place, ty, object) {
                continue;
            }
            let Some(narrowed) = narrowed(graph, at.place, object) else {
                return Ok(None);
            };
            if self.knows_its_type(at.place)? {
                arrivals.push(Arrival {
                    place: narrowed,
                    ..at
                });
            }
            let jumps = match graph.places[at.place].kind {
                PlaceKind::InterfaceObject => true,
                PlaceKind::Abstract => jumps_always || self.groups.has_rivals,
                PlaceKind::Object => false,
            };
            if jumps {
                let reached = self.conditions.reach(at.place)?;
                self.add_stand_ins(at, &reached, &mut arrivals);
                self.add_implementers(at, &reached, object, &mut arrivals);
            }
        }
        Ok(Some(arrivals))
    }

    /// An interface object cannot name its type, so another subgraph must before a condition can be
    /// decided.
    fn knows_its_type(&mut self, place: PlaceId) -> Proof<bool> {
        if self.graph.places[place].kind != PlaceKind::InterfaceObject {
            return Ok(true);
        }
        self.conditions.can_name_the_type(place)
    }

    /// From an interface, a router can enter its own interface object, though the object type would
    /// enter a rival.
    fn add_stand_ins(&self, at: Arrival, reached: &[GroupId], arrivals: &mut Vec<Arrival>) {
        let places = &self.graph.places;
        if !self.groups.has_rivals || places[at.place].kind != PlaceKind::Abstract {
            return;
        }
        for &group in reached {
            for &place in &self.groups.all[group].places {
                if places[place].kind == PlaceKind::InterfaceObject {
                    arrivals.push(Arrival { place, ..at });
                }
            }
        }
    }

    /// A router can also narrow the value in each subgraph that it reaches by the interface's key.
    fn add_implementers(
        &self,
        at: Arrival,
        reached: &[GroupId],
        object: TypeId,
        arrivals: &mut Vec<Arrival>,
    ) {
        for interface in self.conditions.interfaces_in(reached) {
            if let Some(place) = self.graph.places[interface].as_object(object) {
                arrivals.push(Arrival { place, ..at });
            }
        }
    }
}

/// A subgraph that returns one object type in place of an interface never returns the others.
/// Apollo does not see that, and takes it for a way that fails.
fn is_another_object_in_its_place(
    graph: &Graph<'_>,
    place: PlaceId,
    ty: TypeId,
    object: TypeId,
) -> bool {
    let place = &graph.places[place];
    place.kind == PlaceKind::Object && place.ty != object && graph.is_interface(ty)
}

/// Where a router is once a value is known to be an `object`. `None` if it cannot be one here.
fn narrowed(graph: &Graph<'_>, id: PlaceId, object: TypeId) -> Option<PlaceId> {
    let place = &graph.places[id];
    match place.kind {
        PlaceKind::Object => (place.ty == object).then_some(id),
        PlaceKind::Abstract => place.as_object(object),
        PlaceKind::InterfaceObject => graph.is_of_type(object, place.ty).then_some(id),
    }
}
