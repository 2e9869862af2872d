//! Reads the files of a schema, and hands them to a loader.

use std::path::{Path, PathBuf};
use std::slice;

use tagcut::{Composition, Diagnostic, Loader, Policy, Source, Subgraph, TaggedSchema};

use super::{Choice, Workspace};
use crate::config::{Schema, SubgraphEntry};
use crate::failure::{Fallible, Outcome};
use crate::input::Reading;
use crate::output::check_targets;
use crate::variables::Variables;
use crate::{codes, rover};

impl Workspace {
    /// Loads the schema of the settings, or else the config's.
    pub fn load(&mut self) -> Outcome<TaggedSchema> {
        self.load_at(&self.settings.schema.clone(), self.policy()?)
    }

    /// Like [`load`](Self::load), but tolerated faults are errors if this or the config says so.
    pub fn check(&mut self, strict: bool) -> Outcome<TaggedSchema> {
        let policy = self.policy()?.strict(strict || self.config.strict);
        self.load_at(&self.settings.schema.clone(), policy)
    }

    /// Composes the subgraphs of rover's config at `yaml`, or else those that the project has.
    pub fn compose(&mut self, yaml: Option<&Path>) -> Outcome<Composition> {
        let loader = self.loader(&self.choose_subgraphs(yaml)?, self.policy()?)?;
        let composition = self.accept(loader.compose())?;
        self.keep(composition.schema());
        Ok(composition)
    }

    pub(crate) fn load_at(&mut self, paths: &[PathBuf], policy: Policy) -> Outcome<TaggedSchema> {
        let loader = self.loader(&self.choose(paths)?, policy)?;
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

    fn loader(&mut self, choice: &Choice, policy: Policy) -> Outcome<Loader> {
        let mut reading = Reading::default();
        let mut loader = self.with_sources(self.bare_loader(), choice, &mut reading)?;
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
        Ok(loader
            .policy(policy)
            .with_imports_followed(reading.missing_imports))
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

    fn with_sources(
        &mut self,
        mut loader: Loader,
        choice: &Choice,
        reading: &mut Reading,
    ) -> Fallible<Loader> {
        let (folder, entries) = match choice {
            Choice::Files { folder, patterns } => {
                for source in self.inputs.read_schema(folder, patterns, reading)? {
                    loader = loader.source(source);
                }
                return Ok(loader);
            }
            Choice::Subgraphs => (self.config.folder.clone(), self.config.subgraphs.clone()),
            Choice::Yaml(path) => {
                let source = self.inputs.read_file(path)?;
                let folder = path.parent().unwrap_or(Path::new(""));
                let variables = &mut Variables {
                    inputs: &mut self.inputs,
                    folder,
                };
                (
                    folder.to_owned(),
                    rover::parse(&source, reading, variables)?,
                )
            }
        };
        for entry in &entries {
            loader = loader.subgraph(self.read_subgraph(&folder, entry, reading)?);
        }
        Ok(loader)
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
        for source in self
            .inputs
            .read_schema(folder, slice::from_ref(path), reading)?
        {
            loader = loader.prelude(source);
        }
        Ok(loader)
    }

    fn read_subgraph(
        &mut self,
        folder: &Path,
        entry: &SubgraphEntry,
        reading: &mut Reading,
    ) -> Fallible<Subgraph> {
        let mut subgraph = Subgraph::new(&entry.name, &entry.url).named_at(entry.location.clone());
        let (paths, written) = match &entry.schema {
            Schema::Inline(source) => return Ok(subgraph.source(source.clone())),
            Schema::Files(paths, written) => (paths, written),
        };
        let placed = |fault: Box<Diagnostic>| match fault.primary() {
            Some(_) => fault,
            None => fault.at(written.clone(), "").into(),
        };
        for source in self
            .inputs
            .read_schema(folder, paths, reading)
            .map_err(placed)?
        {
            subgraph = subgraph.source(unwrap_service_result(source).map_err(placed)?);
        }
        Ok(subgraph)
    }
}

/// A subgraph's file may be the whole answer to `{ _service { sdl } }`.
fn unwrap_service_result(source: Source) -> Fallible<Source> {
    let json = source.text().trim_start_matches('\u{feff}').trim_start();
    if !json.starts_with('{') {
        return Ok(source);
    }
    let Ok(answer) = serde_json::from_str::<serde_json::Value>(json) else {
        return Ok(source);
    };
    let data = answer.get("data").unwrap_or(&answer);
    if let Some(sdl) = data["_service"]["sdl"].as_str() {
        return Ok(Source::new(format!("{} (as SDL)", source.name()), sdl));
    }
    let message = format!(
        "`{}` has no `_service.sdl`, and introspection does not show federation's directives",
        source.name()
    );
    let help = "save the answer to `{ _service { sdl } }` instead";
    Err(Diagnostic::new(&codes::UNREADABLE_INPUT, message)
        .with_help(help)
        .into())
}
