//! Reads the operations of clients, and checks them against a contract.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::{Contract, Diagnostic, Policy};

use super::Workspace;
use crate::codes;
use crate::failure::Outcome;
use crate::input::Documents;

impl Workspace {
    /// What could not be read of them goes to the findings.
    pub fn read_operations(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
        policy: &Policy,
    ) -> Outcome<Arc<Documents>> {
        let documents = self.inputs.read_operations(folder, patterns)?;
        let mut warnings = documents.warnings.clone();
        if documents.file_count == 0 {
            let help = "in code, mark each with `gql`, `graphql` or `/* GraphQL */`";
            let message = "no operation or fragment was found";
            warnings.push(Diagnostic::new(&codes::NO_OPERATIONS, message).with_help(help));
        }
        self.warn(policy, warnings)?;
        Ok(documents)
    }

    /// Adds the faults of some operations to the findings.
    pub fn check_operations(
        &mut self,
        contract: &Contract,
        policy: &Policy,
        folder: &Path,
        patterns: &[PathBuf],
    ) -> Outcome<Arc<Documents>> {
        let documents = self.read_operations(folder, patterns, policy)?;
        self.report(policy, documents.operations.check(contract));
        Ok(documents)
    }
}
