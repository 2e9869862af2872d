//! Turns a file, folder or glob into files, in an order that is the same on every system.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use ignore::WalkBuilder;
use tagcut::Diagnostic;

use super::tree::Tree;
use super::{braces, unreadable};
use crate::codes;
use crate::fault::{Fallible, usage};

const EXTENSIONS: [&str; 4] = ["graphql", "graphqls", "gql", "gqls"];

/// Which files of a folder count.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Schema,
    Operations,
}

impl Wanted {
    fn takes(self, path: &Path) -> bool {
        let name = || {
            path.file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase()
        };
        let may_be_a_manifest = || {
            has_extension(path, &["json"])
                && ["persisted", "manifest", "quer", "operations"]
                    .iter()
                    .any(|it| name().contains(it))
        };
        let is_code =
            || has_extension(path, &tagcut_embedded::CODE_EXTENSIONS) && !name().ends_with(".d.ts");
        has_extension(path, &EXTENSIONS)
            || (self == Self::Operations && (is_code() || may_be_a_manifest()))
    }
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// What one argument means.
pub(super) struct Search {
    tree: Tree,
    wanted: Wanted,
    path: PathBuf,
    /// Empty if the path is of a file.
    walks: Vec<Walk>,
}

impl Search {
    /// `pattern` is relative to `folder`, whose own name is never read as a glob.
    pub(super) fn new(
        tree: &Tree,
        folder: &Path,
        pattern: &Path,
        wanted: Wanted,
    ) -> Fallible<Self> {
        if pattern.as_os_str().is_empty() {
            return Err(usage("a path is empty", "an unset variable gives this"));
        }
        let path = folder.join(pattern);
        let walks = if tree.is_folder(&path) {
            vec![Walk::of_folder(path.clone())]
        } else if is_glob(pattern.as_os_str()) && !tree.exists(&path) {
            let globs = braces::expand(&pattern.to_string_lossy());
            let globs = globs.ok_or_else(|| not_a_glob(pattern, "it has too many alternatives"))?;
            globs
                .iter()
                .map(|glob| Walk::of_glob(tree, folder, Path::new(glob)))
                .collect::<Fallible<_>>()?
        } else {
            Vec::new()
        };
        Ok(Self {
            tree: tree.clone(),
            wanted,
            path,
            walks,
        })
    }

    /// The files, of which a folder or glob must have some, and whether a link may have given one two names.
    pub(super) fn files(&self) -> Fallible<(Vec<PathBuf>, bool)> {
        if self.walks.is_empty() {
            return Ok((vec![self.path.clone()], false));
        }
        let found = self.walk()?;
        if found.0.is_empty() {
            let fault = match (self.tree.is_folder(&self.path), self.wanted) {
                (true, Wanted::Schema) => {
                    "holds no `.graphql`, `.graphqls`, `.gql` or `.gqls` file"
                }
                (true, Wanted::Operations) => "holds no file of GraphQL, JavaScript or TypeScript",
                (false, _) => "matches no file",
            };
            return Err(Diagnostic::new(
                &codes::UNREADABLE_INPUT,
                format!("`{}` {fault}", self.tree.name_of(&self.path)),
            )
            .into());
        }
        Ok(found)
    }

    pub(super) fn existing_files(&self) -> Fallible<Vec<PathBuf>> {
        if self.walks.is_empty() {
            return Ok(Vec::from_iter(
                self.tree.exists(&self.path).then(|| self.path.clone()),
            ));
        }
        Ok(self.walk()?.0)
    }

    fn walk(&self) -> Fallible<(Vec<PathBuf>, bool)> {
        let (mut found, mut may_repeat) =
            (Vec::new(), self.walks.len() > 1 || self.tree.0.is_some());
        for walk in &self.walks {
            found.extend(match &self.tree.0 {
                Some(revision) => walk.files_at(revision, self.wanted)?,
                None => walk.files(self.wanted, &mut may_repeat)?,
            });
        }
        found.sort_by(|a, b| without_dot(a).cmp(without_dot(b)));
        found.dedup();
        Ok((found, may_repeat))
    }

    /// The folder or glob, if it would find a file at this absolute path without links.
    pub(super) fn that_would_find(&self, destination: &Path) -> Option<&Path> {
        self.walks
            .iter()
            .any(|walk| walk.would_find(destination, self.wanted))
            .then_some(&self.path)
    }
}

pub(crate) fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

fn is_glob(text: &OsStr) -> bool {
    text.to_string_lossy().contains(['*', '?', '[', '{'])
}

fn not_a_glob(pattern: &Path, fault: impl std::fmt::Display) -> Box<Diagnostic> {
    usage(
        format!("`{}` is not a glob: {fault}", pattern.display()),
        "a glob looks like `schema/**/*.graphql`",
    )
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
        (self.dotted && name.as_encoded_bytes().starts_with(b"."))
            || (self.packages && name == "node_modules")
    }
}

