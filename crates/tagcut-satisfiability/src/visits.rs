//! The states that a walk has met, and which to visit next.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::fault::Move;
use crate::graph::{Graph, LabelId, PlaceId, TypeId};
use crate::interner::{EMPTY, SetId, Sets, is_subset};
use crate::state::{Arrival, State};

/// How a walk goes, and which states it passes over.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    /// Breadth first. A state is passed over if it has all the places of an earlier one, since more
    /// never hurt.
    Shortest,
    /// As Apollo's composers: depth first, from the last field, and passing over a state that has
    /// all the *subgraphs* of an earlier one. That misses the faults of a type which was first met
    /// under a `@provides`.
    Apollos,
}

pub(crate) struct Visit {
    pub state: State,
    /// Where the router is before any jump. Sorted.
    pub arrivals: Vec<Arrival>,
    /// `None` where the walk starts.
    pub from: Option<Edge>,
}

/// A move, and the visit that it is made from.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub visit: usize,
    pub step: Move,
}

/// A query, as the root type that it starts at and the moves from there.
pub(crate) struct Path {
    pub root: TypeId,
    pub moves: Vec<Move>,
}

/// A visit that stands for later ones which have all that it has.
#[derive(Clone)]
struct Precedent {
    visit: usize,
    /// Empty unless the order is Apollo's.
    subgraphs: Subgraphs,
}

/// Each with the context selections that can be had there. Sorted.
type Subgraphs = Vec<(usize, SetId)>;

/// A place in the history of a walk, to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint(usize);

pub(crate) struct Visits {
    order: Order,
    pub all: Vec<Visit>,
    pub labels: Sets<(LabelId, bool)>,
    pub pending: VecDeque<usize>,
    seen: FxHashSet<State>,
    by_type: Vec<Vec<Precedent>>,
    /// How many states have been compared since this was last taken.
    pub comparisons: usize,
}

impl Visits {
    pub(crate) fn new(graph: &Graph<'_>, order: Order) -> Self {
        let by_type = vec![Vec::new(); graph.types.len()];
        Self {
            order,
            all: Vec::new(),
            labels: Sets::new(),
            pending: VecDeque::new(),
            seen: FxHashSet::default(),
            by_type,
            comparisons: 0,
        }
    }

    /// Returns whether the visit is to be made, as far as is known yet.
    pub(crate) fn add(&mut self, visit: Visit) -> bool {
        if self.order == Order::Shortest {
            if self.seen.contains(&visit.state) || self.contains_an_earlier(&visit.state) {
                return false;
            }
            self.seen.insert(visit.state.clone());
            self.by_type[visit.state.ty].push(Precedent {
                visit: self.all.len(),
                subgraphs: Vec::new(),
            });
        }
        self.pending.push_back(self.all.len());
        self.all.push(visit);
        true
    }

    pub(crate) fn next(&mut self, graph: &Graph<'_>) -> Option<usize> {
        if self.order == Order::Shortest {
            return self.pending.pop_front();
        }
        loop {
            let index = self.pending.pop_back()?;
            let Visit {
                state, arrivals, ..
            } = &self.all[index];

            let mut subgraphs: Vec<_> = arrivals
                .iter()
                .map(|at| (graph.places[at.place].subgraph, at.contexts))
                .collect();
            subgraphs.sort_unstable();
            subgraphs.dedup();
            self.comparisons += self.by_type[state.ty].len();
            if !self.has_the_subgraphs_of_an_earlier(state, &subgraphs) {
                self.by_type[state.ty].push(Precedent {
                    visit: index,
                    subgraphs,
                });
                return Some(index);
            }
        }
    }

    /// Apollo's reason to pass over a state. It does not look at what a `@provides` added to the
    /// earlier one.
    fn has_the_subgraphs_of_an_earlier(&self, state: &State, subgraphs: &Subgraphs) -> bool {
        for earlier in &self.by_type[state.ty] {
            if is_subset(&earlier.subgraphs, subgraphs) && self.knows_less(earlier.visit, state) {
                return true;
            }
        }
        false
    }

    fn contains_an_earlier(&self, state: &State) -> bool {
        /// The first states of a type are mostly its smallest. To compare with all would be
        /// quadratic.
        const MOST_COMPARED: usize = 32;
        for earlier in self.by_type[state.ty].iter().take(MOST_COMPARED) {
            let routes = &self.all[earlier.visit].state.routes;
            if is_subset(routes, &state.routes) && self.knows_less(earlier.visit, state) {
                return true;
            }
        }
        false
    }

    /// A visit tries both values of each label that it has none for, so it stands for states that
    /// have more.
    fn knows_less(&self, earlier: usize, state: &State) -> bool {
        is_subset(
            self.labels.get(self.all[earlier].state.labels),
            self.labels.get(state.labels),
        )
    }

    /// Passes over what the states of another walk stand for, too.
    pub(crate) fn learn_from(&mut self, other: &Self) {
        for precedent in other.by_type.iter().flatten() {
            let state = &other.all[precedent.visit].state;
            let labels = self.same_labels(other, state.labels);
            self.by_type[state.ty].push(Precedent {
                visit: self.all.len(),
                subgraphs: precedent.subgraphs.clone(),
            });
            self.all.push(Visit {
                state: State {
                    labels,
                    ..state.clone()
                },
                arrivals: Vec::new(),
                from: None,
            });
        }
    }

    /// This walk's ID for a set of another's.
    pub(crate) fn same_labels(&mut self, other: &Self, labels: SetId) -> SetId {
        let mut own = EMPTY;
        for &label in other.labels.get(labels) {
            own = self.labels.with(own, label, true);
        }
        own
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.all.len())
    }

    /// Forgets the visits since then. None of them may be pending.
    pub(crate) fn go_back(&mut self, Checkpoint(length): Checkpoint) {
        for visit in self.all.split_off(length) {
            let of_type = &mut self.by_type[visit.state.ty];
            while of_type.last().is_some_and(|last| last.visit >= length) {
                of_type.pop();
            }
            self.seen.remove(&visit.state);
        }
    }

    pub(crate) fn places(&self, visit: usize) -> impl Iterator<Item = PlaceId> + Clone {
        self.all[visit].arrivals.iter().map(|arrival| arrival.place)
    }

    /// The query that leads to a visit.
    pub(crate) fn path_to(&self, visit: usize) -> Path {
        let mut moves = Vec::new();
        let mut earlier = &self.all[visit];
        while let Some(edge) = earlier.from {
            moves.push(edge.step);
            earlier = &self.all[edge.visit];
        }
        moves.reverse();
        Path {
            root: earlier.state.ty,
            moves,
        }
    }
}
