//! What a front end asks for, beside the config. Each field has the meaning of the flag of its name.

use std::path::{Path, PathBuf};

use tagcut::{Dialect, Unreachable};

use crate::rover::is_yaml;

/// How to find and load the schema.
#[derive(Clone, Default)]
pub struct Settings {
    /// A `tagcut.toml`, or rover's config. The default is the nearest `tagcut.toml` upward.
    pub config: Option<PathBuf>,
    /// In place of the config's schema.
    pub schema: Vec<PathBuf>,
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

impl Settings {
    pub(crate) fn own_config(&self) -> Option<&Path> {
        self.config.as_deref().filter(|path| !is_yaml(path))
    }

    pub(crate) fn rovers_config(&self) -> Option<&Path> {
        self.config.as_deref().filter(|path| is_yaml(path))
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
