//! The resolvers that a router could try for a field.

use crate::graph::{FieldId, Graph, PlaceId, ResolverId};
use crate::groups::{GroupId, Groups};
use crate::state::{Arrival, Route, Target};

/// One way to get a field.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub resolver: ResolverId,
    pub at: Arrival,
    pub has_jumped: bool,
}

/// The resolvers of a field that the router is at, and then those that it can jump to.
///
/// It is lazy, since a leaf needs only the first that works.
pub(super) fn attempts<'r>(
    graph: &'r Graph<'_>,
    groups: &'r Groups,
    routes: &'r [Route],
    field: FieldId,
) -> impl Iterator<Item = Attempt> + 'r {
    let here = routes
        .iter()
        .filter_map(move |route| in_place(graph, route, field));
    let by_contexts = routes.chunk_by(|a, b| a.contexts == b.contexts);
    let elsewhere = by_contexts.flat_map(move |routes| {
        let resolvers = graph.fields[field].resolvers.iter();
        resolvers.filter_map(move |&resolver| after_a_jump(graph, groups, routes, resolver))
    });
    here.chain(elsewhere)
}

fn in_place(graph: &Graph<'_>, route: &Route, field: FieldId) -> Option<Attempt> {
    let at = route.arrival()?;
    Some(Attempt {
        resolver: graph.resolver_at(field, at.place)?,
        at,
        has_jumped: false,
    })
}

/// `routes` must have the same contexts.
fn after_a_jump(
    graph: &Graph<'_>,
    groups: &Groups,
    routes: &[Route],
    resolver: ResolverId,
) -> Option<Attempt> {
    let place = graph.resolvers[resolver].place;
    let at = Arrival {
        contexts: routes[0].contexts,
        place,
    };
    let is_reached = groups.of_place[place]
        .iter()
        .any(|&group| leads_to(routes, group, place));
    is_reached.then_some(Attempt {
        resolver,
        at,
        has_jumped: true,
    })
}

fn leads_to(routes: &[Route], group: GroupId, place: PlaceId) -> bool {
    let first = routes.partition_point(|route| route.to < Target::Group(group, None));
    for route in &routes[first..] {
        match route.to {
            Target::Group(other, barred) if other == group => {
                if barred != Some(place) {
                    return true;
                }
            }
            _ => break,
        }
    }
    false
}
