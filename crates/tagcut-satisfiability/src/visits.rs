//! The states that a walk has met, and which to visit next.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::fault::Move;
use crate::graph::{Graph, LabelId, PlaceId, TypeId};
use crate::interner::{EMPTY, SetId, Sets, is_subset};
use crate::state::{Arrival, Route};

/// How a walk goes, and which states it passes over.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    /// Breadth first. A state is passed over if it has all the places of an earlier one, since more never hurt.
    Shortest,
    /// As Apollo's composers: depth first, from the last field, and passing over a state that has all the *subgraphs* of
    /// an earlier one. That misses the faults of a type which was first met under a `@provides`.
    Apollos,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub ty: TypeId,
    pub routes: Rc<[Route]>,
    pub labels: SetId,
}

pub(crate) struct Visit {
    pub state: State,
    /// Where the router is before any jump. Sorted.
    pub arrivals: Vec<Arrival>,
    pub from: Option<(usize, Move)>,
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
    /// Per type, the visits that stand for others, each with its subgraphs.
    by_type: Vec<Vec<(usize, Subgraphs)>>,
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
            self.by_type[visit.state.ty].push((self.all.len(), Vec::new()));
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
                .map(|it| (graph.places[it.place].subgraph, it.contexts))
                .collect();
            subgraphs.sort_unstable();
            subgraphs.dedup();
            self.comparisons += self.by_type[state.ty].len();
            let covers = |(earlier, theirs): &(usize, Vec<_>)| {
                is_subset(theirs, &subgraphs) && self.knows_less(*earlier, state)
            };
            if !self.by_type[state.ty].iter().any(covers) {
                self.by_type[state.ty].push((index, subgraphs));
                return Some(index);
            }
        }
    }

    fn contains_an_earlier(&self, state: &State) -> bool {
        /// The first states of a type are mostly its smallest. To compare with all would be quadratic.
        const MOST_COMPARED: usize = 32;
        let mut earlier = self.by_type[state.ty]
            .iter()
            .take(MOST_COMPARED)
            .map(|&(index, _)| index);
        earlier.any(|index| {
            is_subset(&self.all[index].state.routes, &state.routes) && self.knows_less(index, state)
        })
    }

    fn knows_less(&self, earlier: usize, state: &State) -> bool {
        is_subset(
            self.labels.get(self.all[earlier].state.labels),
            self.labels.get(state.labels),
        )
    }

    /// Passes over what the states of another walk stand for, too.
    pub(crate) fn learn_from(&mut self, other: &Self) {
        for (index, subgraphs) in other.by_type.iter().flatten() {
            let state = &other.all[*index].state;
            let labels = self.same_labels(other, state.labels);
            self.by_type[state.ty].push((self.all.len(), subgraphs.clone()));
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
        other
            .labels
            .get(labels)
            .iter()
            .fold(EMPTY, |set, &label| self.labels.with(set, label, true))
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.all.len())
    }

    /// Forgets the visits since then. None of them may be pending.
    pub(crate) fn go_back(&mut self, Checkpoint(length): Checkpoint) {
        for visit in self.all.split_off(length) {
            let of_type = &mut self.by_type[visit.state.ty];
            while of_type.pop_if(|(index, _)| *index >= length).is_some() {}
            self.seen.remove(&visit.state);
        }
    }

    pub(crate) fn places(&self, visit: usize) -> impl Iterator<Item = PlaceId> + Clone {
        self.all[visit].arrivals.iter().map(|arrival| arrival.place)
    }

    /// The root type that a visit starts at, and the moves from there.
    pub(crate) fn path_to(&self, visit: usize) -> (TypeId, Vec<Move>) {
        let (mut path, mut earlier) = (Vec::new(), &self.all[visit]);
        while let Some((before, step)) = earlier.from {
            path.push(step);
            earlier = &self.all[before];
        }
        path.reverse();
        (earlier.state.ty, path)
    }
}
