//! Finds the files of a folder, or of a glob that has no braces.

use std::collections::{HashSet, VecDeque};
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::{Glob, GlobMatcher};

use super::search::{Found, Wanted, is_glob, not_a_glob};
use super::unchecked::may_be_of_a_client;
use crate::failure::{Fallible, cause, unreadable};
use crate::files::{FileKind, FileSource};

/// Ignore files are not honoured, since a file that is left out may hold a tag. Only `node_modules`
/// and names that start with a dot are skipped, unless the glob spells them out.
#[derive(Clone)]
pub(super) struct Walk {
    pub root: PathBuf,
    /// What a path inside the root must match, a step for each of its names.
    steps: Vec<Step>,
    skips_dotted: bool,
    skips_packages: bool,
}

#[derive(Clone)]
enum Step {
    /// `**`
    AnyFolders,
    Name(GlobMatcher),
    /// A file whose extension fits.
    Wanted(Wanted),
}

/// The steps that the next name may match. One past the last means that the path has matched.
type Progress = Vec<usize>;

struct Visit {
    path: PathBuf,
    identity: PathBuf,
    progress: Progress,
}

impl Walk {
    pub(super) fn of_folder(root: PathBuf, wanted: Wanted) -> Self {
        let steps = vec![Step::AnyFolders, Step::Wanted(wanted)];
        Self {
            root,
            steps,
            skips_dotted: true,
            skips_packages: true,
        }
    }

    /// Once its braces are expanded, a glob may be left with no wildcard.
    pub(super) fn of_glob(folder: &Path, glob: &Path) -> Fallible<Self> {
        let parts: Vec<_> = glob.components().map(Component::as_os_str).collect();
        let last = parts.len().saturating_sub(1);
        let first_wild = parts.iter().position(|part| is_glob(part)).unwrap_or(last);
        let (literal, wild) = parts.split_at(first_wild);

        let mut root = folder.join(literal.iter().collect::<PathBuf>());
        if root.as_os_str().is_empty() {
            root.push(".");
        }
        let mut walk = Self {
            root,
            steps: Vec::new(),
            skips_dotted: true,
            skips_packages: true,
        };
        let name_step = |text: &str| match Glob::new(text) {
            Ok(name) => Ok(Step::Name(name.compile_matcher())),
            Err(error) => Err(not_a_glob(glob, error.kind())),
        };
        for part in wild {
            let part = part.to_string_lossy();
            walk.skips_dotted &= !part.starts_with('.') && !part.starts_with("[.");
            walk.skips_packages &= !part.contains("node_modules");
            walk.steps.push(if part == "**" {
                Step::AnyFolders
            } else {
                name_step(&part)?
            });
        }
        if matches!(walk.steps.last(), Some(Step::AnyFolders)) {
            walk.steps.push(name_step("*")?);
        }
        Ok(walk)
    }

    /// Makes wildcards match `node_modules`, and names that start with a dot.
    pub(super) fn skipping_nothing(self) -> Self {
        Self {
            skips_dotted: false,
            skips_packages: false,
            ..self
        }
    }

    pub(super) fn find(&self, files: &dyn FileSource, found: &mut Vec<Found>) -> Fallible {
        if !files.is_folder(&self.root) {
            return Ok(());
        }
        let identity = files.identity(&self.root);
        let start = Visit {
            path: self.root.clone(),
            identity,
            progress: self.start(),
        };
        let mut pending = VecDeque::from([start]);
        // Links can lead to one folder in countless ways, but it is worth one visit for each state.
        let mut visited = HashSet::new();
        while let Some(visit) = pending.pop_front() {
            if visited.insert((visit.identity.clone(), visit.progress.clone())) {
                self.visit(files, &visit, &mut pending, found)?;
            }
        }
        Ok(())
    }

    /// Whether it would find a file at this path inside its root.
    pub(super) fn matches(&self, inside: &Path) -> bool {
        let mut progress = self.start();
        for name in inside {
            progress = self.advance(&progress, name);
        }
        progress.contains(&self.steps.len())
    }

    /// Whether it matches this path inside its root, or a folder on the way there.
    pub(super) fn matches_a_start_of(&self, inside: &Path) -> bool {
        let mut progress = self.start();
        for name in inside {
            progress = self.advance(&progress, name);
            if progress.contains(&self.steps.len()) {
                return true;
            }
        }
        false
    }

    fn visit(
        &self,
        files: &dyn FileSource,
        folder: &Visit,
        pending: &mut VecDeque<Visit>,
        found: &mut Vec<Found>,
    ) -> Fallible {
        let listed = files.list(&folder.identity);
        let mut entries =
            listed.map_err(|error| unreadable(&files.name_of(&folder.path), &cause(&error)))?;
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        for entry in entries {
            let progress = self.advance(&folder.progress, &entry.name);
            let is_folder = entry.kind == Some(FileKind::Folder);
            let leads_on = is_folder && progress.iter().any(|&step| step < self.steps.len());
            // An editor's lock file is a broken link whose name starts with a dot.
            let is_lock = entry.kind.is_none() && is_dotted(&entry.name);
            let is_match = !is_folder && !is_lock && progress.contains(&self.steps.len());
            let is_passed_over = entry.kind == Some(FileKind::File)
                && !progress.is_empty()
                && self.notices(&entry.name);
            if !leads_on && !is_match && !is_passed_over {
                continue;
            }
            let path = folder.path.join(&entry.name);
            let mut identity = folder.identity.join(&entry.name);
            if entry.is_link {
                identity = files.identity(&identity);
            }
            if leads_on {
                pending.push_back(Visit {
                    path,
                    identity,
                    progress,
                });
            } else {
                let is_special = entry.kind == Some(FileKind::Special);
                found.push(Found {
                    path,
                    identity: Some(identity),
                    is_special,
                    is_passed_over: !is_match,
                });
            }
        }
        Ok(())
    }

    /// Whether a file that it does not take is still worth a look for operations.
    fn notices(&self, name: &OsStr) -> bool {
        matches!(self.steps.last(), Some(Step::Wanted(Wanted::Operations)))
            && may_be_of_a_client(Path::new(name))
    }

    fn start(&self) -> Progress {
        let mut progress = Progress::new();
        self.reach(0, &mut progress);
        progress
    }

    fn advance(&self, progress: &Progress, name: &OsStr) -> Progress {
        let mut next = Progress::new();
        let is_skipped = (self.skips_dotted && is_dotted(name))
            || (self.skips_packages && name == "node_modules");
        if is_skipped {
            return next;
        }
        for &position in progress {
            let reached = match self.steps.get(position) {
                Some(Step::AnyFolders) => position,
                Some(Step::Name(glob)) if glob.is_match(name) => position + 1,
                Some(Step::Wanted(wanted)) if wanted.takes(Path::new(name)) => position + 1,
                _ => continue,
            };
            self.reach(reached, &mut next);
        }
        next.sort_unstable();
        next.dedup();
        next
    }

    /// `**` may match no folder at all, so reaching it reaches the next step too.
    fn reach(&self, mut position: usize, progress: &mut Progress) {
        progress.push(position);
        while matches!(self.steps.get(position), Some(Step::AnyFolders)) {
            position += 1;
            progress.push(position);
        }
    }
}

fn is_dotted(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}
