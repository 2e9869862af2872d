//! Decides what a schema is made of.

use std::path::{Path, PathBuf};

use tagcut::Source;

use super::Workspace;
use crate::config::Config;
use crate::failure::{Failure, Fallible, Outcome};
use crate::fetch::url_of;
use crate::files::{Contents, FileSource, STANDARD_INPUT};
use crate::input::{Inputs, has_extension};
use crate::rover;
use crate::settings::Settings;

/// What to load.
pub(crate) enum Choice {
    /// The files, folders, globs and URLs of one schema, relative to a folder.
    Files {
        folder: PathBuf,
        patterns: Vec<PathBuf>,
    },
    /// Rover's config, or Cosmo's.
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
    /// The schema at `paths`, or else the config's, or else a `supergraph.yaml` in the current
    /// folder.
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
            return choose_among(&*self.inputs.files, Path::new(""), paths);
        }
        if !self.config.subgraphs.is_empty() {
            return Ok(Choice::Subgraphs);
        }
        if !self.config.schema.is_empty() {
            return choose_among(
                &*self.inputs.files,
                &self.config.folder,
                &self.config.schema,
            );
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
        if url_of(path).is_some() {
            let help = "list it as a `subgraph_url` in a supergraph.yaml";
            return Err(Failure::usage("a URL is not a config of subgraphs", help));
        }
        if is_schema || self.inputs.files.is_folder(path) {
            let message = format!("`{}` is not a config of subgraphs", path.display());
            let help =
                "list the subgraphs in a supergraph.yaml, or under `[subgraphs]` in tagcut.toml";
            return Err(Failure::usage(message, help));
        }
        Ok(Choice::Yaml(path.to_owned()))
    }

    fn nearby_yaml(&self) -> Option<Choice> {
        let names = rover::FILE_NAMES.into_iter().chain(["graph.yaml"]);
        let mut paths = names.map(PathBuf::from);
        paths
            .find(|path| self.inputs.files.is_file(path))
            .map(Choice::Yaml)
    }
}

/// Finds out which kind of config the settings name, and reads tagcut's own. Rover's is returned
/// too if it came from standard input.
pub(super) fn read_config(
    settings: &mut Settings,
    inputs: &mut Inputs,
) -> Fallible<(Config, Option<Source>)> {
    let of_either_kind = settings.own_config();
    let Some(path) = of_either_kind.filter(|path| !has_extension(path, &["toml"])) else {
        return Ok((Config::find(settings.own_config(), inputs)?, None));
    };
    let source = inputs.read_file(path)?;
    if !has_extension(path, &["json"]) && !rover::is_rovers(source.text()) {
        return Ok((Config::parse(path.to_owned(), &source)?, None));
    }
    let piped = (path == Path::new(STANDARD_INPUT)).then_some(source);
    settings.config_is_rovers = true;
    Ok((Config::find(None, inputs)?, piped))
}

/// JSON may also be a schema, as an introspection result or a saved `_service`.
fn is_config_in_json(files: &dyn FileSource, path: &Path) -> bool {
    const LARGEST: usize = 1 << 20;
    if !has_extension(path, &["json"]) || !files.is_file(path) {
        return false;
    }
    let lists_subgraphs = |bytes: &[u8]| {
        let text = String::from_utf8_lossy(bytes);
        text.contains("\"subgraphs\"") && !text.contains("\"__schema\"")
    };
    match files.read(path, LARGEST) {
        Ok(Contents::Bytes(bytes)) => lists_subgraphs(&bytes),
        Ok(Contents::Text(source)) => lists_subgraphs(source.text().as_bytes()),
        _ => false,
    }
}

fn choose_among(files: &dyn FileSource, folder: &Path, paths: &[PathBuf]) -> Outcome<Choice> {
    let is_config =
        |path: &&PathBuf| rover::is_yaml(path) || is_config_in_json(files, &folder.join(path));
    let Some(yaml) = paths.iter().find(is_config) else {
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
