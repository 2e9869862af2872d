//! Reads the operations of clients, and checks them against a contract.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::{Contract, Diagnostic, Policy, Source};

use super::Workspace;
use crate::codes;
use crate::config::NamedContract;
use crate::failure::Outcome;
use crate::input::{Documents, Wanted, has_extension};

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

    /// The documents in a contract's manifests, by their IDs. Its clients' code need not be there.
    pub fn stored_documents(&mut self, named: &NamedContract) -> Outcome<HashMap<String, Source>> {
        let folder = self.config.folder.clone();
        let mut manifests = Vec::new();
        for pattern in &named.operations {
            if has_extension(pattern, &["json"]) {
                manifests.push(pattern.clone());
                continue;
            }
            let search = self.inputs.search(&folder, pattern, Wanted::Operations)?;
            let found = search
                .found
                .iter()
                .filter(|file| has_extension(&file.path, &["json"]));
            manifests.extend(
                found
                    .filter_map(|file| file.path.strip_prefix(&folder).ok())
                    .map(Path::to_owned),
            );
        }
        Ok(self
            .inputs
            .read_operations(&folder, &manifests)?
            .stored
            .clone())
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
