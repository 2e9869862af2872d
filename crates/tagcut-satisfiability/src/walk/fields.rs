//! Tries one field of an object type.

use super::{Labels, Walk};
use crate::fault::{Move, Problem};
use crate::graph::{FieldId, Graph, LabelId, PlaceKind};
use crate::interner::SetId;
use crate::limits::Proof;
use crate::runtime_types;
use crate::state::Arrival;
use crate::visits::{Edge, Order};

impl Walk<'_, '_, '_> {
    /// Tries a field with each value that its label can have.
    pub(super) fn select(&mut self, visit: usize, field: FieldId) -> Proof<()> {
        let known = self.visits.all[visit].state.labels;
        let Some(label) = self.graph.fields[field].label else {
            return self.select_with(visit, field, true, known);
        };
        for is_on in [true, false] {
            if let Some(labels) = self.with_label(known, label, is_on) {
                self.select_with(visit, field, is_on, labels)?;
            }
        }
        Ok(())
    }

    /// A label has one value for a whole query. `None` if the path relies on the other.
    fn with_label(&mut self, known: SetId, label: LabelId, is_on: bool) -> Option<SetId> {
        if self.visits.labels.contains(known, (label, !is_on)) {
            return None;
        }
        Some(match self.labels {
            Labels::Kept => self.visits.labels.with(known, (label, is_on), true),
            Labels::MayChange => known,
        })
    }

    /// `is_on` is the value of the field's own label, and `labels` are those of the path with it.
    fn select_with(
        &mut self,
        visit: usize,
        field: FieldId,
        is_on: bool,
        labels: SetId,
    ) -> Proof<()> {
        let step = Move::Field(field);
        let state = &self.visits.all[visit].state;
        let mut arrivals = Vec::new();
        if self
            .router
            .select(state.ty, &state.routes, field, is_on, &mut arrivals)?
        {
            return self.go_on(visit, field, is_on, arrivals, labels);
        }
        if !self.has_failed_at(Edge { visit, step }) {
            let start = self.visits.all[visit].arrivals[0].place;
            let obstacles = self.router.explain(&state.routes, start, field, is_on)?;
            self.report(
                Edge { visit, step },
                labels,
                Problem::Unreachable(obstacles),
            );
        }
        Ok(())
    }

    /// Goes on to what a field returns.
    fn go_on(
        &mut self,
        visit: usize,
        field: FieldId,
        is_on: bool,
        mut arrivals: Vec<Arrival>,
        labels: SetId,
    ) -> Proof<()> {
        let Some(ty) = self.graph.fields[field].returns else {
            return Ok(());
        };
        let edge = Edge {
            visit,
            step: Move::Field(field),
        };
        let is_apollos = self.order == Order::Apollos;
        // Apollo forgets a field together with the type that it returns.
        let is_known = |arrival: &Arrival| !self.graph.places[arrival.place].is_emptied;
        if is_apollos && arrivals.iter().any(is_known) {
            arrivals.retain(is_known);
        }
        if runtime_types::is_compared(self.graph, field) {
            let ways = self.ways_to_abstract(visit, field, is_on, &arrivals)?;
            let returned = arrivals.iter().map(|arrival| arrival.place);
            let found = runtime_types::compare(self.graph, field, returned, ways, self.order);
            if let Some(problem) = found {
                let is_fatal = problem.is_fatal();
                self.report(edge, labels, problem);
                if is_fatal {
                    return Ok(());
                }
            }
        }
        arrivals.sort_unstable();
        arrivals.dedup();
        if self.is_a_shared_mutation(visit, &arrivals) {
            return match self.order {
                Order::Shortest => self.go_on_from_one(ty, &arrivals, labels, edge),
                Order::Apollos => self.start_trials(ty, &arrivals, labels, edge),
            };
        }
        self.arrive(ty, arrivals, labels, Some(edge))
    }

    /// What a shared field returns is compared across the trials of a mutation too. Reports it if
    /// they have no object in common.
    pub(super) fn are_trials_disjoint(&mut self, bundle: &[usize], field: FieldId) -> Proof<bool> {
        let graph = self.graph;
        if !runtime_types::is_compared(graph, field) || graph.fields[field].label.is_some() {
            return Ok(false);
        }
        let mut arrivals = Vec::new();
        for &visit in bundle {
            let state = &self.visits.all[visit].state;
            self.router
                .select(state.ty, &state.routes, field, true, &mut arrivals)?;
        }
        arrivals.retain(|arrival| !graph.places[arrival.place].is_emptied);
        arrivals.sort_unstable();
        arrivals.dedup();
        let ways = count_abstract(graph, &arrivals);
        let returned = arrivals.iter().map(|arrival| arrival.place);
        let found = runtime_types::compare(graph, field, returned, ways, self.order);
        let Some(problem) = found.filter(Problem::is_fatal) else {
            return Ok(false);
        };
        let (visit, step) = (bundle[0], Move::Field(field));
        self.report(
            Edge { visit, step },
            self.visits.all[visit].state.labels,
            problem,
        );
        Ok(true)
    }

    /// In how many ways a field leads to an interface or union, as far as that decides what is
    /// compared.
    fn ways_to_abstract(
        &mut self,
        visit: usize,
        field: FieldId,
        is_on: bool,
        arrivals: &[Arrival],
    ) -> Proof<usize> {
        let mut distinct = arrivals.to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        let count = count_abstract(self.graph, &distinct);
        // An operation starts in each subgraph at once, and has no reason to jump yet.
        if count != 1 || distinct.len() == 1 || self.is_at_the_start(visit) {
            return Ok(count);
        }
        // One interface or union stands beside object types. It counts once for each start that
        // leads to it.
        let visit = &self.visits.all[visit];
        let ty = visit.state.ty;
        let mut ways = 0;
        for &start in &visit.arrivals {
            let routes = self.router.routes(ty, &[start])?;
            let mut reached = Vec::new();
            self.router
                .select(ty, &routes, field, is_on, &mut reached)?;
            if count_abstract(self.graph, &reached) > 0 {
                ways += 1;
            }
        }
        Ok(ways)
    }
}

fn count_abstract(graph: &Graph<'_>, arrivals: &[Arrival]) -> usize {
    arrivals
        .iter()
        .filter(|arrival| graph.places[arrival.place].kind == PlaceKind::Abstract)
        .count()
}
