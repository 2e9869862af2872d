//! What an edit changes in each contract.

use std::collections::HashSet;

use tagcut::{Evaluation, TaggedSchema};

use crate::failure::Outcome;
use crate::workspace::Workspace;

pub struct Effect {
    pub contract: String,
    /// Coordinates, in the order of the schema.
    pub gains: Vec<String>,
    pub loses: Vec<String>,
    /// The code of each error that keeps the edited contract from being built.
    pub errors: Vec<&'static str>,
}

impl Workspace {
    /// A contract with errors has an effect too, since tagging often takes several steps.
    pub(super) fn effects(
        &mut self,
        before: &TaggedSchema,
        after: &TaggedSchema,
    ) -> Outcome<Vec<Effect>> {
        let mut effects = Vec::new();
        for named in &self.config.clone().contracts {
            let request = self.named_request(named)?;
            // Faults of the operations are reported once, for the edited schema.
            let findings = self.findings.clone();
            let old = before.evaluate(&self.filter(before, &request)?);
            self.findings = findings;
            let new = after.evaluate(&self.filter(after, &request)?);
            let [was_shown, is_shown] = [&old, &new].map(shown);
            let mut errors = Vec::new();
            for fault in new
                .into_contract(&request.policy)
                .err()
                .into_iter()
                .flatten()
            {
                if fault.is_error() {
                    errors.push(fault.code().name());
                }
            }
            effects.push(Effect {
                contract: named.name.clone(),
                gains: only_in(&is_shown, &was_shown),
                loses: only_in(&was_shown, &is_shown),
                errors,
            });
        }
        self.findings.set_contract(None);
        Ok(effects)
    }
}

fn shown(evaluation: &Evaluation) -> Vec<String> {
    let elements = evaluation.schema().api_elements();
    let shown = elements.filter(|&element| evaluation.shows(element));
    shown.map(|element| element.to_string()).collect()
}

fn only_in(these: &[String], others: &[String]) -> Vec<String> {
    let others: HashSet<_> = others.iter().collect();
    let own = these.iter().filter(|it| !others.contains(it));
    own.cloned().collect()
}
