//! Tries every field and type condition of every state that the API leads to.

mod fields;
mod mutations;
mod narrowing;
mod trials;

use rustc_hash::FxHashSet;

use crate::fault::{Fault, Move, Problem};
use crate::graph::{Graph, PlaceKind, TypeId};
use crate::interner::{EMPTY, SetId};
use crate::limits::Proof;
use crate::router::Router;
use crate::state::{Arrival, State};
use crate::visits::{Edge, Order, Trial, Visit, Visits};
use trials::Trials;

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
    /// What Apollo does with shared mutations instead.
    trials: Trials,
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
            trials: Trials::default(),
            reported: FxHashSet::default(),
        }
    }

    pub(crate) fn run(mut self, roots: &[TypeId]) -> Proof<Vec<Fault>> {
        let graph = self.graph;
        for &root in roots {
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
        self.faults.extend(self.trials.into_faults());
        Ok(self.faults)
    }

    /// Makes the pending visits, and those that they lead to.
    fn drain(&mut self) -> Proof<()> {
        let graph = self.graph;
        while let Some(bundle) = self.visits.next(graph, &self.router.contexts) {
            let comparisons = std::mem::take(&mut self.visits.comparisons);
            self.router.conditions.spend(comparisons)?;
            let pending = self.visits.pending.len();
            let ty = &graph.types[self.visits.all[bundle[0]].state.ty];
            if ty.is_abstract {
                // An interface's fields are proved on each of its objects.
                for &visit in &bundle {
                    self.narrow(visit)?;
                }
            } else {
                for field in ty
                    .fields
                    .clone()
                    .filter(|&it| graph.fields[it].is_accessible)
                {
                    if bundle.len() > 1 && self.are_trials_disjoint(&bundle, field)? {
                        continue;
                    }
                    for &visit in &bundle {
                        self.select(visit, field)?;
                    }
                }
            }
            if bundle.len() > 1 {
                self.visits.gather_bundles(pending);
            }
        }
        Ok(())
    }

    /// Plans a visit to the state that some arrivals make, unless an earlier one stands for it.
    fn arrive(
        &mut self,
        ty: TypeId,
        arrivals: Vec<Arrival>,
        labels: SetId,
        from: Option<Edge>,
    ) -> Proof<()> {
        let mut trial = None;
        if let Some(edge) = from
            && let Some(before) = self.visits.all[edge.visit].trial
        {
            trial = Some(self.trials.after(before, edge.step, labels));
        }
        self.arrive_in(trial, ty, arrivals, labels, from)
    }

    fn arrive_in(
        &mut self,
        trial: Option<Trial>,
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
            root: from.map_or(ty, |edge| self.visits.all[edge.visit].root),
            trial,
        };
        if self.visits.add(visit, &self.router.contexts) {
            self.router.conditions.spend(cost)?;
        }
        Ok(())
    }

    /// Whether a visit is to a root type, before any field.
    fn is_at_the_start(&self, visit: usize) -> bool {
        self.visits.all[visit].from.is_none() && !self.is_after_a_mutation
    }

    fn report(&mut self, failed: Edge, labels: SetId, problem: Problem) {
        let trial = self.visits.all[failed.visit]
            .trial
            .filter(|_| problem.is_fatal() && !matches!(problem, Problem::DisjointObjects(_)));
        if trial.is_none() && !self.is_first_to_end_in(failed.step, &problem) {
            return;
        }
        let mut path = self.visits.path_to(failed.visit);
        path.moves.push(failed.step);
        let fault = Fault {
            root: path.root,
            path: path.moves,
            is_cut: path.is_cut,
            places: self.visits.places(failed.visit).collect(),
            labels: self.visits.labels.get(labels).to_vec(),
            problem,
            is_overlooked: false,
        };
        match trial {
            Some(trial) => self.trials.fail(trial, fault),
            None => self.faults.push(fault),
        }
    }

    /// Notes how a fault ends, and returns whether that is new.
    fn is_first_to_end_in(&mut self, last: Move, problem: &Problem) -> bool {
        let is_fatal = problem.is_fatal();
        self.reported.insert(Ending { last, is_fatal })
    }

    /// Whether another fault at an edge would add nothing.
    fn has_failed_at(&self, Edge { visit, step: last }: Edge) -> bool {
        if let Some(trial) = self.visits.all[visit].trial {
            return self.trials.has_failed(trial);
        }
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
