//! Cuts a contract: an evaluation becomes one by passing the guards and having no conflicts.

use tagcut_diagnostics::{Diagnostic, Diagnostics, Group, Policy};

use crate::{Contract, Evaluation, Filter, TaggedSchema, guards};

impl TaggedSchema {
    /// Cuts a contract, with every code at its default level.
    ///
    /// # Errors
    ///
    /// See [`Evaluation::into_contract`].
    pub fn contract(&self, filter: &Filter) -> Result<Contract, Diagnostics> {
        self.evaluate(filter).into_contract(&Policy::new())
    }
}

impl Evaluation {
    /// Runs the guards against leaks, and accepts the result if it is a valid schema.
    ///
    /// # Errors
    ///
    /// Returns every conflict and guard's finding if, after `policy`, one of them is an error.
    pub fn into_contract(self, policy: &Policy) -> Result<Contract, Diagnostics> {
        self.judge_leaks_of_the_schema(policy)?;
        // Conflicts of a faulty filter would be noise.
        let mut diagnostics = policy.judge(self.filter_diagnostics())?;
        let unmet = guards::used_but_hidden(&self);
        let is_valid = unmet.is_empty() && self.verdicts.conflicts.is_empty();
        diagnostics.extend(if unmet.is_empty() {
            self.describe_conflicts()
        } else {
            unmet
        });
        if is_valid {
            guards::check_contract(&self, policy, &mut diagnostics);
        }
        let warnings = policy.judge(diagnostics)?;
        Ok(Contract::new(self, warnings))
    }

    /// What is wrong with the filter itself, or with the tags that it reads, before any policy is
    /// applied.
    ///
    /// While one of these is an error, [`shows`](Self::shows) may not say what was meant.
    pub fn filter_diagnostics(&self) -> Vec<Diagnostic> {
        guards::check_filter(self)
    }

    /// A contract that denies leaks must not pass because the schema was loaded with a milder
    /// policy.
    fn judge_leaks_of_the_schema(&self, policy: &Policy) -> Result<(), Diagnostics> {
        let leaks = self
            .schema
            .warnings()
            .iter()
            .filter(|warning| warning.code().group() == Some(Group::Leaks));
        policy.judge(leaks.cloned().collect()).map(drop)
    }
}
