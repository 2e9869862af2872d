//! Visits the states breadth first, so that the first path to a fault is a shortest one.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::conditions::{Proof, TooComplex};
use crate::fault::{Fault, Move, Problem};
use crate::graph::{FieldId, Graph, LabelId, PlaceId, PlaceKind, TypeId};
use crate::groups::Groups;
use crate::interner::{EMPTY, SetId, Sets, is_subset};
use crate::state::{Arrival, Route, Router};

/// A new state is compared with this many of its type's earlier ones, to see whether it contains one.
const MOST_COMPARED: usize = 32;
/// What remembering a state costs, in steps, so that the budget bounds memory too.
const COST_OF_A_STATE: usize = 100;

/// Every field or type condition that some query cannot get, each with a shortest such query.
///
/// # Errors
///
/// The question is exponential at worst, so the proof has a budget.
pub fn prove(graph: &Graph<'_>) -> Result<Vec<Fault>, TooComplex> {
    let groups = Groups::new(graph);
    let mut router = Router::new(graph, &groups);
    // Letting a label change its value along a path only adds paths, and spares a state per combination of labels.
    let faults = Walk::new(&mut router, false).run()?;
    let has_labels = graph.resolvers.iter().any(|resolver| resolver.label.is_some());
    if has_labels && faults.iter().any(|fault| is_fatal(&fault.problem)) {
        Walk::new(&mut router, true).run()
    } else {
        Ok(faults)
    }
}

fn is_fatal(problem: &Problem) -> bool {
    !matches!(problem, Problem::DifferentObjects(_))
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    ty: TypeId,
    routes: Rc<[Route]>,
    labels: SetId,
}

struct Visit {
    state: State,
    /// The places before any jump.
    places: Vec<PlaceId>,
    from: Option<(usize, Move)>,
}

struct Walk<'r, 'g, 'a> {
    router: &'r mut Router<'g, 'a>,
    graph: &'g Graph<'a>,
    keeps_labels: bool,
    labels: Sets<(LabelId, bool)>,
    visits: Vec<Visit>,
    /// How many of the visits have been made.
    done: usize,
    seen: FxHashSet<State>,
    by_type: Vec<Vec<usize>>,
    faults: Vec<Fault>,
    reported: FxHashSet<(Move, bool)>,
}

impl<'r, 'g, 'a> Walk<'r, 'g, 'a> {
    fn new(router: &'r mut Router<'g, 'a>, keeps_labels: bool) -> Self {
        Self {
            graph: router.graph,
            by_type: vec![Vec::new(); router.graph.types.len()],
            router,
            keeps_labels,
            labels: Sets::new(),
            visits: Vec::new(),
            done: 0,
            seen: FxHashSet::default(),
            faults: Vec::new(),
            reported: FxHashSet::default(),
        }
    }

    fn run(mut self) -> Proof<Vec<Fault>> {
        let graph = self.graph;
        let [query, mutation, subscription] = graph.roots.map(|root| root.filter(|&it| graph.types[it].is_accessible));
        // The mutation root is the first visit, and is made apart: its fields cannot combine subgraphs as others do.
        if let Some(root) = mutation {
            let visit = self.visit_to_root(root)?;
            self.visits.push(visit);
            self.done = 1;
        }
        for root in query.into_iter().chain(subscription) {
            let visit = self.visit_to_root(root)?;
            self.remember(visit);
        }
        let mutations = mutation.into_iter().flat_map(|root| self.accessible_fields(root));
        let (shared, single): (Vec<_>, Vec<_>) = mutations.partition(|&field| graph.fields[field].is_shared);
        single.into_iter().try_for_each(|field| self.select(0, field, Self::go_on))?;
        self.drain()?;
        shared.into_iter().try_for_each(|field| self.select(0, field, Self::go_on_from_one))?;
        Ok(self.faults)
    }

    fn visit_to_root(&mut self, root: TypeId) -> Proof<Visit> {
        let places = self.graph.types[root].places.clone();
        let everywhere: Vec<_> = places.iter().map(|&place| Arrival { contexts: EMPTY, place }).collect();
        let state = State { ty: root, routes: self.router.routes(root, &everywhere)?.into(), labels: EMPTY };
        Ok(Visit { state, places, from: None })
    }

