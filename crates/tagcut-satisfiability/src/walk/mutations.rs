//! The result of a mutation that several subgraphs resolve.

use super::Walk;
use crate::fault::Fault;
use crate::graph::TypeId;
use crate::interner::SetId;
use crate::limits::Proof;
use crate::state::Arrival;
use crate::visits::{Edge, Visits};

impl Walk<'_, '_, '_> {
    /// A mutation runs once, so all that can be asked of its result must be reachable from one of
    /// its subgraphs.
    pub(super) fn is_a_shared_mutation(&self, visit: usize, arrivals: &[Arrival]) -> bool {
        let [_, mutation, _] = self.graph.roots;
        let is_a_mutation = mutation == Some(self.visits.all[visit].state.ty);
        is_a_mutation && self.is_at_the_start(visit) && arrivals.len() > 1
    }

    /// Walks on from each arrival alone, until one has no fatal fault. The faults of the last one
    /// tried are reported.
    ///
    /// This recurses by one level only, since the inner walk is after a mutation and so finds no
    /// other.
    pub(super) fn go_on_from_one(
        &mut self,
        ty: TypeId,
        arrivals: &[Arrival],
        labels: SetId,
        from: Edge,
    ) -> Proof<()> {
        let visits = match self.after_mutations.take() {
            Some(visits) => visits,
            None => Visits::new(self.graph, self.order),
        };
        let mut trial = Walk::resume(self.router, visits, self.order, self.labels);
        trial.is_after_a_mutation = true;
        let labels = trial.visits.same_labels(&self.visits, labels);
        for &arrival in arrivals {
            let start = trial.visits.checkpoint();
            trial.faults.clear();
            trial.reported.clear();
            trial.arrive(ty, vec![arrival], labels, None)?;
            trial.drain()?;
            if !trial.faults.iter().any(|fault| fault.problem.is_fatal()) {
                break;
            }
            trial.visits.go_back(start);
        }

        let Walk { visits, faults, .. } = trial;
        self.after_mutations = Some(visits);
        self.report_after(from, faults);
        Ok(())
    }

    /// Reports the faults of an inner walk, whose paths start after `from`.
    fn report_after(&mut self, from: Edge, faults: Vec<Fault>) {
        let mut before = self.visits.path_to(from.visit);
        before.moves.push(from.step);
        for mut fault in faults {
            let last = fault.path.last().copied().unwrap_or(from.step);
            if self.is_first_to_end_in(last, &fault.problem) {
                fault.root = before.root;
                if !fault.is_cut {
                    fault.path.splice(0..0, before.moves.iter().copied());
                }
                self.faults.push(fault);
            }
        }
    }
}
