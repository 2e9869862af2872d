//! Where a router could be after some path, and where a field or a type condition takes it from there.

use crate::conditions::{Conditions, Proof};
use crate::fault::{Obstacle, why_no_jump, why_unmet};
use crate::graph::{ContextSelection, FieldId, Graph, PlaceId, PlaceKind, ResolverId, TypeId};
use crate::groups::{GroupId, Groups};
use crate::interner::{SetId, Sets};

/// A place that a move leads to, with the context selections that can be had on the way there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arrival {
    pub contexts: SetId,
    pub place: PlaceId,
}

/// A member of a state. Sorted, the routes with the same contexts are next to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Route {
    contexts: SetId,
    to: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Target {
    /// The router is here without a jump.
    Place(PlaceId),
    /// It can jump here, but never back to the place that it starts from.
    Group(GroupId, Option<PlaceId>),
}

/// One way to get a field.
#[derive(Clone, Copy)]
struct Attempt {
    resolver: ResolverId,
    at: Arrival,
    has_jumped: bool,
}

pub(crate) struct Router<'g, 'a> {
    pub graph: &'g Graph<'a>,
    groups: &'g Groups,
    pub conditions: Conditions<'g, 'a>,
    contexts: Sets<ContextSelection>,
    /// Per place, the resolvers that it has, each with its field.
    resolvers_at: Vec<Vec<(FieldId, ResolverId)>>,
}

impl<'g, 'a> Router<'g, 'a> {
    pub(crate) fn new(graph: &'g Graph<'a>, groups: &'g Groups) -> Self {
        let mut resolvers_at = vec![Vec::new(); graph.places.len()];
        for ty in graph
            .types
            .iter()
            .filter(|ty| !ty.is_abstract && ty.places.len() > 1)
        {
            for field in ty.fields.clone() {
                graph.fields[field]
                    .resolvers
                    .iter()
                    .for_each(|&it| resolvers_at[graph.resolvers[it].place].push((field, it)));
            }
        }
        Self {
            graph,
            groups,
            conditions: Conditions::new(graph, groups),
            contexts: Sets::new(),
            resolvers_at,
        }
    }

