//! Decides what a schema is made of.

use std::path::{Path, PathBuf};

use super::Workspace;
use crate::failure::{Failure, Outcome};
use crate::rover;

/// What to load.
pub(crate) enum Choice {
    /// The files, folders and globs of one schema, relative to a folder.
    Files {
        folder: PathBuf,
        patterns: Vec<PathBuf>,
    },
    /// Rover's config.
    Yaml(PathBuf),
    /// The subgraphs of the config.
    Subgraphs,
}

impl Choice {
    pub(crate) fn is_composed(&self) -> bool {
        !matches!(self, Self::Files { .. })
    }
}

impl Workspace {
    /// The schema at `paths`, or else the config's, or else a `supergraph.yaml` in the current folder.
    pub(crate) fn choose(&self, paths: &[PathBuf]) -> Outcome<Choice> {
        // `--config` may name rover's, as it does for rover.
        if let Some(yaml) = self.settings.rovers_config() {
            if !paths.is_empty() {
                let help = "leave out `--config`, or the other";
                return Err(Failure::usage("the schema is given twice", help));
            }
            return Ok(Choice::Yaml(yaml.to_owned()));
        }
        if !paths.is_empty() {
            return choose_among(Path::new(""), paths);
        }
        if !self.config.subgraphs.is_empty() {
            return Ok(Choice::Subgraphs);
        }
        if !self.config.schema.is_empty() {
            return choose_among(&self.config.folder, &self.config.schema);
        }
        let help = "name a file, a folder, a glob, `-` or a supergraph.yaml, or set `schema` or \
                    `[subgraphs]` in tagcut.toml";
        self.nearby_yaml()
            .ok_or_else(|| Failure::usage("no schema is given", help))
    }

    /// The subgraphs of `yaml`, or else those of the config, or else a `supergraph.yaml` nearby.
    pub(super) fn choose_subgraphs(&self, yaml: Option<&Path>) -> Outcome<Choice> {
        let Some(path) = yaml else {
            let help = "name a supergraph.yaml, or add `[subgraphs.NAME]` to tagcut.toml";
            let configured = self.choose(&[]).ok().filter(Choice::is_composed);
            let choice = configured.or_else(|| self.nearby_yaml());
            return choice.ok_or_else(|| Failure::usage("no subgraphs are given", help));
        };
        let is_schema = path
            .extension()
            .is_some_and(|extension| extension == "graphql");
        if is_schema || self.inputs.files.is_folder(path) {
            let message = format!("`{}` is not a config of subgraphs", path.display());
            let help =
                "list the subgraphs in a supergraph.yaml, or under `[subgraphs]` in tagcut.toml";
            return Err(Failure::usage(message, help));
        }
        Ok(Choice::Yaml(path.to_owned()))
    }

    fn nearby_yaml(&self) -> Option<Choice> {
        let mut paths = rover::FILE_NAMES.into_iter().map(PathBuf::from);
        paths
            .find(|path| self.inputs.files.is_file(path))
            .map(Choice::Yaml)
    }
}

fn choose_among(folder: &Path, paths: &[PathBuf]) -> Outcome<Choice> {
    let Some(yaml) = paths.iter().find(|path| rover::is_yaml(path)) else {
        return Ok(Choice::Files {
            folder: folder.to_owned(),
            patterns: paths.to_vec(),
        });
    };
    if paths.len() > 1 {
        let yaml = yaml.display();
        let message = format!("`{yaml}` is a whole graph, and cannot be joined with other files");
        return Err(Failure::usage(message, "add them to one of its subgraphs"));
    }
    Ok(Choice::Yaml(folder.join(yaml)))
}
