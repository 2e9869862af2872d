//! How Apollo judges a shared mutation. It follows each of its subgraphs in a trial of its own, all
//! side by side, and refuses the graph if every trial meets a fault.
//!
//! A state that any trial has met is passed over later, in the other trials and on other paths, so
//! its faults may count against one trial only.

use rustc_hash::FxHashMap;

use super::Walk;
use crate::fault::{Fault, Move};
use crate::graph::TypeId;
use crate::interner::SetId;
use crate::limits::Proof;
use crate::state::Arrival;
use crate::visits::{Edge, Trial};

#[derive(Default)]
pub(super) struct Trials {
    /// Per mutation and per trial, its first fatal fault.
    faults: Vec<Vec<Option<Fault>>>,
    bundles: FxHashMap<Origin, usize>,
}

/// What a bundle comes from.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    Mutation(usize),
    /// Another bundle, a move, and the labels after it.
    Move(usize, Move, SetId),
}

impl Walk<'_, '_, '_> {
    pub(super) fn start_trials(
        &mut self,
        ty: TypeId,
        arrivals: &[Arrival],
        labels: SetId,
        from: Edge,
    ) -> Proof<()> {
        let mutation = self.trials.faults.len();
        self.trials.faults.push(vec![None; arrivals.len()]);
        let bundle = self.trials.bundle(Origin::Mutation(mutation));
        for (position, &arrival) in arrivals.iter().enumerate() {
            let trial = Trial {
                mutation,
                position,
                bundle,
            };
            self.arrive_in(Some(trial), ty, vec![arrival], labels, Some(from))?;
        }
        Ok(())
    }
}

impl Trials {
    /// The same trial, one move further.
    pub(super) fn after(&mut self, trial: Trial, step: Move, labels: SetId) -> Trial {
        Trial {
            bundle: self.bundle(Origin::Move(trial.bundle, step, labels)),
            ..trial
        }
    }

    fn bundle(&mut self, origin: Origin) -> usize {
        let next = self.bundles.len();
        *self.bundles.entry(origin).or_insert(next)
    }

    pub(super) fn fail(&mut self, trial: Trial, fault: Fault) {
        self.faults[trial.mutation][trial.position].get_or_insert(fault);
    }

    pub(super) fn has_failed(&self, trial: Trial) -> bool {
        self.faults[trial.mutation][trial.position].is_some()
    }

    /// One fault for each mutation whose trials have all failed.
    pub(super) fn into_faults(self) -> Vec<Fault> {
        let mut fatal = Vec::new();
        for mut faults in self.faults {
            if faults.iter().all(Option::is_some) {
                fatal.extend(faults.pop().flatten());
            }
        }
        fatal
    }
}
