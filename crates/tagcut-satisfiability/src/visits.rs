//! The states that a walk has met, and which to visit next.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::fault::Move;
use crate::graph::{ContextSelection, Graph, LabelId, PlaceId, TypeId};
use crate::interner::{EMPTY, SetId, Sets, is_subset};
use crate::state::{Arrival, Route, State};

/// A fault on each type of a long chain would otherwise take quadratic time and memory.
const MOST_MOVES: usize = 40;

type Contexts = Sets<ContextSelection>;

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
    /// The type that the walk started at.
    pub root: TypeId,
    /// Only in Apollo's order, and after a shared mutation.
    pub trial: Option<Trial>,
}

/// One of the subgraphs that a shared mutation may be sent to.
#[derive(Clone, Copy)]
pub(crate) struct Trial {
    /// Any number that stands for the mutation.
    pub mutation: usize,
    /// Which of its subgraphs.
    pub position: usize,
    /// The visits of all its trials by one path have the same number, and are made together.
    pub bundle: usize,
}

/// The visits that are made together. Mostly there is one.
pub(crate) type Bundle = SmallVec<[usize; 1]>;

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
    /// Whether the first moves are left out.
    pub is_cut: bool,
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
    pub(crate) fn add(&mut self, visit: Visit, contexts: &Contexts) -> bool {
        if self.order == Order::Shortest {
            let state = &visit.state;
            if self.seen.contains(state) || self.contains_an_earlier(state, contexts) {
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

    pub(crate) fn next(&mut self, graph: &Graph<'_>, contexts: &Contexts) -> Option<Bundle> {
        if self.order == Order::Shortest {
            return Some(smallvec![self.pending.pop_front()?]);
        }
        loop {
            let bundle = self.pop_bundle()?;
            let mut precedents = SmallVec::<[_; 1]>::new();
            let mut is_new = false;
            for &visit in &bundle {
                let Visit {
                    state, arrivals, ..
                } = &self.all[visit];
                let mut subgraphs: Vec<_> = arrivals
                    .iter()
                    .map(|at| (graph.places[at.place].subgraph, at.contexts))
                    .collect();
                // Every subgraph has a query root, if only for federation's own fields.
                if self.all[visit].from.is_none() && graph.roots[0] == Some(state.ty) {
                    subgraphs = (0..graph.subgraphs).map(|it| (it, EMPTY)).collect();
                }
                subgraphs.sort_unstable();
                subgraphs.dedup();
                self.comparisons += self.by_type[state.ty].len();
                is_new |= !self.has_the_subgraphs_of_an_earlier(state, &subgraphs, contexts);
                precedents.push(Precedent { visit, subgraphs });
            }
            // Apollo passes over a bundle only as a whole.
            if is_new {
                self.by_type[self.all[bundle[0]].state.ty].extend(precedents);
                return Some(bundle);
            }
        }
    }

    fn pop_bundle(&mut self) -> Option<Bundle> {
        let last = self.pending.pop_back()?;
        let mut bundle = smallvec![last];
        let number = self.bundle_of(last);
        while let Some(&before) = self.pending.back()
            && number.is_some()
            && self.bundle_of(before) == number
        {
            bundle.push(before);
            self.pending.pop_back();
        }
        Some(bundle)
    }

    fn bundle_of(&self, visit: usize) -> Option<usize> {
        Some(self.all[visit].trial?.bundle)
    }

    /// Puts the visits of each bundle next to each other, among those planned since some were
    /// pending.
    pub(crate) fn gather_bundles(&mut self, pending: usize) {
        let mut planned = Vec::from(self.pending.split_off(pending));
        planned.sort_by_key(|&visit| self.bundle_of(visit));
        self.pending.extend(planned);
    }

    /// Apollo's reason to pass over a state. It does not look at what a `@provides` added to the
    /// earlier one.
    fn has_the_subgraphs_of_an_earlier(
        &self,
        state: &State,
        subgraphs: &Subgraphs,
        contexts: &Contexts,
    ) -> bool {
        for earlier in &self.by_type[state.ty] {
            let has_them = has_subgraphs(subgraphs, &earlier.subgraphs, contexts);
            if has_them && self.knows_less(earlier.visit, state) {
                return true;
            }
        }
        false
    }

    fn contains_an_earlier(&self, state: &State, contexts: &Contexts) -> bool {
        /// The first states of a type are mostly its smallest. To compare with all would be
        /// quadratic.
        const MOST_COMPARED: usize = 32;
        for earlier in self.by_type[state.ty].iter().take(MOST_COMPARED) {
            let routes = &self.all[earlier.visit].state.routes;
            if has_routes(&state.routes, routes, contexts) && self.knows_less(earlier.visit, state)
            {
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

    /// The query that leads to a visit, or the end of a long one.
    pub(crate) fn path_to(&self, visit: usize) -> Path {
        let mut moves = Vec::new();
        let mut earlier = &self.all[visit];
        while let Some(edge) = earlier.from
            && moves.len() < MOST_MOVES
        {
            moves.push(edge.step);
            earlier = &self.all[edge.visit];
        }
        moves.reverse();
        Path {
            root: earlier.root,
            moves,
            is_cut: earlier.from.is_some(),
        }
    }
}

/// Whether each wanted route is among some, perhaps with more contexts, since those never hurt.
fn has_routes(routes: &[Route], wanted: &[Route], contexts: &Contexts) -> bool {
    // The empty set sorts first.
    if routes.last().is_none_or(|last| last.contexts == EMPTY) {
        return is_subset(wanted, routes);
    }
    for route in wanted {
        let mut alike = routes.iter().filter(|other| other.to == route.to);
        if !alike.any(|other| contexts.is_within(route.contexts, other.contexts)) {
            return false;
        }
    }
    true
}

/// The same for subgraphs.
fn has_subgraphs(subgraphs: &Subgraphs, wanted: &Subgraphs, contexts: &Contexts) -> bool {
    for &(subgraph, needed) in wanted {
        let first = subgraphs.partition_point(|&(other, _)| other < subgraph);
        let rest = subgraphs[first..].iter();
        let mut alike = rest.take_while(|&&(other, _)| other == subgraph);
        if !alike.any(|&(_, offered)| contexts.is_within(needed, offered)) {
            return false;
        }
    }
    true
}
