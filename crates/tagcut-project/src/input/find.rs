//! Turns a file, folder or glob into files, in an order that is the same on every system.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use ignore::WalkBuilder;
use tagcut::Diagnostic;

use super::{braces, unreadable};
use crate::codes;
use crate::fault::{Fallible, usage};

const EXTENSIONS: [&str; 4] = ["graphql", "graphqls", "gql", "gqls"];

/// What one argument means.
pub(super) struct Search {
    path: PathBuf,
    /// Empty if the path is of a file.
    walks: Vec<Walk>,
}

impl Search {
    /// `pattern` is relative to `folder`, whose own name is never read as a glob.
    pub(super) fn new(folder: &Path, pattern: &Path) -> Fallible<Self> {
        if pattern.as_os_str().is_empty() {
            return Err(usage("a path is empty", "an unset variable gives this"));
        }
        let path = folder.join(pattern);
        let walks = if path.is_dir() {
            vec![Walk::of_folder(path.clone())]
        } else if !path.exists() && is_glob(pattern.as_os_str()) {
            let globs = braces::expand(&pattern.to_string_lossy());
            let globs = globs.ok_or_else(|| not_a_glob(pattern, "it has too many alternatives"))?;
            globs.iter().map(|glob| Walk::of_glob(folder, Path::new(glob))).collect::<Fallible<_>>()?
        } else {
            Vec::new()
        };
        Ok(Self { path, walks })
    }

    /// The files, of which a folder or glob must have some.
    pub(super) fn files(&self) -> Fallible<Vec<PathBuf>> {
        if self.walks.is_empty() {
            return Ok(vec![self.path.clone()]);
        }
        let found = self.existing_files()?;
        if found.is_empty() {
            let fault = if self.path.is_dir() {
                "holds no `.graphql`, `.graphqls`, `.gql` or `.gqls` file"
            } else {
                "matches no file"
            };
            return Err(Diagnostic::new(&codes::UNREADABLE_INPUT, format!("`{}` {fault}", self.path.display())).into());
        }
        Ok(found)
    }

    pub(super) fn existing_files(&self) -> Fallible<Vec<PathBuf>> {
        let mut found = Vec::from_iter((self.walks.is_empty() && self.path.exists()).then(|| self.path.clone()));
        for walk in &self.walks {
            found.extend(walk.files()?);
        }
        found.sort_by(|a, b| without_dot(a).cmp(without_dot(b)));
        found.dedup();
        Ok(found)
    }

    /// The folder or glob, if it would find a file at this absolute path without links.
    pub(super) fn that_would_find(&self, destination: &Path) -> Option<&Path> {
        self.walks.iter().any(|walk| walk.would_find(destination)).then_some(&self.path)
    }
}

pub(crate) fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

fn is_glob(text: &OsStr) -> bool {
    text.to_string_lossy().contains(['*', '?', '[', '{'])
}

fn not_a_glob(pattern: &Path, fault: impl std::fmt::Display) -> Box<Diagnostic> {
    usage(format!("`{}` is not a glob: {fault}", pattern.display()), "a glob looks like `schema/**/*.graphql`")
}

/// Ignore files are not honoured, since a file that is left out may hold a tag. Only `node_modules` and names that
/// start with a dot are skipped, unless the glob spells them out.
struct Walk {
    root: PathBuf,
    /// For paths inside the root. Without one, the extension decides.
    matcher: Option<GlobMatcher>,
    depth: Option<usize>,
    skipped: Skipped,
}

#[derive(Clone, Copy)]
struct Skipped {
    dotted: bool,
    packages: bool,
}

impl Skipped {
    fn contains(self, name: &OsStr) -> bool {
        (self.dotted && name.as_encoded_bytes().starts_with(b".")) || (self.packages && name == "node_modules")
    }
}

impl Walk {
    fn of_folder(root: PathBuf) -> Self {
        Self { root, matcher: None, depth: None, skipped: Skipped { dotted: true, packages: true } }
    }

    /// `glob` has no braces, and may be left with no wildcard either.
    fn of_glob(folder: &Path, glob: &Path) -> Fallible<Self> {
        if folder.join(glob).is_dir() && !glob.as_os_str().is_empty() {
            return Ok(Self::of_folder(folder.join(glob)));
        }
        let parts: Vec<_> = glob.components().map(Component::as_os_str).collect();
        let first_wild = parts.iter().position(|part| is_glob(part)).unwrap_or(parts.len().saturating_sub(1));
        let (literal, wild) = parts.split_at(first_wild);
        let rest = wild.join(OsStr::new("/")).to_string_lossy().into_owned();
        let compiled = GlobBuilder::new(&rest).literal_separator(true).build();
        let root = folder.join(literal.iter().collect::<PathBuf>());
        Ok(Self {
            root: if root.as_os_str().is_empty() { ".".into() } else { root },
            matcher: Some(compiled.map_err(|error| not_a_glob(glob, error.kind()))?.compile_matcher()),
            depth: (!rest.contains("**")).then_some(wild.len()),
            skipped: Skipped {
                dotted: !rest.split('/').any(|part| part.starts_with('.') || part.starts_with("[.")),
                packages: !rest.contains("node_modules"),
            },
        })
    }

    fn wants(&self, inside: &Path) -> bool {
        match &self.matcher {
            Some(matcher) => matcher.is_match(inside),
            None => inside.extension().is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it))),
        }
    }

    fn would_find(&self, destination: &Path) -> bool {
        let root = crate::output::destination(&self.root);
        let inside = destination.strip_prefix(root);
        inside.is_ok_and(|inside| self.wants(inside) && !inside.iter().any(|name| self.skipped.contains(name)))
    }

    fn files(&self) -> Fallible<Vec<PathBuf>> {
        let mut files = Vec::new();
        if !self.root.is_dir() {
            return Ok(files);
        }
        let is_wanted = |file: &PathBuf| file.strip_prefix(&self.root).is_ok_and(|inside| self.wants(inside));
        let skipped = self.skipped;
        let mut builder = WalkBuilder::new(&self.root);
        builder.standard_filters(false).follow_links(true).max_depth(self.depth);
        builder.filter_entry(move |entry| !skipped.contains(entry.file_name()));
        for entry in builder.build() {
            match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {}
                Ok(entry) => files.extend(Some(entry.into_path()).filter(is_wanted)),
                Err(error) if is_harmless(&error, &is_wanted) => {}
                Err(error) => return Err(unreadable(&self.root.display().to_string(), &error.to_string()).into()),
            }
        }
        Ok(files)
    }
}

/// A link to a folder that is being walked already, or a broken link to something that is not wanted.
fn is_harmless(error: &ignore::Error, is_wanted: &impl Fn(&PathBuf) -> bool) -> bool {
    match error {
        ignore::Error::Loop { .. } => true,
        ignore::Error::WithDepth { err, .. } => is_harmless(err, is_wanted),
        ignore::Error::WithPath { path, .. } => {
            let is_lock_file = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            path.is_symlink() && !path.exists() && (is_lock_file || !is_wanted(path))
        }
        _ => false,
    }
}
