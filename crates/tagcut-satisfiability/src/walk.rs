//! Tries every field and type condition of every state that the API leads to.

use rustc_hash::FxHashSet;

use crate::conditions::Proof;
use crate::fault::{Fault, Move, Problem};
use crate::graph::{FieldId, Graph, Place, PlaceKind, TypeId};
use crate::interner::{EMPTY, SetId};
use crate::runtime_types;
use crate::state::{Arrival, Router};
use crate::visits::{Order, State, Visit, Visits};

/// What remembering a state costs, in steps, so that the budget bounds memory too.
const COST_OF_A_STATE: usize = 100;

pub(crate) struct Walk<'r, 'g, 'a> {
    router: &'r mut Router<'g, 'a>,
    graph: &'g Graph<'a>,
    order: Order,
    /// Whether a label has one value along a path.
    keeps_labels: bool,
    visits: Visits,
    faults: Vec<Fault>,
    /// What the results of shared mutations have proved. Other paths prove nothing for them, since they may have faults.
    after_mutations: Option<Visits>,
    is_after_a_mutation: bool,
    /// The last move of each fault, and whether it is fatal.
    reported: FxHashSet<(Move, bool)>,
}

impl<'r, 'g, 'a> Walk<'r, 'g, 'a> {
    pub(crate) fn new(router: &'r mut Router<'g, 'a>, order: Order, keeps_labels: bool) -> Self {
        let visits = Visits::new(router.graph, order);
        Self::resume(router, visits, order, keeps_labels)
    }

    fn resume(
        router: &'r mut Router<'g, 'a>,
        visits: Visits,
        order: Order,
        keeps_labels: bool,
    ) -> Self {
        let (graph, faults, reported) = (router.graph, Vec::new(), FxHashSet::default());
        Self {
            router,
            graph,
            order,
            keeps_labels,
            visits,
            faults,
            after_mutations: None,
            is_after_a_mutation: false,
            reported,
        }
    }

    pub(crate) fn run(mut self) -> Proof<Vec<Fault>> {
        let graph = self.graph;
        for root in graph
            .roots
            .into_iter()
            .flatten()
            .filter(|&root| graph.types[root].is_accessible)
        {
            let everywhere = graph.types[root].places.iter().map(|&place| Arrival {
                contexts: EMPTY,
                place,
            });
            self.arrive(root, everywhere.collect(), EMPTY, None)?;
        }
        self.drain()?;
        Ok(self.faults)
    }

    fn drain(&mut self) -> Proof<()> {
        let graph = self.graph;
        while let Some(visit) = self.visits.next(graph) {
            self.router
                .conditions
                .spend(std::mem::take(&mut self.visits.comparisons))?;
            let ty = &graph.types[self.visits.all[visit].state.ty];
            if ty.is_abstract {
                self.narrow(visit)?;
            } else {
                ty.fields
                    .clone()
                    .filter(|&field| graph.fields[field].is_accessible)
                    .try_for_each(|field| self.select(visit, field))?;
            }
        }
        Ok(())
    }