    fn accessible_fields(&self, ty: TypeId) -> impl Iterator<Item = FieldId> + use<'g, 'a> {
        let graph = self.graph;
        graph.types[ty].fields.clone().filter(|&field| graph.fields[field].is_accessible)
    }

    fn drain(&mut self) -> Proof<()> {
        while let Some(ty) = self.visits.get(self.done).map(|visit| visit.state.ty) {
            let visit = self.done;
            self.done += 1;
            if self.graph.types[ty].is_abstract {
                self.narrow(visit)?;
            } else {
                self.accessible_fields(ty).try_for_each(|field| self.select(visit, field, Self::go_on))?;
            }
        }
        Ok(())
    }

    fn narrow(&mut self, visit: usize) -> Proof<()> {
        let (graph, state) = (self.graph, self.visits[visit].state.clone());
        // Only what every place can return needs fetching, so any one of them lists the candidates.
        let mut places = self.visits[visit].places.iter().map(|&place| &graph.places[place]);
        let candidates = match places.find(|place| place.kind != PlaceKind::InterfaceObject) {
            Some(place) if place.kind == PlaceKind::Object => vec![place.ty],
            Some(place) => place.objects.iter().map(|&(object, _)| object).collect(),
            None => graph.types[state.ty].objects.clone(),
        };
        for object in
            candidates.into_iter().filter(|&it| graph.types[it].is_accessible && graph.is_of_type(it, state.ty))
        {
            match self.router.narrow(&state.routes, object)? {
                Some(arrivals) if arrivals.is_empty() => {
                    self.report(visit, Move::On(object), state.labels, Problem::UnknownType)
                }
                Some(arrivals) => self.arrive(object, arrivals, state.labels, (visit, Move::On(object)))?,
                None => {}
            }
        }
        Ok(())
    }

    /// Tries a field with each value that its label can have, and hands where it leads to `then`.
    fn select(
        &mut self,
        visit: usize,
        field: FieldId,
        then: fn(&mut Self, usize, FieldId, Vec<Arrival>, SetId) -> Proof<()>,
    ) -> Proof<()> {
        let (graph, state) = (self.graph, self.visits[visit].state.clone());
        let label = graph.fields[field].label;
        for is_on in [true, false].into_iter().take(if label.is_some() { 2 } else { 1 }) {
            if label.is_some_and(|label| self.labels.contains(state.labels, (label, !is_on))) {
                continue;
            }
            let kept = label.filter(|_| self.keeps_labels);
            let labels = kept.map_or(state.labels, |label| self.labels.with(state.labels, (label, is_on), true));
            let mut arrivals = Vec::new();
            if self.router.select(state.ty, &state.routes, field, is_on, &mut arrivals)? {
                then(self, visit, field, arrivals, labels)?;
            } else if !self.reported.contains(&(Move::Field(field), true)) {
                let obstacles = self.router.explain(&state.routes, self.visits[visit].places[0], field, is_on)?;
                self.report(visit, Move::Field(field), labels, Problem::Unreachable(obstacles));
            }
        }
        Ok(())
    }

    fn go_on(&mut self, visit: usize, field: FieldId, arrivals: Vec<Arrival>, labels: SetId) -> Proof<()> {
        let Some(ty) = self.graph.fields[field].returns else { return Ok(()) };
        if let Some(problem) = self.compare_objects(field, ty, &arrivals) {
            let stops = is_fatal(&problem);
            self.report(visit, Move::Field(field), labels, problem);
            if stops {
                return Ok(());
            }
        }
        self.arrive(ty, arrivals, labels, (visit, Move::Field(field)))
    }

    /// A mutation runs once, so all that can be asked of its result must be reachable from one of its subgraphs.
    fn go_on_from_one(&mut self, visit: usize, field: FieldId, arrivals: Vec<Arrival>, labels: SetId) -> Proof<()> {
        let Some(ty) = self.graph.fields[field].returns else { return Ok(()) };
        let (visits, faults) = (self.visits.len(), self.faults.len());
        for (position, &arrival) in arrivals.iter().enumerate() {
            self.arrive(ty, vec![arrival], labels, (visit, Move::Field(field)))?;
            self.drain()?;
            if position + 1 == arrivals.len() || !self.faults[faults..].iter().any(|fault| is_fatal(&fault.problem)) {
                break;
            }
            self.forget_since(visits, faults);
        }
        Ok(())
    }

