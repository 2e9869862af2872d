//! The steps of a build one by one, for an editor, which needs what each gives even if a later one
//! fails.

use std::path::PathBuf;

use tagcut::Loader;

use crate::config::NamedContract;
use crate::failure::Outcome;
use crate::rover;
use crate::workspace::Workspace;

impl Workspace {
    /// Reads the files of the schema, and leaves the loading to the caller.
    pub fn schema_loader(&mut self) -> Outcome<Loader> {
        let mut paths = self.settings.schema.clone();
        let is_given = !paths.is_empty() || self.settings.rovers_config().is_some();
        if !is_given && !self.config_names_a_schema() {
            paths.extend(self.yaml_beside_the_config());
        }
        let (replacements, policy) = (self.settings.subgraphs.clone(), self.policy()?);
        let loader = self.loader(&self.choose(&paths)?, &replacements, policy.clone())?;
        if self.config.supergraph.is_some() {
            let warnings = std::mem::take(&mut self.missing_urls);
            self.report(&policy, warnings);
        }
        Ok(loader)
    }

    /// For a caller that decides only once it has seen which files name a URL.
    pub fn allow_fetching(&mut self) {
        self.settings.may_fetch = true;
    }

    /// Whether a command that is run beside the config needs to be given no schema.
    pub fn has_its_own_schema(&self) -> bool {
        self.config_names_a_schema() || self.yaml_beside_the_config().is_some()
    }

    fn config_names_a_schema(&self) -> bool {
        !self.config.schema.is_empty() || !self.config.subgraphs.is_empty()
    }

    /// A command looks for it in the current folder, but an editor may be open at one above.
    fn yaml_beside_the_config(&self) -> Option<PathBuf> {
        let names = rover::FILE_NAMES.into_iter().chain(["graph.yaml"]);
        let mut paths = names.map(|name| self.config.folder.join(name));
        paths.find(|it| self.inputs.files.is_file(it))
    }

    /// Announces all that a build would write, so that one among the inputs is reported.
    pub fn announce_outputs(&mut self) {
        let config = self.config.clone();
        let of_contracts = config.contracts.iter().flat_map(|named| &named.outputs);
        for path in of_contracts.map(|(_, path)| path).chain(&config.supergraph) {
            self.will_write(config.folder.join(path));
        }
    }

    /// The identities of the files that a contract lists as its clients, without reading them.
    pub fn client_files(&mut self, named: &NamedContract) -> Vec<PathBuf> {
        let folder = self.config.folder.clone();
        let mut files = Vec::new();
        for patterns in [&named.operations, &named.show_used] {
            // If this fails, checking the contract will say so.
            let paths = self.inputs.list_operations(&folder, patterns);
            for path in paths.unwrap_or_default() {
                files.push(self.inputs.files.identity(&path));
            }
        }
        files
    }
}
