//! A shared field that returns an interface or union should have the same objects to return in each subgraph.

use crate::fault::Problem;
use crate::graph::{FieldId, Graph, PlaceId, PlaceKind, TypeId};

/// What is wrong with a field if a router may get it as any of some places.
///
/// A subgraph where it returns an object type counts only if there are several `ways` to an interface or union.
pub(crate) fn compare(
    graph: &Graph<'_>,
    field: FieldId,
    returned: impl Iterator<Item = PlaceId>,
    ways: usize,
) -> Option<Problem> {
    let field = &graph.fields[field];
    field
        .returns
        .filter(|&ty| field.is_shared && graph.types[ty].is_abstract && ways > 1)?;
    let bases = returned.map(|place| graph.places[place].base);
    let mut places: Vec<_> = bases
        .filter(|&place| graph.places[place].kind != PlaceKind::InterfaceObject)
        .collect();
    places.sort_unstable();
    places.dedup();
    let objects = |place: PlaceId| graph.places[place].object_types();
    // One inaccessible type is as good as none: whatever it is, clients cannot ask for it.
    places.retain(|&place| {
        objects(place).count() != 1 || objects(place).all(|only| graph.types[only].is_accessible)
    });
    let (&first, others) = places.split_first()?;
    if others
        .iter()
        .all(|&other| objects(other).eq(objects(first)))
    {
        return None;
    }
    let is_in_all = |object: TypeId| {
        graph.types[object].is_accessible
            && others.iter().all(|&it| {
                graph.places[it].ty == object || graph.places[it].as_object(object).is_some()
            })
    };
    Some(if objects(first).any(is_in_all) {
        Problem::DifferentObjects(places)
    } else {
        Problem::DisjointObjects(places)
    })
}

/// Here more places can hurt, so a state that was passed over for containing another might have the fault.
pub(crate) fn may_be_disjoint(graph: &Graph<'_>) -> bool {
    (0..graph.fields.len()).any(|field| {
        let returned = graph.fields[field]
            .resolvers
            .iter()
            .filter_map(|&resolver| graph.resolvers[resolver].returns);
        matches!(
            compare(graph, field, returned, usize::MAX),
            Some(Problem::DisjointObjects(_))
        )
    })
}