    fn narrow(&mut self, visit: usize) -> Proof<()> {
        let (graph, state) = (self.graph, self.visits.all[visit].state.clone());
        // Only what every place can return needs fetching, so any one of them lists the candidates.
        let decides = |place: &&Place<'_>| match place.kind {
            PlaceKind::Object => !graph.is_interface(state.ty),
            kind => kind == PlaceKind::Abstract,
        };
        let mut candidates = match self
            .visits
            .places(visit)
            .map(|place| &graph.places[place])
            .find(decides)
        {
            Some(place) => place.object_types().collect(),
            None => graph.types[state.ty].objects.clone(),
        };
        candidates.retain(|&object| {
            graph.types[object].is_accessible && graph.is_of_type(object, state.ty)
        });
        if self.order == Order::Apollos {
            candidates.sort_by_cached_key(|object| {
                graph.types[state.ty]
                    .listed
                    .iter()
                    .position(|other| other == object)
            });
            let is_forgotten = |place: usize, object| {
                let place = &graph.places[place];
                let has_others = place
                    .objects
                    .iter()
                    .any(|&(_, other)| !graph.places[other].is_emptied);
                has_others
                    && place
                        .as_object(object)
                        .is_some_and(|it| graph.places[it].is_emptied)
            };
            candidates.retain(|&object| {
                !self
                    .visits
                    .places(visit)
                    .any(|place| is_forgotten(place, object))
            });
        }
        for object in candidates {
            match self.router.narrow(
                state.ty,
                &state.routes,
                object,
                self.order == Order::Apollos,
            )? {
                Some(arrivals) if arrivals.is_empty() => {
                    let has_only_objects = self
                        .visits
                        .places(visit)
                        .all(|place| graph.places[place].kind == PlaceKind::Object);
                    let problem = if has_only_objects {
                        Problem::NarrowerType
                    } else {
                        Problem::UnknownType
                    };
                    self.report(visit, Move::On(object), state.labels, problem);
                }
                Some(arrivals) => self.arrive(
                    object,
                    arrivals,
                    state.labels,
                    Some((visit, Move::On(object))),
                )?,
                None => {}
            }
        }
        Ok(())
    }

    /// Tries a field with each value that its label can have.
    fn select(&mut self, visit: usize, field: FieldId) -> Proof<()> {
        let (label, state) = (
            self.graph.fields[field].label,
            self.visits.all[visit].state.clone(),
        );
        for is_on in [true, false]
            .into_iter()
            .take(if label.is_some() { 2 } else { 1 })
        {
            if label.is_some_and(|label| self.visits.labels.contains(state.labels, (label, !is_on)))
            {
                continue;
            }
            let kept = label.filter(|_| self.keeps_labels);
            let labels = kept.map_or(state.labels, |label| {
                self.visits.labels.with(state.labels, (label, is_on), true)
            });
            let mut arrivals = Vec::new();
            if self
                .router
                .select(state.ty, &state.routes, field, is_on, &mut arrivals)?
            {
                self.go_on(visit, field, is_on, arrivals, labels)?;
            } else if !self.reported.contains(&(Move::Field(field), true)) {
                let obstacles = self.router.explain(
                    &state.routes,
                    self.visits.all[visit].arrivals[0].place,
                    field,
                    is_on,
                )?;
                self.report(
                    visit,
                    Move::Field(field),
                    labels,
                    Problem::Unreachable(obstacles),
                );
            }
        }
        Ok(())
    }

    /// In how many ways a field leads to an interface or union, as far as that decides what is compared.
    fn ways_to_abstract(
        &mut self,
        visit: usize,
        field: FieldId,
        label: bool,
        arrivals: &[Arrival],
    ) -> Proof<usize> {
        let graph = self.graph;
        let count = |arrivals: &[Arrival]| {
            arrivals
                .iter()
                .filter(|it| graph.places[it.place].kind == PlaceKind::Abstract)
                .count()
        };
        let mut distinct = arrivals.to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        if count(&distinct) != 1 || distinct.len() == 1 {
            return Ok(count(&distinct));
        }
        let (ty, mut ways) = (self.visits.all[visit].state.ty, 0);
        for start in self.visits.all[visit].arrivals.clone() {
            let (routes, mut reached) = (self.router.routes(ty, &[start])?, Vec::new());
            self.router
                .select(ty, &routes, field, label, &mut reached)?;
            ways += count(&reached).min(1);
        }
        Ok(ways)
    }

    fn go_on(
        &mut self,
        visit: usize,
        field: FieldId,
        label: bool,
        mut arrivals: Vec<Arrival>,
        labels: SetId,
    ) -> Proof<()> {
        let Some(ty) = self.graph.fields[field].returns else {
            return Ok(());
        };
        let is_compared = self.graph.fields[field].is_shared && self.graph.types[ty].is_abstract;
        let ways = if is_compared {
            self.ways_to_abstract(visit, field, label, &arrivals)?
        } else {
            0
        };
        if let Some(problem) = runtime_types::compare(
            self.graph,
            field,
            arrivals.iter().map(|arrival| arrival.place),
            ways,
        ) {
            let is_fatal = problem.is_fatal();
            self.report(visit, Move::Field(field), labels, problem);
            if is_fatal {
                return Ok(());
            }
        }
        arrivals.sort_unstable();
        arrivals.dedup();
        let Visit { state, from, .. } = &self.visits.all[visit];
        if from.is_none()
            && !self.is_after_a_mutation
            && self.graph.roots[1] == Some(state.ty)
            && arrivals.len() > 1
        {
            return self.go_on_from_one(ty, &arrivals, labels, (visit, Move::Field(field)));
        }
        self.arrive(ty, arrivals, labels, Some((visit, Move::Field(field))))
    }

    /// A mutation runs once, so all that can be asked of its result must be reachable from one of its subgraphs.
    fn go_on_from_one(
        &mut self,
        ty: TypeId,
        arrivals: &[Arrival],
        labels: SetId,
        from: (usize, Move),
    ) -> Proof<()> {
        let visits = self
            .after_mutations
            .take()
            .unwrap_or_else(|| Visits::new(self.graph, self.order));

        let mut trial = Walk {
            is_after_a_mutation: true,
            ..Walk::resume(self.router, visits, self.order, self.keeps_labels)
        };
        let (root, path) = self.visits.path_to(from.0);
        let labels = trial.visits.same_labels(&self.visits, labels);

        for &arrival in arrivals {
            let start = trial.visits.checkpoint();
            (trial.faults, trial.reported) = Default::default();
            trial.arrive(ty, vec![arrival], labels, None)?;
            trial.drain()?;
            if !trial.faults.iter().any(|fault| fault.problem.is_fatal()) {
                break;
            }
            trial.visits.go_back(start);
        }
        match self.order {
            Order::Shortest => self.after_mutations = Some(trial.visits),
            Order::Apollos => self.visits.learn_from(&trial.visits),
        }
        for mut fault in trial.faults {
            fault
                .path
                .splice(0..0, path.iter().copied().chain([from.1]));
            if fault
                .path
                .last()
                .is_some_and(|&last| self.reported.insert((last, fault.problem.is_fatal())))
            {
                self.faults.push(Fault { root, ..fault });
            }
        }
        Ok(())
    }

    fn arrive(
        &mut self,
        ty: TypeId,
        mut arrivals: Vec<Arrival>,
        labels: SetId,
        from: Option<(usize, Move)>,
    ) -> Proof<()> {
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
        let state = State {
            ty,
            routes: self.router.routes(ty, &arrivals)?.into(),
            labels,
        };
        let cost = COST_OF_A_STATE + 4 * (state.routes.len() + arrivals.len());
        if !arrivals.is_empty()
            && self.visits.add(Visit {
                state,
                arrivals,
                from,
            })
        {
            self.router.conditions.spend(cost)?;
        }
        Ok(())
    }

    fn report(&mut self, visit: usize, last: Move, labels: SetId, problem: Problem) {
        if self.reported.insert((last, problem.is_fatal())) {
            let (root, mut path) = self.visits.path_to(visit);
            path.push(last);
            let (places, labels) = (
                self.visits.places(visit).collect(),
                self.visits.labels.get(labels).to_vec(),
            );
            self.faults.push(Fault {
                root,
                path,
                places,
                labels,
                problem,
                is_overlooked: false,
            });
        }
    }
}
