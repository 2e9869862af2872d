//! What a front end asks for, beside the config. Each field has the meaning of the flag of its
//! name.

use std::path::{Path, PathBuf};

use tagcut::{Dialect, Unreachable};

use crate::remote::Answers;
use crate::rover::is_yaml;

/// How to find and load the schema.
#[derive(Clone, Default)]
pub struct Settings {
    /// A `tagcut.toml`, or rover's config. The default is the nearest `tagcut.toml` upward.
    pub config: Option<PathBuf>,
    /// Whether `config` is rover's, whatever its name. Opening a workspace finds that out.
    pub config_is_rovers: bool,
    /// In place of the config's schema: files, folders, globs and URLs.
    pub schema: Vec<PathBuf>,
    /// In place of some of the config's subgraphs.
    pub subgraphs: Vec<Replacement>,
    /// Unless this is set, nothing is sent anywhere, and a URL that has no answer in `answers` is
    /// the error `FETCHING_IS_OFF`.
    pub may_fetch: bool,
    /// Keeps what servers answer for later workspaces. Without it, each workspace asks anew.
    pub answers: Option<Answers>,
    /// Each is `Name: value`. They go to the URLs that these settings name, or else to the
    /// config's.
    pub headers: Vec<String>,
    /// In place of the config's dialect. `Some(None)` detects it.
    pub dialect: Option<Option<Dialect>>,
    pub prelude: Vec<PathBuf>,
    pub merge: bool,
    pub tagged_types: bool,
    pub allow: Vec<String>,
    pub deny: Vec<String>,
    /// Whether the group `leaks` is denied unless it is allowed.
    pub denies_leaks: bool,
    /// Only for a process that ends soon, which frees a schema faster than its destructor would.
    pub skips_cleanup: bool,
}

/// A schema for one subgraph. Several with one name make one schema.
#[derive(Clone)]
pub struct Replacement {
    pub name: String,
    /// A file, a folder, a glob or a URL.
    pub schema: PathBuf,
}

impl Settings {
    pub(crate) fn own_config(&self) -> Option<&Path> {
        self.config
            .as_deref()
            .filter(|_| self.rovers_config().is_none())
    }

    pub(crate) fn rovers_config(&self) -> Option<&Path> {
        self.config
            .as_deref()
            .filter(|path| self.config_is_rovers || is_yaml(path))
    }
}

/// Which contract to cut.
#[derive(Clone, Default)]
pub struct Selection {
    pub include: Vec<String>,
    pub exclude: Vec<String>,
    pub show: Vec<String>,
    pub hide: Vec<String>,
    pub show_used: Vec<PathBuf>,
    pub key: Option<String>,
    pub key_file: Option<PathBuf>,
    pub contract: Option<String>,
    pub unreachable: Option<Unreachable>,
    pub cascade: bool,
    pub include_referenced: bool,
    pub keep_directives: Vec<String>,
}

impl Selection {
    /// Whether it says what to show or hide, in any way.
    pub fn chooses_elements(&self) -> bool {
        !self.sources().is_empty() || self.chooses_by_name()
    }

    pub(crate) fn chooses_by_name(&self) -> bool {
        !self.show.is_empty() || !self.hide.is_empty() || !self.show_used.is_empty()
    }

    /// The flags given that say where the tags come from.
    pub(crate) fn sources(&self) -> Vec<&'static str> {
        let mut flags = Vec::new();
        if !self.include.is_empty() {
            flags.push("--include");
        } else if !self.exclude.is_empty() {
            flags.push("--exclude");
        }
        if self.key.is_some() {
            flags.push("--key");
        }
        if self.key_file.is_some() {
            flags.push("--key-file");
        }
        if self.contract.is_some() {
            flags.push("--contract");
        }
        flags
    }
}
