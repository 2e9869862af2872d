//! Decides what a command's schema is made of, and hands that to a loader.

use std::path::{Path, PathBuf};

use tagcut::{Diagnostic, Loader, Source, Subgraph};

use crate::config::{Config, Schema, SubgraphEntry};
use crate::fault::{Fallible, usage};
use crate::input::{Inputs, Reading};
use crate::{codes, rover};

/// What to load.
pub enum Choice<'a> {
    /// The files, folders and globs of one schema, relative to a folder.
    Files(&'a Path, &'a [PathBuf]),
    /// Rover's config.
    Yaml(PathBuf),
    /// The subgraphs of a config.
    Subgraphs(&'a Config),
}

impl<'a> Choice<'a> {
    /// The schema at `paths`, or else the config's, or else the subgraphs of a `supergraph.yaml` in the current folder.
    pub fn new(config: &'a Config, paths: &'a [PathBuf]) -> Fallible<Self> {
        let (folder, paths) = match paths {
            [] if !config.subgraphs.is_empty() => return Ok(Self::Subgraphs(config)),
            [] if config.schema.is_empty() => {
                let help = "name a file, a folder, a glob, `-` or a supergraph.yaml, or set `schema` or `[subgraphs]` in tagcut.toml";
                return Self::nearby().ok_or_else(|| usage("no schema is given", help));
            }
            [] => (config.folder.as_path(), &config.schema[..]),
            _ => (Path::new(""), paths),
        };
        match paths.iter().find(|path| rover::is_yaml(path)) {
            Some(yaml) if paths.len() == 1 => Ok(Self::Yaml(folder.join(yaml))),
            Some(yaml) => Err(usage(
                format!(
                    "`{}` is a whole graph, and cannot be joined with other files",
                    yaml.display()
                ),
                "add them to one of its subgraphs",
            )),
            None => Ok(Self::Files(folder, paths)),
        }
    }

    /// The `supergraph.yaml` of the current folder.
    pub fn nearby() -> Option<Self> {
        rover::FILE_NAMES
            .into_iter()
            .map(PathBuf::from)
            .find(|path| path.is_file())
            .map(Self::Yaml)
    }

    /// Whether none of its files is there, as in a revision from before the schema.
    pub fn is_absent(&self, inputs: &Inputs) -> bool {
        match self {
            Self::Files(folder, paths) => paths.iter().all(|path| inputs.lacks(folder, path)),
            Self::Yaml(path) => inputs.lacks(Path::new(""), path),
            Self::Subgraphs(_) => false,
        }
    }

    /// Whether the schema is composed from subgraphs.
    pub fn is_composed(&self) -> bool {
        !matches!(self, Self::Files(..))
    }

    /// Reads the files, and adds them to a loader.
    pub fn read(
        &self,
        inputs: &mut Inputs,
        reading: &mut Reading,
        loader: Loader,
    ) -> Fallible<Loader> {
        let parsed;
        let (folder, entries) = match self {
            Self::Files(folder, paths) => {
                return Ok(inputs
                    .read_schema(folder, paths, reading)?
                    .into_iter()
                    .fold(loader, Loader::source));
            }
            Self::Subgraphs(config) => (config.folder.as_path(), &config.subgraphs),
            Self::Yaml(path) => {
                parsed = rover::parse(&inputs.read_file(path)?, reading)?;
                (path.parent().unwrap_or(Path::new("")), &parsed)
            }
        };
        entries.iter().try_fold(loader, |loader, entry| {
            Ok(loader.subgraph(read_subgraph(inputs, reading, folder, entry)?))
        })
    }
}

fn read_subgraph(
    inputs: &mut Inputs,
    reading: &mut Reading,
    folder: &Path,
    entry: &SubgraphEntry,
) -> Fallible<Subgraph> {
    let subgraph = Subgraph::new(&entry.name, &entry.url).named_at(entry.location.clone());
    let (paths, written) = match &entry.schema {
        Schema::Inline(source) => return Ok(subgraph.source(source.clone())),
        Schema::Files(paths, written) => (paths, written),
    };
    let placed = |fault: Box<Diagnostic>| {
        if fault.primary().is_some() {
            fault
        } else {
            fault.at(written.clone(), "").into()
        }
    };
    let mut sources = inputs
        .read_schema(folder, paths, reading)
        .map_err(placed)?
        .into_iter();
    sources.try_fold(subgraph, |subgraph, source| {
        Ok(subgraph.source(unwrap_service_result(source).map_err(placed)?))
    })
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
    match answer
        .get("data")
        .unwrap_or(&answer)
        .pointer("/_service/sdl")
        .and_then(serde_json::Value::as_str)
    {
        Some(sdl) => Ok(Source::new(format!("{} (as SDL)", source.name()), sdl)),
        None => {
            let message = format!(
                "`{}` has no `_service.sdl`, and introspection does not show federation's directives",
                source.name()
            );
            Err(Diagnostic::new(&codes::UNREADABLE_INPUT, message)
                .with_help("save the answer to `{ _service { sdl } }` instead")
                .into())
        }
    }
}
