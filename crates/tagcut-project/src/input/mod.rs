//! Finds and reads the files of one run, each once, and remembers which they were.

mod braces;
mod client_files;
mod compilers;
mod decode;
mod documents;
mod exclusion;
mod modules;
mod queue;
mod search;
mod selection;
mod tool_config;
mod unchecked;
mod walk;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use tagcut::internal::{Import, imports};
use tagcut::{Diagnostic, Source};

use crate::failure::{Fallible, cause, unreadable, usage};
use crate::files::{Contents, FileKind, FileSource, STANDARD_INPUT, without_dot};
pub(crate) use documents::ClientSettings;
pub use documents::Documents;
use exclusion::{Exclusion, excluded_by};
pub(crate) use search::{Found, GRAPHQL_EXTENSIONS, Search, Wanted, has_extension};
pub(crate) use tool_config::{RELAY_CONFIGS, strings_of};

pub struct Inputs {
    pub(crate) files: Arc<dyn FileSource>,
    searches: BTreeMap<Question, Arc<Search>>,
    excluded: selection::Excluded,
    /// What reading has noticed, until it is reported.
    pub(crate) warnings: Vec<Diagnostic>,
    /// The identity of the folder that relative paths start from.
    here: OnceLock<PathBuf>,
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
            excluded: selection::Excluded::default(),
            warnings: Vec::new(),
            here: OnceLock::new(),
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

    /// What a file, folder or glob finds. It is looked for once in a run. A `!` pattern finds
    /// nothing.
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
        let files = &*self.files;
        let search = match excluded_by(files, folder, pattern) {
            Some(rest) => {
                self.excluded
                    .add_exclusion(files, Exclusion::new(files, folder, rest)?);
                Arc::new(Search::empty(pattern, wanted))
            }
            None => Arc::new(Search::run(files, folder, pattern, wanted)?),
        };
        self.excluded.add_search(files, search.clone());
        self.searches.insert(question, search.clone());
        Ok(search)
    }

    pub(crate) fn searches(&self) -> impl Iterator<Item = &Search> {
        self.excluded.searches.iter().map(Arc::as_ref)
    }

    /// A folder or glob of the inputs that would find a file with this identity.
    pub(crate) fn search_that_would_find(&self, identity: &Path) -> Option<&Path> {
        if self.excluded.covers(&*self.files, identity) {
            return None;
        }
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
        let selected = self.select(folder, patterns, Wanted::Schema)?;
        let mut queue = selected.queue;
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
        self.note_left_out_marks(&selected.left_out, &sources);
        Ok(sources)
    }

    /// Reads one file, whatever its name looks like.
    pub fn read_file(&mut self, path: &Path) -> Fallible<Source> {
        self.read(&Found::named(path.to_owned()), &mut Reading::default())
    }

    /// The text of a file that is no input, and that does not matter if it cannot be read.
    fn glance_at(&self, path: &Path) -> Option<Source> {
        if let Some(known) = self.texts.get(&self.relative(path)) {
            return Some(known.clone());
        }
        if !self.files.is_file(path) {
            return None;
        }
        let contents = self.files.read(path, Source::MAX_BYTES).ok()?;
        decode::source(self.files.name_of(path), contents).ok()
    }

    /// The way to an identity from the current folder, which keeps the paths in messages short.
    fn relative(&self, identity: &Path) -> PathBuf {
        let here = self
            .here
            .get_or_init(|| self.files.identity(Path::new(".")));
        let shared = here
            .iter()
            .zip(identity)
            .take_while(|(a, b)| a == b)
            .count();
        if shared == 0 {
            return without_dot(identity).to_owned();
        }
        let up = here.iter().skip(shared).map(|_| "..".as_ref());
        up.chain(identity.iter().skip(shared)).collect()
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

/// The same text as a source of its own. Two subgraphs may share a file, and are told apart by
/// this.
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
