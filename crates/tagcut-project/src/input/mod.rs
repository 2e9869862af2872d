//! Finds and reads the files of one run, each once, and remembers which they were.

mod braces;
mod decode;
mod documents;
mod queue;
mod search;
mod walk;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::internal::{Import, imports};
use tagcut::{Diagnostic, Source};

use crate::failure::{Fallible, cause, unreadable, usage};
use crate::files::{Contents, FileKind, FileSource, STANDARD_INPUT, without_dot};
pub use documents::Documents;
use queue::Queue;
pub(crate) use search::{Found, GRAPHQL_EXTENSIONS, Search, Wanted, has_extension};

pub struct Inputs {
    pub(crate) files: Arc<dyn FileSource>,
    searches: BTreeMap<Question, Arc<Search>>,
    texts: HashMap<PathBuf, Source>,
    clients: documents::Cache,
    /// In the order in which they were first read.
    paths: Vec<PathBuf>,
    has_read_standard_input: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Question {
    wanted: Wanted,
    folder: PathBuf,
    pattern: PathBuf,
}

/// The reading of one schema or one set of operations, with its subgraphs, imports and preludes.
#[derive(Default)]
pub(crate) struct Reading {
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
            return Err(too_large(name));
        }
        self.bytes += bytes;
        Ok(())
    }
}

impl Inputs {
    pub(crate) fn new(files: Arc<dyn FileSource>) -> Self {
        Self {
            files,
            searches: BTreeMap::new(),
            texts: HashMap::new(),
            clients: documents::Cache::default(),
            paths: Vec::new(),
            has_read_standard_input: false,
        }
    }

    /// The files that were read, the first one first.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    pub(crate) fn has_read_standard_input(&self) -> bool {
        self.has_read_standard_input
    }

    /// What a file, folder or glob finds. It is looked for once in a run.
    pub(crate) fn search(
        &mut self,
        folder: &Path,
        pattern: &Path,
        wanted: Wanted,
    ) -> Fallible<Arc<Search>> {
        let question = Question {
            wanted,
            folder: without_dot(folder).to_owned(),
            pattern: pattern.to_owned(),
        };
        if let Some(search) = self.searches.get(&question) {
            return Ok(search.clone());
        }
        let search = Arc::new(Search::run(&*self.files, folder, pattern, wanted)?);
        self.searches.insert(question, search.clone());
        Ok(search)
    }

    pub(crate) fn searches(&self) -> impl Iterator<Item = &Search> {
        self.searches.values().map(Arc::as_ref)
    }

    /// A folder or glob of the inputs that would find a file with this identity.
    pub(crate) fn search_that_would_find(&self, identity: &Path) -> Option<&Path> {
        let search = self
            .searches()
            .find(|search| search.would_find(&*self.files, identity))?;
        Some(&search.path)
    }

    /// Reads the files of one schema, and then those that they import.
    pub(crate) fn read_schema(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
        reading: &mut Reading,
    ) -> Fallible<Vec<Source>> {
        let mut queue = self.find_all(folder, patterns, Wanted::Schema)?;
        let mut sources = Vec::new();
        while let Some(file) = queue.next() {
            let source = self.read(&file, reading)?;
            for import in imports(&source) {
                match self.find_import(&file.path, &import)? {
                    Some(search) => queue.push_search(&*self.files, &search),
                    None if import.is_certain => {
                        reading.missing_imports.push(import.finds_nothing())
                    }
                    None => {}
                }
            }
            sources.push(source);
        }
        Ok(sources)
    }

    /// Reads one file, whatever its name looks like.
    pub fn read_file(&mut self, path: &Path) -> Fallible<Source> {
        self.read(&Found::named(path.to_owned()), &mut Reading::default())
    }

    fn find_all(&mut self, folder: &Path, patterns: &[PathBuf], wanted: Wanted) -> Fallible<Queue> {
        let mut queue = Queue::default();
        for pattern in patterns {
            let search = self.search(folder, pattern, wanted)?;
            for file in search.required_files(&*self.files)? {
                queue.push(&*self.files, file);
            }
        }
        Ok(queue)
    }

    /// Looks beside the importing file, and then among installed packages as graphql-tools does.
    fn find_import(&mut self, importer: &Path, import: &Import) -> Fallible<Option<Arc<Search>>> {
        let folder = importer.parent().unwrap_or(Path::new(""));
        let pattern = without_dot(Path::new(&import.path));
        let kind = self.files.kind(&folder.join(pattern));
        // What may be prose counts only if it names a file, and a comment must not wait for a pipe.
        let may_be_read = if import.is_certain {
            kind != Some(FileKind::Special)
        } else {
            kind == Some(FileKind::File)
        };
        if !may_be_read || pattern == Path::new(STANDARD_INPUT) {
            return Ok(None);
        }
        let search = match self.search(folder, pattern, Wanted::Schema) {
            Ok(search) => search,
            // A comment that is no glob names nothing, which is reported as such.
            Err(fault) if fault.code() == &crate::codes::INVALID_USAGE => return Ok(None),
            Err(fault) => return Err(fault),
        };
        if !search.found.is_empty() {
            return Ok(Some(search));
        }
        if import.path.starts_with('.') {
            return Ok(None);
        }
        for above in self.files.folder().join(folder).ancestors() {
            let packages = above.join("node_modules");
            if self.files.is_file(&packages.join(pattern)) {
                return self.search(&packages, pattern, Wanted::Schema).map(Some);
            }
        }
        Ok(None)
    }

    fn read(&mut self, file: &Found, reading: &mut Reading) -> Fallible<Source> {
        let key = without_dot(&file.path);
        let source = match self.texts.get(key) {
            Some(known) => another_handle(known),
            None => {
                let name = self.files.name_of(&file.path);
                let source = decode::source(name, self.contents(file, reading.room())?)?;
                if key != Path::new(STANDARD_INPUT) {
                    self.texts.insert(key.to_owned(), source.clone());
                }
                source
            }
        };
        reading.take(source.text().len(), source.name())?;
        Ok(source)
    }

    fn contents(&mut self, file: &Found, limit: usize) -> Fallible<Contents> {
        let name = || self.files.name_of(&file.path);
        if file.is_special {
            let fault = unreadable(&name(), "it is a pipe or a device, which may never end");
            return Err(fault
                .with_help("name it by itself to read it, or move it away")
                .into());
        }
        if file.path != Path::new(STANDARD_INPUT) {
            self.paths.push(file.path.clone());
        } else if std::mem::replace(&mut self.has_read_standard_input, true) {
            return Err(usage(
                "standard input is named twice",
                "save one of the two to a file",
            ));
        }
        let contents = self.files.read(&file.path, limit);
        contents.map_err(|error| unreadable(&name(), &cause(&error)).into())
    }
}

/// The same text as a source of its own. Two subgraphs may share a file, and are told apart by this.
fn another_handle(source: &Source) -> Source {
    struct Shared(Source);
    impl AsRef<[u8]> for Shared {
        fn as_ref(&self) -> &[u8] {
            self.0.text().as_bytes()
        }
    }
    Source::from_utf8(source.name(), Shared(source.clone())).unwrap_or_else(|_| source.clone())
}

fn too_large(name: &str) -> Box<Diagnostic> {
    let limit = Source::MAX_BYTES >> 20;
    let message = format!("`{name}` takes the input past the limit of {limit} MiB");
    Diagnostic::new(&tagcut::syntax::codes::INPUT_TOO_LARGE, message).into()
}
