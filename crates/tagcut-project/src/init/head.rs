//! The top of a new config, up to its contracts.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::slice;

use tagcut_diagnostics::internal::a_few;

use super::survey::{Layout, common_folder, list};
use crate::files::with_slashes;
use crate::input::Inputs;

pub(super) struct Head {
    /// The line for `schema`, or else the tables of the subgraphs.
    schema: String,
    subgraphs: String,
    /// The keys without which the schema does not load.
    pub fixes: String,
    /// What it reads, in words.
    pub found: String,
    pub output_folder: &'static str,
}

impl Head {
    pub(super) fn new(layout: &Layout, fixes: String, inputs: &mut Inputs) -> Self {
        let mut schema = String::new();
        let mut subgraphs = String::new();
        let mut paths = Vec::new();
        let mut names = Vec::new();
        match layout {
            Layout::WholeGraph(path) => paths = shortened(slice::from_ref(path), inputs),
            Layout::Files(files) => paths = shortened(files, inputs),
            Layout::Configured { patterns, .. } => paths.clone_from(patterns),
            Layout::Subgraphs(services) => {
                for service in services {
                    let own_paths = shortened(&service.files, inputs);
                    subgraphs += &subgraph_table(&service.name, &own_paths);
                    paths.extend(own_paths);
                    names.push(service.name.as_str());
                }
            }
        }
        let found = if names.is_empty() {
            schema = format!("schema = {}\n", toml_list(&paths));
            match layout {
                Layout::Configured { config, .. } => {
                    format!("{} through `{config}`", a_few(&paths))
                }
                _ => a_few(&paths),
            }
        } else {
            format!("the subgraphs {}", a_few(&names))
        };
        Self {
            schema,
            subgraphs,
            fixes,
            found,
            output_folder: output_folder(&paths, inputs),
        }
    }

    pub(super) fn text(&self, tags: Option<&[String]>) -> String {
        let mut text = self.schema.clone();
        if let Some(tags) = tags {
            text += &format!("# Any other tag is an error.\ntags = {}\n", toml_list(tags));
        }
        text += "# What may mean a leak fails the run, and so does a change of access.\n\
                 deny = [\"leaks\", \"ACCESS_LOOSENED\", \"ACCESS_TIGHTENED\"]\n";
        text + &self.fixes + &self.subgraphs
    }
}

fn subgraph_table(name: &str, paths: &[String]) -> String {
    let key = toml_string(name);
    let url = toml_string(&format!("http://{name}/graphql"));
    format!(
        "\n[subgraphs.{key}]\nurl = {url} # a guess\nschema = {}\n",
        toml_list(paths)
    )
}

/// One in which no file of the user's is in the way of an output, and no input would find one.
fn output_folder(paths: &[String], inputs: &Inputs) -> &'static str {
    for folder in ["dist", "contracts"] {
        let holds_inputs = paths.iter().any(|path| Path::new(path).starts_with(folder));
        if !holds_inputs
            && inputs
                .files
                .kind(&Path::new(folder).join("public.graphql"))
                .is_none()
        {
            return folder;
        }
    }
    ".tagcut"
}

/// Their folder in place of the files, if that finds the same ones. A new file with a tag is then
/// not missed.
fn shortened(files: &[PathBuf], inputs: &mut Inputs) -> Vec<String> {
    if let Some(folder) = common_folder(files.iter())
        && let Ok(found) = list(inputs, &folder)
        && BTreeSet::from_iter(&found) == BTreeSet::from_iter(files)
    {
        return vec![with_slashes(&folder)];
    }
    files.iter().map(|path| with_slashes(path)).collect()
}

/// JSON's escapes are TOML's too.
fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub(super) fn toml_list(items: &[String]) -> String {
    let items: Vec<_> = items.iter().map(|item| toml_string(item)).collect();
    format!("[{}]", items.join(", "))
}
