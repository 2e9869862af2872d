//! Reads the operations of clients, and checks them against a contract.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::{Contract, Diagnostic, Policy, Source};

use super::Workspace;
use crate::codes;
use crate::config::NamedContract;
use crate::failure::Outcome;
use crate::input::{ClientSettings, Documents, has_extension};

impl Workspace {
    /// What could not be read of them goes to the findings.
    pub fn read_operations(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
        policy: &Policy,
    ) -> Outcome<Arc<Documents>> {
        let documents = self.documents(folder, patterns)?;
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
        // A manifest that is named must be there, so its pattern is kept as it is.
        let mut manifests = named.operations.clone();
        manifests.retain(|it| has_extension(it, &["json"]) || is_an_exclusion(it));
        let mut others = named.operations.clone();
        others.retain(|it| !has_extension(it, &["json"]) || is_an_exclusion(it));
        for path in self.inputs.list_operations(&folder, &others)? {
            if has_extension(&path, &["json"]) {
                manifests.extend(path.strip_prefix(&folder).map(Path::to_owned));
            }
        }
        if manifests.iter().all(|it| is_an_exclusion(it)) {
            return Ok(HashMap::new());
        }
        Ok(self.documents(&folder, &manifests)?.stored.clone())
    }

    fn documents(&mut self, folder: &Path, patterns: &[PathBuf]) -> Outcome<Arc<Documents>> {
        let config = &self.config;
        let outputs = config.contracts.iter().flat_map(|named| &named.outputs);
        let settings = ClientSettings {
            tags: &config.document_tags,
            outputs: outputs.map(|(_, path)| config.folder.join(path)).collect(),
        };
        Ok(self.inputs.read_operations(folder, patterns, &settings)?)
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

fn is_an_exclusion(pattern: &Path) -> bool {
    pattern.as_os_str().as_encoded_bytes().starts_with(b"!")
}
