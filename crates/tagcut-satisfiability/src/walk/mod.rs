//! Tries every field and type condition of every state that the API leads to.

mod fields;
mod mutations;
mod narrowing;

use rustc_hash::FxHashSet;

use crate::fault::{Fault, Move, Problem};
use crate::graph::{Graph, PlaceKind, TypeId};
use crate::interner::{EMPTY, SetId};
use crate::limits::Proof;
use crate::router::Router;
use crate::state::{Arrival, State};
use crate::visits::{Edge, Order, Visit, Visits};

/// What remembering a state costs, in steps, so that the budget bounds memory too.
const COST_OF_A_STATE: usize = 100;

/// Whether the label of an `@override` has one value along a path.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Labels {
    Kept,
    MayChange,
}

pub(crate) struct Walk<'r, 'g, 'a> {
    router: &'r mut Router<'g, 'a>,
    graph: &'g Graph<'a>,
    order: Order,
    labels: Labels,
    visits: Visits,
    faults: Vec<Fault>,
    /// What the results of shared mutations have proved. Other paths prove nothing for them, since
    /// they may have faults.
    after_mutations: Option<Visits>,
    is_after_a_mutation: bool,
    reported: FxHashSet<Ending>,
}

/// How a fault ends. Of those that end alike, only the first is reported.
#[derive(PartialEq, Eq, Hash)]
struct Ending {
    last: Move,
    is_fatal: bool,
}

impl<'r, 'g, 'a> Walk<'r, 'g, 'a> {
    pub(crate) fn new(router: &'r mut Router<'g, 'a>, order: Order, labels: Labels) -> Self {
        let visits = Visits::new(router.graph, order);
        Self::resume(router, visits, order, labels)
    }

    fn resume(
        router: &'r mut Router<'g, 'a>,
        visits: Visits,
        order: Order,
        labels: Labels,
    ) -> Self {
        Self {
            graph: router.graph,
            router,
            order,
            labels,
            visits,
            faults: Vec::new(),
            after_mutations: None,
            is_after_a_mutation: false,
            reported: FxHashSet::default(),
        }
    }

    pub(crate) fn run(mut self) -> Proof<Vec<Fault>> {
        let graph = self.graph;
        for root in graph.roots.into_iter().flatten() {
            if !graph.types[root].is_accessible {
                continue;
            }
            // An operation can start in any subgraph that has its root type.
            let places = graph.types[root].places.iter();
            let everywhere = places.map(|&place| Arrival {
                contexts: EMPTY,
                place,
            });
            self.arrive(root, everywhere.collect(), EMPTY, None)?;
        }
        self.drain()?;
        Ok(self.faults)
    }

    /// Makes the pending visits, and those that they lead to.
    fn drain(&mut self) -> Proof<()> {
        let graph = self.graph;
        while let Some(visit) = self.visits.next(graph) {
            let comparisons = std::mem::take(&mut self.visits.comparisons);
            self.router.conditions.spend(comparisons)?;
            let ty = &graph.types[self.visits.all[visit].state.ty];
            if ty.is_abstract {
                // An interface's fields are proved on each of its objects.
                self.narrow(visit)?;
                continue;
            }
            for field in ty.fields.clone() {
                if graph.fields[field].is_accessible {
                    self.select(visit, field)?;
                }
            }
        }
        Ok(())
    }

    /// Plans a visit to the state that some arrivals make, unless an earlier one stands for it.
    fn arrive(
        &mut self,
        ty: TypeId,
        mut arrivals: Vec<Arrival>,
        labels: SetId,
        from: Option<Edge>,
    ) -> Proof<()> {
        if !self.graph.types[ty].is_abstract {
            arrivals.retain_mut(|arrival| narrow_to_object(self.graph, arrival, ty));
        }
        arrivals.sort_unstable();
        arrivals.dedup();
        if arrivals.is_empty() {
            return Ok(());
        }
        let state = State {
            ty,
            routes: self.router.routes(ty, &arrivals)?.into(),
            labels,
        };
        let cost = COST_OF_A_STATE + 4 * (state.routes.len() + arrivals.len());
        let visit = Visit {
            state,
            arrivals,
            from,
        };
        if self.visits.add(visit) {
            self.router.conditions.spend(cost)?;
        }
        Ok(())
    }

    fn report(&mut self, failed: Edge, labels: SetId, problem: Problem) {
        if !self.is_first_to_end_in(failed.step, &problem) {
            return;
        }
        let mut path = self.visits.path_to(failed.visit);
        path.moves.push(failed.step);
        self.faults.push(Fault {
            root: path.root,
            path: path.moves,
            places: self.visits.places(failed.visit).collect(),
            labels: self.visits.labels.get(labels).to_vec(),
            problem,
            is_overlooked: false,
        });
    }

    /// Notes how a fault ends, and returns whether that is new.
    fn is_first_to_end_in(&mut self, last: Move, problem: &Problem) -> bool {
        let is_fatal = problem.is_fatal();
        self.reported.insert(Ending { last, is_fatal })
    }

    fn has_failed_at(&self, last: Move) -> bool {
        let is_fatal = true;
        self.reported.contains(&Ending { last, is_fatal })
    }
}

/// An interface object's version of a field may return an interface where the object's returns an
/// object. Returns whether the arrival can be that object.
fn narrow_to_object(graph: &Graph<'_>, arrival: &mut Arrival, object: TypeId) -> bool {
    let place = &graph.places[arrival.place];
    if place.kind != PlaceKind::Abstract {
        return true;
    }
    let Some(narrowed) = place.as_object(object) else {
        return false;
    };
    arrival.place = narrowed;
    true
}
