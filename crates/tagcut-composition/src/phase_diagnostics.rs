//! Collects diagnostics phase by phase.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Diagnostics, Level, Policy};

/// What the phases have found so far, judged by the policy. An error ends the run when its phase
/// does.
pub(crate) struct PhaseDiagnostics<'p> {
    pub policy: &'p Policy,
    diagnostics: Vec<Diagnostic>,
    /// What one subgraph shows by itself, but Apollo reports with the faults of merging.
    deferred: Vec<Diagnostic>,
    said: FxHashSet<String>,
}

/// A copy of what a fork has found.
#[derive(Debug)]
pub(crate) struct Found {
    diagnostics: Vec<Diagnostic>,
    deferred: Vec<Diagnostic>,
}

impl<'p> PhaseDiagnostics<'p> {
    pub(crate) fn new(policy: &'p Policy, warnings: Vec<Diagnostic>) -> Self {
        let mut findings = Self {
            policy,
            diagnostics: Vec::new(),
            deferred: Vec::new(),
            said: FxHashSet::default(),
        };
        findings.extend(warnings);
        findings
    }

    /// For work on another thread.
    pub(crate) fn fork(&self) -> Self {
        Self::new(self.policy, Vec::new())
    }

    pub(crate) fn absorb(&mut self, fork: Self) {
        self.diagnostics.extend(fork.diagnostics);
        self.deferred.extend(fork.deferred);
    }

    pub(crate) fn so_far(&self) -> Found {
        Found {
            diagnostics: self.diagnostics.clone(),
            deferred: self.deferred.clone(),
        }
    }

    pub(crate) fn add_again(&mut self, found: &Found) {
        self.diagnostics.extend_from_slice(&found.diagnostics);
        self.deferred.extend_from_slice(&found.deferred);
    }

    /// A code that one subgraph may get away with is an error in a composition, and then no policy
    /// silences it.
    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        if diagnostic.code().level() == Level::Tolerated && diagnostic.is_error() {
            return self.diagnostics.push(diagnostic);
        }
        let mut judged = vec![diagnostic];
        self.policy.apply(&mut judged);
        self.diagnostics.append(&mut judged);
    }

    /// For a fault that several types may lead to.
    pub(crate) fn add_once(&mut self, diagnostic: Diagnostic) {
        if self.said.insert(diagnostic.to_string()) {
            self.add(diagnostic);
        }
    }

    pub(crate) fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.add(diagnostic);
        }
    }

    pub(crate) fn defer(&mut self, diagnostics: Vec<Diagnostic>) {
        self.deferred
            .extend(diagnostics.into_iter().map(Diagnostic::into_error));
    }

    pub(crate) fn release_deferred(&mut self) {
        self.diagnostics.append(&mut self.deferred);
    }

    /// Fails with all that was found if there is an error.
    pub(crate) fn end_phase(&mut self) -> Result<(), Diagnostics> {
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            Err(self.give_up())
        } else {
            Ok(())
        }
    }

    pub(crate) fn give_up(&mut self) -> Diagnostics {
        self.release_deferred();
        std::mem::take(&mut self.diagnostics).into()
    }

    /// The warnings, if there is no error.
    pub(crate) fn finish(mut self) -> Result<Vec<Diagnostic>, Diagnostics> {
        self.end_phase()?;
        Ok(self.diagnostics)
    }
}
