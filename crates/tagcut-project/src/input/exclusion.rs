//! `!PATTERN` among files, folders and globs, which leaves out what the others find.

use std::path::{Path, PathBuf};

use super::braces;
use super::search::{is_glob, not_a_glob};
use super::walk::Walk;
use crate::failure::{Fallible, usage};
use crate::files::{FileSource, step};

#[derive(Clone)]
pub(super) struct Exclusion {
    rules: Vec<Rule>,
}

/// A pattern without braces.
#[derive(Clone)]
struct Rule {
    /// The part before any wildcard: as an absolute path, and with its links followed.
    roots: [PathBuf; 2],
    /// `None` if the root is all of it.
    rest: Option<Walk>,
    /// `**/tests` also means those in a folder such as `../web`.
    is_anywhere: bool,
}

/// What follows the `!`, unless the pattern has none or is the name of a file.
pub(crate) fn excluded_by<'p>(
    files: &dyn FileSource,
    folder: &Path,
    pattern: &'p Path,
) -> Option<&'p Path> {
    let rest = pattern.to_str()?.strip_prefix('!')?;
    let is_a_name = !rest.is_empty() && files.kind(&folder.join(pattern)).is_some();
    (!is_a_name).then_some(Path::new(rest))
}

impl Exclusion {
    /// `pattern` is without its `!`, and relative to `folder`.
    pub(super) fn new(files: &dyn FileSource, folder: &Path, pattern: &Path) -> Fallible<Self> {
        if pattern.as_os_str().is_empty() {
            return Err(usage(
                "nothing follows a `!`",
                "write for example `!src/tests`",
            ));
        }
        let rule = |root: &Path, rest, is_anywhere| Rule {
            roots: [absolute(files, root), files.identity(root)],
            rest,
            is_anywhere,
        };
        let path = folder.join(pattern);
        if !is_glob(pattern.as_os_str()) || files.kind(&path).is_some() {
            let rules = vec![rule(&path, None, false)];
            return Ok(Self { rules });
        }
        let Some(globs) = braces::expand(&pattern.to_string_lossy()) else {
            return Err(not_a_glob(pattern, "it has too many alternatives"));
        };
        let mut rules = Vec::new();
        for glob in globs {
            let walk = Walk::of_glob(folder, Path::new(&glob))?.skipping_nothing();
            rules.push(rule(&walk.root.clone(), Some(walk), glob.starts_with("**")));
        }
        Ok(Self { rules })
    }

    /// Whether it names a file, or a folder that the file is in.
    pub(super) fn covers(&self, files: &dyn FileSource, path: &Path) -> bool {
        let path = absolute(files, path);
        self.rules.iter().any(|rule| rule.covers(&path))
    }
}

impl Rule {
    fn covers(&self, path: &Path) -> bool {
        let inside = self
            .roots
            .iter()
            .find_map(|root| path.strip_prefix(root).ok());
        match (&self.rest, inside) {
            (None, _) => inside.is_some(),
            (Some(walk), Some(inside)) => walk.matches_a_start_of(inside),
            (Some(walk), None) if self.is_anywhere => {
                let shared = path.iter().zip(&self.roots[0]).take_while(|(a, b)| a == b);
                let apart: PathBuf = path.iter().skip(shared.count()).collect();
                walk.matches_a_start_of(&apart)
            }
            (Some(_), None) => false,
        }
    }
}

/// Without `.` and `..`, but with its links as they are written.
fn absolute(files: &dyn FileSource, path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for part in files.folder().join(path).components() {
        step(&mut result, part);
    }
    result
}