    fn forget_since(&mut self, visits: usize, faults: usize) {
        for (index, visit) in (visits..).zip(self.visits.split_off(visits)) {
            self.by_type[visit.state.ty].retain(|&other| other != index);
            self.seen.remove(&visit.state);
        }
        for fault in self.faults.split_off(faults) {
            fault.path.last().into_iter().for_each(|&last| _ = self.reported.remove(&(last, is_fatal(&fault.problem))));
        }
        self.done = visits;
    }

    fn compare_objects(&self, field: FieldId, ty: TypeId, arrivals: &[Arrival]) -> Option<Problem> {
        let graph = self.graph;
        if arrivals.len() < 2 || !graph.fields[field].is_shared || !graph.types[ty].is_abstract {
            return None;
        }
        let bases = arrivals.iter().map(|arrival| graph.places[arrival.place].base);
        let mut places: Vec<_> = bases.filter(|&place| graph.places[place].kind == PlaceKind::Abstract).collect();
        places.sort_unstable();
        places.dedup();
        let objects = |place: PlaceId| graph.places[place].objects.iter().map(|&(object, _)| object);
        let (&first, others) = places.split_first()?;
        if others.iter().all(|&other| objects(other).eq(objects(first))) {
            return None;
        }
        let is_in_all = |object: TypeId| {
            graph.types[object].is_accessible && others.iter().all(|&it| graph.places[it].as_object(object).is_some())
        };
        Some(if objects(first).any(is_in_all) {
            Problem::DifferentObjects(places)
        } else {
            Problem::DisjointObjects(places)
        })
    }

    fn arrive(&mut self, ty: TypeId, mut arrivals: Vec<Arrival>, labels: SetId, from: (usize, Move)) -> Proof<()> {
        let graph = self.graph;
        if !graph.types[ty].is_abstract {
            // An interface object's version of a field may return an interface where the object's returns an object.
            arrivals.retain_mut(|arrival| match &graph.places[arrival.place] {
                place if place.kind == PlaceKind::Abstract => {
                    place.as_object(ty).map(|it| arrival.place = it).is_some()
                }
                _ => true,
            });
        }
        arrivals.sort_unstable();
        arrivals.dedup();
        let state = State { ty, routes: self.router.routes(ty, &arrivals)?.into(), labels };
        if !arrivals.is_empty() && !self.seen.contains(&state) && !self.contains_a_visited(&state) {
            self.router.conditions.spend(COST_OF_A_STATE + 4 * state.routes.len())?;
            self.remember(Visit {
                state,
                places: arrivals.iter().map(|arrival| arrival.place).collect(),
                from: Some(from),
            });
        }
        Ok(())
    }

    /// More places never hurt, and nor do more labels with a known value.
    fn contains_a_visited(&self, state: &State) -> bool {
        self.by_type[state.ty].iter().take(MOST_COMPARED).map(|&index| &self.visits[index].state).any(|earlier| {
            is_subset(&earlier.routes, &state.routes)
                && is_subset(self.labels.get(earlier.labels), self.labels.get(state.labels))
        })
    }

    fn remember(&mut self, visit: Visit) {
        self.seen.insert(visit.state.clone());
        self.by_type[visit.state.ty].push(self.visits.len());
        self.visits.push(visit);
    }

    fn report(&mut self, visit: usize, last: Move, labels: SetId, problem: Problem) {
        if !self.reported.insert((last, is_fatal(&problem))) {
            return;
        }
        let mut path = vec![last];
        let mut earlier = &self.visits[visit];
        while let Some((before, step)) = earlier.from {
            path.push(step);
            earlier = &self.visits[before];
        }
        path.reverse();
        let (places, labels) = (self.visits[visit].places.clone(), self.labels.get(labels).to_vec());
        self.faults.push(Fault { root: earlier.state.ty, path, places, labels, problem });
    }
}