impl Walk {
    fn of_folder(root: PathBuf) -> Self {
        Self {
            root,
            matcher: None,
            depth: None,
            skipped: Skipped {
                dotted: true,
                packages: true,
            },
        }
    }

    /// `glob` has no braces, and may be left with no wildcard either.
    fn of_glob(tree: &Tree, folder: &Path, glob: &Path) -> Fallible<Self> {
        if tree.is_folder(&folder.join(glob)) && !glob.as_os_str().is_empty() {
            return Ok(Self::of_folder(folder.join(glob)));
        }
        let parts: Vec<_> = glob.components().map(Component::as_os_str).collect();
        let first_wild = parts
            .iter()
            .position(|part| is_glob(part))
            .unwrap_or(parts.len().saturating_sub(1));
        let (literal, wild) = parts.split_at(first_wild);
        let rest = wild.join(OsStr::new("/")).to_string_lossy().into_owned();
        let compiled = GlobBuilder::new(&rest).literal_separator(true).build();
        let root = folder.join(literal.iter().collect::<PathBuf>());
        Ok(Self {
            root: if root.as_os_str().is_empty() {
                ".".into()
            } else {
                root
            },
            matcher: Some(
                compiled
                    .map_err(|error| not_a_glob(glob, error.kind()))?
                    .compile_matcher(),
            ),
            depth: (!rest.contains("**")).then_some(wild.len()),
            skipped: Skipped {
                dotted: !rest
                    .split('/')
                    .any(|part| part.starts_with('.') || part.starts_with("[.")),
                packages: !rest.contains("node_modules"),
            },
        })
    }

    fn wants(&self, inside: &Path, wanted: Wanted) -> bool {
        self.matcher
            .as_ref()
            .map_or_else(|| wanted.takes(inside), |matcher| matcher.is_match(inside))
    }

    fn skips(&self, inside: &Path) -> bool {
        inside.iter().any(|name| self.skipped.contains(name))
    }

    fn would_find(&self, destination: &Path, wanted: Wanted) -> bool {
        let root = crate::output::destination(&self.root);
        destination
            .strip_prefix(root)
            .is_ok_and(|inside| self.wants(inside, wanted) && !self.skips(inside))
    }

    fn files_at(&self, revision: &super::Revision, wanted: Wanted) -> Fallible<Vec<PathBuf>> {
        let mut files = revision.files_in(&self.root);
        files.retain(|(inside, _)| {
            !self.skips(inside)
                && self
                    .depth
                    .is_none_or(|depth| inside.iter().count() <= depth)
        });
        // Only the disk can tell whether a submodule matters.
        let on_disk = |(inside, _): &&(PathBuf, bool)| {
            Self::of_folder(self.root.join(inside))
                .files(wanted, &mut false)
                .is_ok_and(|it| !it.is_empty())
        };
        if let Some((inside, _)) = files
            .iter()
            .filter(|(_, is_submodule)| *is_submodule && self.depth.is_none())
            .find(on_disk)
        {
            let name = format!("{}:{}", revision.name(), self.root.join(inside).display());
            return Err(unreadable(
                &name,
                "it is a submodule; check that out, and use `tagcut diff OLD NEW`",
            )
            .into());
        }
        Ok(files
            .into_iter()
            .filter(|(inside, _)| self.wants(inside, wanted))
            .map(|(inside, _)| self.root.join(inside))
            .collect())
    }

    fn files(&self, wanted: Wanted, has_links: &mut bool) -> Fallible<Vec<PathBuf>> {
        let mut files = Vec::new();
        if !self.root.is_dir() {
            return Ok(files);
        }
        let is_wanted = |file: &PathBuf| {
            file.strip_prefix(&self.root)
                .is_ok_and(|inside| self.wants(inside, wanted))
        };
        let skipped = self.skipped;
        let mut builder = WalkBuilder::new(&self.root);
        builder
            .standard_filters(false)
            .follow_links(true)
            .max_depth(self.depth);
        builder.filter_entry(move |entry| !skipped.contains(entry.file_name()));
        for entry in builder.build() {
            *has_links |= entry.as_ref().is_ok_and(ignore::DirEntry::path_is_symlink);
            match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {}
                Ok(entry) => files.extend(Some(entry.into_path()).filter(is_wanted)),
                Err(error) if is_harmless(&error, &is_wanted) => {}
                Err(error) => {
                    return Err(
                        unreadable(&self.root.display().to_string(), &error.to_string()).into(),
                    );
                }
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
            let is_lock_file = path
                .file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            path.is_symlink() && !path.exists() && (is_lock_file || !is_wanted(path))
        }
        _ => false,
    }
}
