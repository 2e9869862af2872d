//! Files to read, each once under whatever names.

use std::collections::{HashSet, VecDeque};
use std::path::PathBuf;

use super::search::Found;
use crate::files::FileSource;

#[derive(Default)]
pub(super) struct Queue {
    pending: VecDeque<Found>,
    /// Most runs name one file, and are spared looking up its identity.
    only: Option<Found>,
    seen: HashSet<PathBuf>,
    /// The searches whose files were added, so that a glob that many files import costs as one.
    searches: HashSet<PathBuf>,
}

impl Queue {
    pub(super) fn push(&mut self, files: &dyn FileSource, file: Found) {
        if let Some(first) = self.only.take() {
            self.seen.insert(first.identity_in(files));
        }
        if self.seen.is_empty() {
            self.only = Some(file.clone());
        } else if !self.seen.insert(file.identity_in(files)) {
            return;
        }
        self.pending.push_back(file);
    }

    pub(super) fn push_search(&mut self, files: &dyn FileSource, search: &super::Search) {
        if self.searches.insert(search.path.clone()) {
            for file in &search.found {
                self.push(files, file.clone());
            }
        }
    }

    pub(super) fn next(&mut self) -> Option<Found> {
        self.pending.pop_front()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }
}
