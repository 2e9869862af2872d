//! Turns a file, folder or glob into files, in an order that is the same on every system.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use tagcut::Diagnostic;

use super::braces;
use super::walk::Walk;
use crate::codes;
use crate::failure::{Fallible, usage};
use crate::files::{FileKind, FileSource, STANDARD_INPUT, without_dot};

pub(crate) const GRAPHQL_EXTENSIONS: [&str; 4] = ["graphql", "graphqls", "gql", "gqls"];
const MANIFEST_WORDS: [&str; 4] = ["persisted", "manifest", "quer", "operation"];

/// Which files of a folder count.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Wanted {
    Schema,
    Operations,
}

impl Wanted {
    pub(super) fn takes(self, path: &Path) -> bool {
        if has_extension(path, &GRAPHQL_EXTENSIONS) {
            return true;
        }
        if self == Self::Schema {
            return false;
        }
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        if has_extension(path, &["json"]) {
            return MANIFEST_WORDS.iter().any(|word| name.contains(word));
        }
        has_extension(path, &tagcut_embedded::CODE_EXTENSIONS) && !name.ends_with(".d.ts")
    }
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions
        .iter()
        .any(|extension| own.eq_ignore_ascii_case(extension))
}

#[derive(Clone)]
pub(crate) struct Found {
    pub path: PathBuf,
    /// Known only where it costs nothing.
    pub identity: Option<PathBuf>,
    /// A pipe or device that nobody named, and that may never end.
    pub is_special: bool,
    /// Its folder was named, but its extension is not among those that are read.
    pub(super) is_passed_over: bool,
}

impl Found {
    pub(super) fn named(path: PathBuf) -> Self {
        Self {
            path,
            identity: None,
            is_special: false,
            is_passed_over: false,
        }
    }

    pub(super) fn identity_in(&self, files: &dyn FileSource) -> PathBuf {
        match &self.identity {
            Some(identity) => identity.clone(),
            None => files.identity(&self.path),
        }
    }
}

/// What one argument means, and what it has found.
#[derive(Clone)]
pub(crate) struct Search {
    pub path: PathBuf,
    wanted: Wanted,
    /// Empty if the path is of a file.
    walks: Vec<Walk>,
    /// Empty if a named file does not exist.
    pub found: Vec<Found>,
    /// The files of a folder of operations that are in languages which are not read.
    pub(super) others: Vec<Found>,
}

impl Search {
    /// `pattern` is relative to `folder`, whose own name is never read as a glob.
    pub(super) fn run(
        files: &dyn FileSource,
        folder: &Path,
        pattern: &Path,
        wanted: Wanted,
    ) -> Fallible<Self> {
        if pattern.as_os_str().is_empty() {
            return Err(usage("a path is empty", "an unset variable gives this"));
        }
        if pattern == Path::new(STANDARD_INPUT) {
            let mut search = Self::empty(pattern, wanted);
            search.found.push(Found::named(pattern.to_owned()));
            return Ok(search);
        }
        let path = folder.join(pattern);
        let mut walks = Vec::new();
        let mut found = Vec::new();
        match files.kind(&path) {
            Some(FileKind::Folder) => walks.push(Walk::of_folder(path.clone(), wanted)),
            Some(_) => found.push(Found::named(path.clone())),
            None if is_glob(pattern.as_os_str()) => {
                walks = walks_of_glob(files, folder, pattern, wanted)?
            }
            None => {}
        }
        for walk in &walks {
            walk.find(files, &mut found)?;
        }
        found.sort_by(|a, b| without_dot(&a.path).cmp(without_dot(&b.path)));
        let (others, found) = found.into_iter().partition(|file| file.is_passed_over);
        Ok(Self {
            path,
            wanted,
            walks,
            found,
            others,
        })
    }

    pub(super) fn empty(path: &Path, wanted: Wanted) -> Self {
        Self {
            path: path.to_owned(),
            wanted,
            walks: Vec::new(),
            found: Vec::new(),
            others: Vec::new(),
        }
    }

    /// The files, of which a folder or glob must have some. Reading a missing file will say why.
    pub(super) fn required_files(&self, files: &dyn FileSource) -> Fallible<Vec<Found>> {
        if !self.found.is_empty() {
            return Ok(self.found.clone());
        }
        if self.walks.is_empty() {
            return Ok(vec![Found::named(self.path.clone())]);
        }
        let fault = match self.wanted {
            _ if !files.is_folder(&self.path) => "matches no file",
            Wanted::Schema => "holds no `.graphql`, `.graphqls`, `.gql` or `.gqls` file",
            Wanted::Operations => "holds no file of GraphQL, JavaScript or TypeScript",
        };
        let message = format!("`{}` {fault}", files.name_of(&self.path));
        Err(Diagnostic::new(&codes::UNREADABLE_INPUT, message).into())
    }

    /// Whether its folder or glob would find a file with this identity.
    pub(super) fn would_find(&self, files: &dyn FileSource, identity: &Path) -> bool {
        for walk in &self.walks {
            if let Ok(inside) = identity.strip_prefix(files.identity(&walk.root))
                && walk.matches(inside)
            {
                return true;
            }
        }
        false
    }
}

fn walks_of_glob(
    files: &dyn FileSource,
    folder: &Path,
    pattern: &Path,
    wanted: Wanted,
) -> Fallible<Vec<Walk>> {
    let Some(globs) = braces::expand(&pattern.to_string_lossy()) else {
        return Err(not_a_glob(pattern, "it has too many alternatives"));
    };
    let mut walks = Vec::new();
    for glob in globs {
        let path = folder.join(&glob);
        if !glob.is_empty() && files.is_folder(&path) {
            walks.push(Walk::of_folder(path, wanted));
        } else {
            walks.push(Walk::of_glob(folder, Path::new(&glob))?);
        }
    }
    Ok(walks)
}

pub(super) fn is_glob(text: &OsStr) -> bool {
    text.to_string_lossy().contains(['*', '?', '[', '{'])
}

pub(super) fn not_a_glob(pattern: &Path, fault: impl std::fmt::Display) -> Box<Diagnostic> {
    let message = format!("`{}` is not a glob: {fault}", pattern.display());
    usage(message, "a glob looks like `schema/**/*.graphql`")
}
