//! The files that a list of files, folders and globs means, once its `!` patterns are applied.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::{Diagnostic, Source};

use super::Inputs;
use super::exclusion::{Exclusion, excluded_by};
use super::queue::Queue;
use super::search::{Found, Search, Wanted};
use crate::codes;
use crate::failure::{Fallible, usage};
use crate::files::FileSource;
use crate::init::lost_marks;

#[derive(Default)]
pub(super) struct Selected {
    pub queue: Queue,
    /// The files of its folders that are in other languages.
    pub others: Vec<Found>,
    pub left_out: Vec<Found>,
}

/// The `!` patterns of a run. What they leave out is no input, so an output may go there.
#[derive(Default)]
pub(super) struct Excluded {
    exclusions: Vec<Exclusion>,
    /// Every search, without what any exclusion covers.
    pub searches: Vec<Arc<Search>>,
}

impl Inputs {
    /// A `!` pattern applies to the whole list, wherever it stands.
    pub(super) fn select(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
        wanted: Wanted,
    ) -> Fallible<Selected> {
        let files = self.files.clone();
        let mut exclusions = Vec::new();
        let mut searches = Vec::new();
        for pattern in patterns {
            let search = self.search(folder, pattern, wanted)?;
            match excluded_by(&*files, folder, pattern) {
                Some(rest) => exclusions.push(Exclusion::new(&*files, folder, rest)?),
                None => searches.push(search),
            }
        }
        let is_left_out = |file: &Found| exclusions.iter().any(|it| it.covers(&*files, &file.path));
        let mut selected = Selected::default();
        let mut seen = HashSet::new();
        for search in &searches {
            for file in search.required_files(&*files)? {
                if !is_left_out(&file) {
                    selected.queue.push(&*files, file);
                } else if seen.insert(file.identity_in(&*files)) {
                    selected.left_out.push(file);
                }
            }
            for file in &search.others {
                if !is_left_out(file) && seen.insert(file.identity_in(&*files)) {
                    selected.others.push(file.clone());
                }
            }
        }
        if selected.queue.is_empty() && !exclusions.is_empty() {
            let help = "`!` only takes from what the other patterns find, as in `src '!src/tests'`";
            return Err(usage("the patterns with `!` leave no file to read", help));
        }
        Ok(selected)
    }

    /// The paths of the files that some patterns find, without reading any.
    pub(crate) fn list_operations(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
    ) -> Fallible<Vec<PathBuf>> {
        let mut exclusions = Vec::new();
        let mut paths = Vec::new();
        for pattern in patterns {
            if let Some(rest) = excluded_by(&*self.files, folder, pattern) {
                exclusions.push(Exclusion::new(&*self.files, folder, rest)?);
            }
            let search = self.search(folder, pattern, Wanted::Operations)?;
            paths.extend(search.found.iter().map(|file| file.path.clone()));
        }
        paths.retain(|path| !exclusions.iter().any(|it| it.covers(&*self.files, path)));
        Ok(paths)
    }

    /// Warns of each file with a mark that `taken` lack. An import may have brought one back in.
    pub(super) fn note_left_out_marks(&mut self, left_out: &[Found], taken: &[Source]) {
        if left_out.is_empty() {
            return;
        }
        let left_out: Vec<_> = left_out
            .iter()
            .filter_map(|file| self.glance_at(&file.path))
            .collect();
        for mark in lost_marks(&left_out, taken) {
            let message = format!(
                "`{}` is left out, so its marks do not count",
                mark.source().name()
            );
            let help = "read the file too, or move its marks to a file that is read";
            let warning = Diagnostic::new(&codes::LEFT_OUT_MARK, message);
            self.warnings.push(warning.at(mark, "").with_help(help));
        }
    }
}

impl Excluded {
    pub(super) fn add_search(&mut self, files: &dyn FileSource, mut search: Arc<Search>) {
        if !self.exclusions.is_empty() {
            Arc::make_mut(&mut search)
                .found
                .retain(|file| !self.covers(files, &file.path));
        }
        self.searches.push(search);
    }

    pub(super) fn add_exclusion(&mut self, files: &dyn FileSource, exclusion: Exclusion) {
        for search in &mut self.searches {
            Arc::make_mut(search)
                .found
                .retain(|file| !exclusion.covers(files, &file.path));
        }
        self.exclusions.push(exclusion);
    }

    pub(super) fn covers(&self, files: &dyn FileSource, path: &Path) -> bool {
        self.exclusions.iter().any(|it| it.covers(files, path))
    }
}