    /// The state for some arrivals. Those that jumps make equal give the same one, so that it is proved once.
    pub(crate) fn routes(&mut self, ty: TypeId, arrivals: &[Arrival]) -> Proof<Vec<Route>> {
        let mut routes = Vec::new();
        for &Arrival { contexts, place } in arrivals {
            let reached = if self.graph.types[ty].is_abstract {
                [].into()
            } else {
                self.conditions.reach(place)?
            };
            self.conditions.spend(1 + reached.len())?;
            let barred = self
                .could_gain_by_returning(place)
                .then_some(self.graph.places[place].base);
            routes.extend(reached.iter().map(|&group| Route {
                contexts,
                to: Target::Group(group, barred),
            }));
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

    /// After a jump, a `@requires` needs no key of the subgraph's own.
    fn could_gain_by_returning(&self, place: PlaceId) -> bool {
        let place = &self.graph.places[place];
        let has_requirement =
            |&(_, resolver): &(_, ResolverId)| self.graph.resolvers[resolver].requires.is_some();
        !place.has_own_key
            && !place.keys.is_empty()
            && self.resolvers_at[place.base].iter().any(has_requirement)
    }

    /// Whether a place offers nothing that the groups which it reaches do not.
    fn is_covered(&self, ty: TypeId, id: PlaceId, reached: &[GroupId]) -> bool {
        let graph = self.graph;
        let is_reached = |place: PlaceId| {
            self.groups.of_place[place]
                .iter()
                .any(|group| reached.binary_search(group).is_ok())
        };
        let is_free = |resolver: ResolverId| {
            let resolver = &graph.resolvers[resolver];
            resolver.requires.is_none()
                && resolver.label.is_none()
                && resolver.from_contexts.is_empty()
        };
        let is_elsewhere = |&(field, _): &(FieldId, _)| {
            let mut resolvers = graph.fields[field].resolvers.iter();
            graph.fields[field].returns.is_none()
                && resolvers.any(|&it| is_free(it) && is_reached(graph.resolvers[it].place))
        };
        let is_stub = || {
            graph.places[id].ty == ty
                && graph.types[ty].places.len() > 1
                && self.resolvers_at[id].iter().all(is_elsewhere)
        };
        !reached.is_empty() && graph.places[id].base == id && (is_reached(id) || is_stub())
    }

    /// Adds where a field leads to `arrivals`, and returns whether it can be had at all. `label` is its label's value.
    pub(crate) fn select(
        &mut self,
        ty: TypeId,
        routes: &[Route],
        field: FieldId,
        label: bool,
        arrivals: &mut Vec<Arrival>,
    ) -> Proof<bool> {
        let (graph, mut is_resolved) = (self.graph, false);
        let is_leaf = graph.fields[field].returns.is_none();
        for at in routes.iter().filter_map(Route::arrival) {
            let mut provided = graph.places[at.place].provided.iter();
            let Some(provided) =
                provided.find(|it| graph.field_ids.get(&(ty, it.name)) == Some(&field))
            else {
                continue;
            };
            is_resolved = true;
            if let Some(place) = provided.returns {
                arrivals.push(Arrival {
                    contexts: self.contexts_after(ty, at)?,
                    place,
                });
            }
        }
        let groups = self.groups;
        for attempt in attempts(graph, groups, routes, field) {
            if is_resolved && is_leaf {
                break;
            }
            self.conditions.spend(1)?;
            if self.obstacle(attempt, label)?.is_none() {
                is_resolved = true;
                if let Some(place) = graph.resolvers[attempt.resolver].returns {
                    arrivals.push(Arrival {
                        contexts: self.contexts_after(ty, attempt.at)?,
                        place,
                    });
                }
            }
        }
        self.conditions.spend(if is_leaf && is_resolved {
            1
        } else {
            routes.len() + graph.fields[field].resolvers.len()
        })?;
        Ok(is_resolved)
    }

    /// Why [`select`](Self::select) failed, for each resolver of the field. `start` is one of the places before it.
    pub(crate) fn explain(
        &mut self,
        routes: &[Route],
        start: PlaceId,
        field: FieldId,
        label: bool,
    ) -> Proof<Vec<(ResolverId, Obstacle)>> {
        let (graph, mut obstacles) = (self.graph, Vec::new());
        let tried: rustc_hash::FxHashMap<_, _> = attempts(graph, self.groups, routes, field)
            .map(|it| (it.resolver, it))
            .collect();
        for &resolver in &graph.fields[field].resolvers {
            let obstacle = match tried.get(&resolver) {
                Some(&attempt) => self.obstacle(attempt, label)?,
                None => Some(why_no_jump(
                    graph,
                    &mut self.conditions,
                    start,
                    graph.resolvers[resolver].place,
                )?),
            };
            obstacles.extend(obstacle.map(|obstacle| (resolver, obstacle)));
        }
        Ok(obstacles)
    }

    fn obstacle(
        &mut self,
        Attempt {
            resolver: id,
            at,
            has_jumped,
        }: Attempt,
        label: bool,
    ) -> Proof<Option<Obstacle>> {
        let (graph, resolver) = (self.graph, &self.graph.resolvers[id]);
        if resolver.label.is_some_and(|is_on| is_on != label) {
            return Ok(Some(Obstacle::Label));
        }
        if let Some(&unset) = resolver
            .from_contexts
            .iter()
            .find(|&&it| !self.contexts.contains(at.contexts, it))
        {
            return Ok(Some(Obstacle::Context(unset)));
        }
        if !self.conditions.meets_requirement(id, at.place)? {
            return why_unmet(graph, &mut self.conditions, id, at.place).map(Some);
        }
        let came_by_key = has_jumped && !graph.places[at.place].keys.is_empty();
        let is_stranded =
            resolver.requires.is_some() && !came_by_key && !graph.places[at.place].has_own_key;
        Ok(is_stranded.then_some(Obstacle::NoKeyToReturn))
    }

    /// The nearest object that sets a context decides what can be had from it.
    fn contexts_after(&mut self, ty: TypeId, at: Arrival) -> Proof<SetId> {
        let mut contexts = at.contexts;
        for &wanted in &self.graph.types[ty].context_selections {
            let can_be_had = self
                .conditions
                .first_missing(at.place, wanted.selection, None)?
                .is_none();
            contexts = self.contexts.with(contexts, wanted, can_be_had);
        }
        Ok(contexts)
    }

    /// Where a type condition leads. `None` if some subgraph never returns that type, so that nothing need be fetched.
    ///
    /// Apollo does not see that where a subgraph returns one object type in place of an interface.
    /// Jumps by an interface's key lead nowhere that its objects' keys do not, unless a subgraph has two interface
    /// objects. Otherwise they are made only with `jumps_always`.
    pub(crate) fn narrow(
        &mut self,
        ty: TypeId,
        routes: &[Route],
        object: TypeId,
        jumps_always: bool,
    ) -> Proof<Option<Vec<Arrival>>> {
        let (graph, mut arrivals) = (self.graph, Vec::new());
        self.conditions.spend(routes.len())?;
        for at in routes.iter().filter_map(Route::arrival) {
            let place = &graph.places[at.place];
            let narrowed = match place.kind {
                PlaceKind::Object if place.ty != object && graph.is_interface(ty) => continue,
                PlaceKind::Object => Some(at.place).filter(|_| place.ty == object),
                PlaceKind::Abstract => place.as_object(object),
                PlaceKind::InterfaceObject => {
                    Some(at.place).filter(|_| graph.is_of_type(object, place.ty))
                }
            };
            let Some(narrowed) = narrowed else {
                return Ok(None);
            };
            if place.kind != PlaceKind::InterfaceObject
                || self.conditions.can_name_the_type(at.place)?
            {
                arrivals.push(Arrival {
                    place: narrowed,
                    ..at
                });
            }
            if place.kind == PlaceKind::InterfaceObject
                || ((jumps_always || self.groups.has_rivals) && place.kind == PlaceKind::Abstract)
            {
                let reached = self.conditions.reach(at.place)?;
                if self.groups.has_rivals && place.kind == PlaceKind::Abstract {
                    let places = reached
                        .iter()
                        .flat_map(|&group| &self.groups.all[group].places)
                        .copied();
                    let stand_ins =
                        places.filter(|&it| graph.places[it].kind == PlaceKind::InterfaceObject);
                    arrivals.extend(stand_ins.map(|place| Arrival { place, ..at }));
                }
                let interfaces = self.conditions.interfaces_in(&reached).into_iter();
                let objects =
                    interfaces.filter_map(|interface| graph.places[interface].as_object(object));
                arrivals.extend(objects.map(|place| Arrival { place, ..at }));
            }
        }
        Ok(Some(arrivals))
    }
}

impl Route {
    pub(crate) fn arrival(&self) -> Option<Arrival> {
        if let Target::Place(place) = self.to {
            Some(Arrival {
                contexts: self.contexts,
                place,
            })
        } else {
            None
        }
    }
}

/// The resolvers of a field that the router is at, and then those that it can jump to.
fn attempts<'r>(
    graph: &'r Graph<'_>,
    groups: &'r Groups,
    routes: &'r [Route],
    field: FieldId,
) -> impl Iterator<Item = Attempt> + 'r {
    let here = routes
        .iter()
        .filter_map(Route::arrival)
        .filter_map(move |at| {
            Some(Attempt {
                resolver: graph.resolver_at(field, at.place)?,
                at,
                has_jumped: false,
            })
        });
    let elsewhere = routes
        .chunk_by(|a, b| a.contexts == b.contexts)
        .flat_map(move |routes| {
            graph.fields[field]
                .resolvers
                .iter()
                .filter_map(move |&resolver| {
                    let at = Arrival {
                        contexts: routes[0].contexts,
                        place: graph.resolvers[resolver].place,
                    };
                    let is_reached = groups.of_place[at.place]
                        .iter()
                        .any(|&group| leads_to(routes, group, at.place));
                    is_reached.then_some(Attempt {
                        resolver,
                        at,
                        has_jumped: true,
                    })
                })
        });
    here.chain(elsewhere)
}

/// `routes` must have the same contexts.
fn leads_to(routes: &[Route], group: GroupId, place: PlaceId) -> bool {
    let first = routes.partition_point(|route| route.to < Target::Group(group, None));
    let mut of_group = routes[first..].iter().map_while(|route| match route.to {
        Target::Group(other, barred) if other == group => Some(barred),
        _ => None,
    });
    of_group.any(|barred| barred != Some(place))
}
