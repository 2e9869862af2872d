//! The one place where input is read.

mod braces;
mod decode;
mod documents;
mod find;
mod git;
#[cfg(target_os = "linux")]
mod huge_pages;

mod tree;

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tagcut::internal::{Import, imports};
use tagcut::{Diagnostic, Source};

use crate::codes;
use crate::fault::{Fallible, cause, usage};
pub use documents::Documents;
pub(crate) use find::without_dot;
use find::{Search, Wanted};
pub use git::{Revision, path_in_repository, repository_root, with_slashes};
use tree::Tree;

const STANDARD_INPUT: &str = "-";

/// Reads files, and remembers which, so that none is overwritten.
#[derive(Default)]
pub struct Inputs {
    pub(crate) tree: Tree,
    files: Vec<PathBuf>,
    searches: Vec<Search>,
    has_read_standard_input: bool,
}

/// The reading of one schema or one set of operations, with all its subgraphs, imports and preludes.
#[derive(Default)]
pub struct Reading {
    bytes: usize,
    /// The warnings for imports that found nothing.
    pub missing_imports: Vec<Diagnostic>,
}

impl Reading {
    fn room(&self) -> usize {
        Source::MAX_BYTES - self.bytes
    }

    /// Counts text toward the limit.
    pub(crate) fn take(&mut self, bytes: usize, name: &str) -> Fallible {
        if bytes > self.room() {
            return Err(too_large(name).into());
        }
        self.bytes += bytes;
        Ok(())
    }
}

/// Files to read, each once under whatever names.
#[derive(Default)]
struct Queue {
    paths: Vec<PathBuf>,
    /// Of the first `seen_count` paths. Most runs have one folder or file, and are spared the look-ups.
    seen: HashSet<PathBuf>,
    seen_count: usize,
}

impl Queue {
    fn push(&mut self, tree: &Tree, path: PathBuf) {
        self.seen.extend(
            self.paths[self.seen_count..]
                .iter()
                .map(|earlier| tree.identity(earlier)),
        );
        self.seen_count = self.paths.len();
        if self.paths.is_empty() || !self.seen.contains(&tree.identity(&path)) {
            self.paths.push(path);
        }
    }
}

impl Inputs {
    /// Reads from a revision instead of the disk.
    pub fn at(revision: Revision) -> Self {
        Self {
            tree: Tree(Some(revision.into())),
            ..Self::default()
        }
    }

    /// The first file that was read from disk.
    pub fn first_file(&self) -> Option<&Path> {
        self.files.first().map(PathBuf::as_path)
    }

    /// Whether there is such a file.
    pub fn has_file(&self, path: &Path) -> bool {
        self.tree.is_file(path)
    }

    /// Whether a file, folder or glob finds nothing.
    pub fn lacks(&self, folder: &Path, pattern: &Path) -> bool {
        Search::new(&self.tree, folder, pattern, Wanted::Schema)
            .and_then(|it| it.existing_files())
            .is_ok_and(|it| it.is_empty())
    }

    /// The files that a glob or folder finds, if any.
    pub fn list(&self, pattern: &str) -> Fallible<Vec<PathBuf>> {
        let files = Search::new(
            &self.tree,
            Path::new(""),
            Path::new(pattern),
            Wanted::Schema,
        )?
        .existing_files()?;
        Ok(files
            .iter()
            .map(|path| without_dot(path).to_owned())
            .collect())
    }

    /// Reads the files of one schema, and then those that they import.
    pub fn read_schema(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
        reading: &mut Reading,
    ) -> Fallible<Vec<Source>> {
        let mut queue = self.find_all(folder, patterns, Wanted::Schema)?;
        let mut sources = Vec::new();
        while let Some(path) = queue.paths.get(sources.len()).cloned() {
            let source = self.read(&path, reading)?;
            for import in imports(&source) {
                let files = self.find_import(&path, &import)?;
                reading.missing_imports.extend(
                    (files.is_empty() && import.is_certain).then(|| import.finds_nothing()),
                );
                files
                    .into_iter()
                    .for_each(|file| queue.push(&self.tree, file));
            }
            sources.push(source);
        }
        Ok(sources)
    }

    fn find_all(&mut self, folder: &Path, patterns: &[PathBuf], wanted: Wanted) -> Fallible<Queue> {
        let mut queue = Queue::default();
        for pattern in patterns {
            if pattern == Path::new(STANDARD_INPUT) {
                queue.push(&self.tree, pattern.clone());
                continue;
            }
            let search = Search::new(&self.tree, folder, pattern, wanted)?;
            match search.files()? {
                (files, false) if queue.paths.is_empty() => queue.paths = files,
                (files, _) => files
                    .into_iter()
                    .for_each(|file| queue.push(&self.tree, file)),
            }
            self.searches.push(search);
        }
        Ok(queue)
    }

