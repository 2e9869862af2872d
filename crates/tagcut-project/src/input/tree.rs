//! Where files are: on disk, or in a git revision.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::git::Revision;

#[derive(Clone, Default)]
pub(crate) struct Tree(pub Option<Arc<Revision>>);

impl Tree {
    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.0
            .as_ref()
            .map_or_else(|| path.is_file(), |revision| revision.is_file(path))
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        self.0
            .as_ref()
            .map_or_else(|| path.is_dir(), |revision| revision.is_folder(path))
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.0.as_ref().map_or_else(
            || path.exists(),
            |revision| revision.is_file(path) || revision.is_folder(path),
        )
    }

    /// What is the same for all the names of one file.
    pub(crate) fn identity(&self, path: &Path) -> PathBuf {
        let resolved = self.0.as_ref().map_or_else(
            || path.canonicalize().ok(),
            |revision| revision.resolve(path),
        );
        resolved.unwrap_or_else(|| path.to_owned())
    }

    /// What diagnostics call a file.
    pub(crate) fn name_of(&self, path: &Path) -> String {
        let shown = super::without_dot(path).display();
        self.0.as_ref().map_or_else(
            || shown.to_string(),
            |revision| format!("{}:{shown}", revision.name()),
        )
    }
}
