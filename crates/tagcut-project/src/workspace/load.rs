//! Reads the sources of a schema, and hands them to a loader.

mod in_steps;

use std::path::{Path, PathBuf};
use std::slice;

use tagcut::{Composition, Loader, Policy, TaggedSchema};

use super::sources::Named;
use super::{Choice, Workspace};
use crate::failure::{Failure, Fallible, Outcome};
use crate::input::Reading;
use crate::output::check_targets;
use crate::settings::Replacement;

impl Workspace {
    /// Loads the schema of the settings, or else the config's, with the settings' subgraphs.
    pub fn load(&mut self) -> Outcome<TaggedSchema> {
        self.load_under(self.policy()?)
    }

    /// Like [`load`](Self::load), but tolerated faults are errors if this or the config says so.
    pub fn check(&mut self, strict: bool) -> Outcome<TaggedSchema> {
        self.load_under(self.policy()?.strict(strict || self.config.strict))
    }

    /// Composes the subgraphs of rover's config at `yaml`, or else those that the project has, for
    /// a supergraph that will be written.
    pub fn compose(&mut self, yaml: Option<&Path>) -> Outcome<Composition> {
        let choice = self.choose_subgraphs(yaml)?;
        let policy = self.policy()?;
        let loader = self.loader(&choice, &self.settings.subgraphs.clone(), policy.clone())?;
        let composition = self.accept(loader.compose())?;
        self.keep(composition.schema());
        self.warn_of_missing_urls(&policy)?;
        Ok(composition)
    }

    /// The schema at `paths`, or else the config's, as it is written: no subgraph is replaced. This
    /// is the side that a review compares with.
    pub(crate) fn load_at(&mut self, paths: &[PathBuf], policy: Policy) -> Outcome<TaggedSchema> {
        self.load_replacing(paths, &[], policy)
    }

    fn load_under(&mut self, policy: Policy) -> Outcome<TaggedSchema> {
        let settings = self.settings.clone();
        self.load_replacing(&settings.schema, &settings.subgraphs, policy)
    }

    pub(crate) fn load_replacing(
        &mut self,
        paths: &[PathBuf],
        replacements: &[Replacement],
        policy: Policy,
    ) -> Outcome<TaggedSchema> {
        let loader = self.loader(&self.choose(paths)?, replacements, policy)?;
        let schema = self.accept(loader.load())?;
        self.keep(&schema);
        Ok(schema)
    }

    fn keep(&mut self, schema: &TaggedSchema) {
        self.findings.add(schema.warnings().iter().cloned());
        if self.settings.skips_cleanup {
            std::mem::forget(schema.clone());
        }
    }

    fn loader(
        &mut self,
        choice: &Choice,
        replacements: &[Replacement],
        policy: Policy,
    ) -> Outcome<Loader> {
        let mut reading = Reading::default();
        let mut loader = self.bare_loader();
        let mut warnings = Vec::new();
        self.missing_urls.clear();
        if let Choice::Files { folder, patterns } = choice {
            if !replacements.is_empty() {
                let message = "`--subgraph` replaces a subgraph, but the schema has none";
                let help = "name a supergraph.yaml, or add `[subgraphs.NAME]` to tagcut.toml";
                return Err(Failure::usage(message, help));
            }
            for source in self.read_all(folder, patterns, true, &mut reading)? {
                loader = loader.source(source);
            }
        } else {
            let graph = self.read_graph(choice, replacements, &policy, &mut reading)?;
            for subgraph in graph.subgraphs {
                loader = loader.subgraph(subgraph);
            }
            if graph.is_cosmos {
                loader = loader.cosmo_prelude();
            }
            warnings = graph.warnings;
        }
        for path in self.settings.prelude.clone() {
            loader = self.with_prelude(loader, Path::new(""), &path, &mut reading)?;
        }
        let config = self.config.clone();
        for path in &config.prelude {
            loader = self.with_prelude(loader, &config.folder, path, &mut reading)?;
        }
        let among_inputs = check_targets(self.outputs.iter().map(PathBuf::as_path), &self.inputs)?;
        self.warn(&policy, among_inputs)?;
        self.missing_imports.clone_from(&reading.missing_imports);
        warnings.extend(reading.missing_imports);
        Ok(loader.policy(policy).with_imports_followed(warnings))
    }

    fn bare_loader(&self) -> Loader {
        let mut loader = Loader::new()
            .tagged_types(self.config.has_tagged_types || self.settings.tagged_types)
            .merge(self.config.merge || self.settings.merge);
        if let Some(dialect) = self.settings.dialect.unwrap_or(self.config.dialect) {
            loader = loader.dialect(dialect);
        }
        if let Some(tags) = &self.config.tags {
            loader = loader.declared_tags(tags);
        }
        if self.settings.skips_cleanup {
            loader = loader.without_cleanup();
        }
        loader
    }

    fn with_prelude(
        &mut self,
        mut loader: Loader,
        folder: &Path,
        path: &PathBuf,
        reading: &mut Reading,
    ) -> Fallible<Loader> {
        match path.to_str() {
            Some("appsync") => return Ok(loader.appsync_prelude()),
            Some("cosmo") => return Ok(loader.cosmo_prelude()),
            _ => {}
        }
        for source in self.read_all(folder, slice::from_ref(path), false, reading)? {
            loader = loader.prelude(source);
        }
        Ok(loader)
    }

    fn read_all(
        &mut self,
        folder: &Path,
        paths: &[PathBuf],
        takes_headers: bool,
        reading: &mut Reading,
    ) -> Fallible<Vec<tagcut::Source>> {
        let places = self.places(&Named {
            folder,
            paths,
            headers: &[],
            written: None,
            takes_headers,
        })?;
        self.fetch([&places].into_iter())?;
        self.read(&places, reading)
    }
}
