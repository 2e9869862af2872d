//! A shared field that returns an interface or union should have the same objects to return in each
//! subgraph.

use crate::fault::Problem;
use crate::graph::{FieldId, Graph, PlaceId, PlaceKind, TypeId};
use crate::visits::Order;

/// What is wrong with a field if a router may get it as any of some places.
///
/// A subgraph where it returns an object type counts only if there are several `ways` to an
/// interface or union.
pub(crate) fn compare(
    graph: &Graph<'_>,
    field: FieldId,
    returned: impl Iterator<Item = PlaceId>,
    ways: usize,
    order: Order,
) -> Option<Problem> {
    if !is_compared(graph, field) || ways < 2 {
        return None;
    }
    let mut places = Vec::new();
    for place in returned {
        let base = graph.places[place].base;
        // An interface object stands for every implementer, so it agrees with any subgraph.
        if graph.places[base].kind != PlaceKind::InterfaceObject
            && !has_one_hidden_object(graph, base)
        {
            places.push(base);
        }
    }
    places.sort_unstable();
    places.dedup();
    let (&first, others) = places.split_first()?;
    let objects = objects_at(graph, first, order);
    let is_alike = |&other: &PlaceId| objects_at(graph, other, order).eq(objects.clone());
    if others.iter().all(is_alike) {
        return None;
    }
    for object in objects {
        let is_in_all = places
            .iter()
            .all(|&place| can_be(graph, place, object, order));
        if graph.types[object].is_accessible && is_in_all {
            return Some(Problem::DifferentObjects(places));
        }
    }
    Some(Problem::DisjointObjects(places))
}

/// Whether a field is shared, and returns an interface or union.
pub(crate) fn is_compared(graph: &Graph<'_>, field: FieldId) -> bool {
    let field = &graph.fields[field];
    field.is_shared && field.returns.is_some_and(|ty| graph.types[ty].is_abstract)
}

/// One inaccessible type is as good as none: whatever it is, clients cannot ask for it.
fn has_one_hidden_object(graph: &Graph<'_>, place: PlaceId) -> bool {
    let mut objects = graph.places[place].object_types();
    match (objects.next(), objects.next()) {
        (Some(only), None) => !graph.types[only].is_accessible,
        _ => false,
    }
}

/// The object types that a value can have at a place, as far as a walk knows.
fn objects_at(
    graph: &Graph<'_>,
    place: PlaceId,
    order: Order,
) -> impl Iterator<Item = TypeId> + Clone {
    let objects = graph.places[place].object_types();
    objects.filter(move |&object| can_be(graph, place, object, order))
}

fn can_be(graph: &Graph<'_>, place: PlaceId, object: TypeId, order: Order) -> bool {
    let place = &graph.places[place];
    match place.as_object(object) {
        Some(own) => order == Order::Shortest || !graph.places[own].is_emptied,
        None => place.ty == object,
    }
}

/// Here more places can hurt, so a state that was passed over for containing another might have the
/// fault.
pub(crate) fn may_be_disjoint(graph: &Graph<'_>) -> bool {
    for (id, field) in graph.fields.iter().enumerate() {
        let returned = field
            .resolvers
            .iter()
            .filter_map(|&resolver| graph.resolvers[resolver].returns);
        let found = compare(graph, id, returned, usize::MAX, Order::Apollos);
        if let Some(Problem::DisjointObjects(_)) = found {
            return true;
        }
    }
    false
}
