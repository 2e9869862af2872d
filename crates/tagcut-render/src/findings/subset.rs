use tagcut_diagnostics::Diagnostic;

use super::Findings;

impl Findings {
    /// Drops the diagnostics that `is_wanted` refuses. It is told the contract of each.
    #[doc(hidden)]
    pub fn keep_only(&mut self, mut is_wanted: impl FnMut(&Diagnostic, Option<&str>) -> bool) {
        self.findings
            .retain(|finding| is_wanted(&finding.diagnostic, finding.contract.as_deref()));
    }
}