    /// Looks beside the importing file, and then among installed packages as graphql-tools does.
    fn find_import(&mut self, importer: &Path, import: &Import) -> Fallible<Vec<PathBuf>> {
        let (folder, pattern) = (
            importer.parent().unwrap_or(Path::new("")),
            without_dot(Path::new(&import.path)),
        );
        if !import.is_certain {
            return Ok(Vec::from_iter(
                Some(folder.join(pattern)).filter(|path| self.tree.is_file(path)),
            ));
        }
        // A comment that is no glob names nothing, which is reported as such.
        let Ok(search) = Search::new(&self.tree, folder, pattern, Wanted::Schema) else {
            return Ok(Vec::new());
        };
        let mut files = search.existing_files()?;
        self.searches.push(search);
        if files.is_empty() && !import.path.starts_with('.') {
            let importer = std::path::absolute(importer).unwrap_or_default();
            let mut in_packages = importer
                .ancestors()
                .map(|above| above.join("node_modules").join(pattern));
            files.extend(in_packages.find(|path| path.is_file()));
        }
        Ok(files)
    }

    /// Reads one file, whatever its name looks like.
    pub fn read_file(&mut self, path: &Path) -> Fallible<Source> {
        self.read(path, &mut Reading::default())
    }

    /// Keeps files from being overwritten that this run does not read, but another would.
    pub fn protect(&mut self, folder: &Path, patterns: &[PathBuf]) {
        for search in patterns
            .iter()
            .filter_map(|pattern| Search::new(&self.tree, folder, pattern, Wanted::Operations).ok())
        {
            self.files
                .extend(search.existing_files().unwrap_or_default());
            self.searches.push(search);
        }
    }

    /// A folder or glob of the inputs that would find a file at this absolute path without links.
    pub(crate) fn search_that_would_find(&self, destination: &Path) -> Option<&Path> {
        self.searches
            .iter()
            .find_map(|search| search.that_would_find(destination))
    }

    /// Whether `path` is a file that was read, under any name.
    pub(crate) fn contains(&self, path: &Path) -> bool {
        // Opening a named pipe would block.
        let handle = |path: &Path| {
            path.is_file()
                .then(|| Handle::from_path(path).ok())
                .flatten()
        };
        let Some(target) = handle(path) else {
            return false;
        };
        let standard_input = self
            .has_read_standard_input
            .then(|| Handle::stdin().ok())
            .flatten();
        self.files
            .iter()
            .filter_map(|file| handle(file))
            .chain(standard_input)
            .any(|input| input == target)
    }

    fn read(&mut self, path: &Path, reading: &mut Reading) -> Fallible<Source> {
        #[cfg(target_os = "linux")]
        if self.tree.0.is_none()
            && path != Path::new(STANDARD_INPUT)
            && let Some(source) = huge_pages::read(&self.tree.name_of(path), path, reading.room())
        {
            self.files.push(path.to_owned());
            reading.take(source.text().len(), source.name())?;
            return Ok(source);
        }
        let (name, bytes) = self.read_bytes(path, reading.room())?;
        reading.take(bytes.len(), &name)?;
        decode::source(name, bytes)
    }

    fn read_bytes(&mut self, path: &Path, room: usize) -> Fallible<(String, Vec<u8>)> {
        let (name, bytes) = match &self.tree.0 {
            // Installed packages are in no revision, so today's must do.
            Some(revision)
                if revision.is_file(path) || !path.iter().any(|part| part == "node_modules") =>
            {
                (self.tree.name_of(path), revision.read(path, room))
            }
            _ if path == Path::new(STANDARD_INPUT) => {
                if std::mem::replace(&mut self.has_read_standard_input, true) {
                    return Err(usage(
                        "standard input is named twice",
                        "save one of the two to a file",
                    ));
                }
                (
                    "<stdin>".to_owned(),
                    read_up_to(io::stdin().lock(), 0, room),
                )
            }
            _ => {
                self.files.push(path.to_owned());
                (
                    self.tree.name_of(path),
                    File::open(path)
                        .and_then(|file| read_up_to(&file, file.metadata()?.len(), room)),
                )
            }
        };
        let bytes = bytes
            .map_err(|error| unreadable(&name, &cause(&error)))?
            .ok_or_else(|| too_large(&name))?;
        Ok((name, bytes))
    }
}

/// `None` if there are more than `limit` bytes. `size` is a hint.
fn read_up_to(reader: impl Read, size: u64, limit: usize) -> io::Result<Option<Vec<u8>>> {
    const CHUNK: usize = 1 << 16;
    let Some(size) = usize::try_from(size).ok().filter(|&size| size <= limit) else {
        return Ok(None);
    };
    let mut reader = reader.take(limit as u64 + 1);
    let mut bytes = Vec::new();
    // Doubling past the limit would take twice the memory that the limit promises.
    let mut wanted = if size == 0 { CHUNK } else { size + 1 };
    loop {
        bytes.try_reserve_exact(wanted)?;
        if reader
            .by_ref()
            .take(wanted as u64)
            .read_to_end(&mut bytes)?
            < wanted
            || bytes.len() > limit
        {
            return Ok((bytes.len() <= limit).then_some(bytes));
        }
        wanted = bytes.len().min(limit + 1 - bytes.len());
    }
}

fn unreadable(name: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(
        &codes::UNREADABLE_INPUT,
        format!("cannot read `{name}`: {cause}"),
    )
}

fn too_large(name: &str) -> Diagnostic {
    Diagnostic::new(
        &tagcut::syntax::codes::INPUT_TOO_LARGE,
        format!(
            "`{name}` takes the input past the limit of {} MiB",
            Source::MAX_BYTES >> 20
        ),
    )
}
