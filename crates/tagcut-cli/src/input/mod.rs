//! The one place where input is read.

mod decode;
mod find;
#[cfg(target_os = "linux")]
mod huge_pages;

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tagcut::{Diagnostic, Source};

use crate::codes;
use crate::failure::{Failure, Outcome, cause};

const STANDARD_INPUT: &str = "-";

/// Reads files, and remembers which, so that none is overwritten.
#[derive(Default)]
pub(crate) struct Inputs {
    files: Vec<PathBuf>,
    has_read_standard_input: bool,
}

impl Inputs {
    /// Reads the files, folders and globs of one schema, or one set of operations, each file once.
    pub(crate) fn read_all(&mut self, folder: &Path, patterns: &[PathBuf]) -> Outcome<Vec<Source>> {
        let mut paths = Vec::new();
        for pattern in patterns {
            paths.extend(if pattern == Path::new(STANDARD_INPUT) {
                vec![pattern.clone()]
            } else {
                find::files(folder, pattern)?
            });
        }
        if paths.len() > 1 {
            let mut seen = HashSet::new();
            paths.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
        }
        let mut room = Source::MAX_BYTES;
        paths.iter().map(|path| self.read(path, &mut room)).collect()
    }

    pub(crate) fn read_file(&mut self, path: &Path) -> Outcome<Source> {
        self.read(path, &mut { Source::MAX_BYTES })
    }

    /// Keeps files from being overwritten that this run does not read, but another would.
    pub(crate) fn protect(&mut self, folder: &Path, patterns: &[PathBuf]) {
        self.files.extend(patterns.iter().filter_map(|pattern| find::files(folder, pattern).ok()).flatten());
    }

    /// Whether `path` is a file that was read, under any name.
    pub(crate) fn contains(&self, path: &Path) -> bool {
        // Opening a named pipe would block.
        let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let Some(target) = handle(path) else { return false };
        let standard_input = self.has_read_standard_input.then(|| Handle::stdin().ok()).flatten();
        self.files.iter().filter_map(|file| handle(file)).chain(standard_input).any(|input| input == target)
    }

    /// Takes the size of the file off `room`.
    fn read(&mut self, path: &Path, room: &mut usize) -> Outcome<Source> {
        let (name, bytes) = if path == Path::new(STANDARD_INPUT) {
            if std::mem::replace(&mut self.has_read_standard_input, true) {
                return Err(Failure::usage("standard input is named twice", "save one of the two to a file"));
            }
            ("<stdin>".to_owned(), read_up_to(io::stdin().lock(), 0, *room))
        } else {
            self.files.push(path.to_owned());
            let (name, file) = (path.strip_prefix(".").unwrap_or(path).display().to_string(), File::open(path));
            #[cfg(target_os = "linux")]
            if let Some(source) = file.as_ref().ok().and_then(|file| huge_pages::read(&name, file, *room)) {
                *room -= source.text().len();
                return Ok(source);
            }
            (name, file.and_then(|file| read_up_to(&file, file.metadata()?.len(), *room)))
        };
        let bytes = bytes.map_err(|error| unreadable(&name, &cause(&error)))?.ok_or_else(|| too_large(&name))?;
        *room -= bytes.len();
        decode::source(name, bytes)
    }
}

/// `None` if there are more than `limit` bytes. `size` is a hint.
fn read_up_to(reader: impl Read, size: u64, limit: usize) -> io::Result<Option<Vec<u8>>> {
    const CHUNK: usize = 1 << 16;
    let Some(size) = usize::try_from(size).ok().filter(|&size| size <= limit) else { return Ok(None) };
    let mut reader = reader.take(limit as u64 + 1);
    let mut bytes = Vec::new();
    // Doubling past the limit would take twice the memory that the limit promises.
    let mut wanted = if size == 0 { CHUNK } else { size + 1 };
    loop {
        bytes.try_reserve_exact(wanted)?;
        if reader.by_ref().take(wanted as u64).read_to_end(&mut bytes)? < wanted || bytes.len() > limit {
            return Ok((bytes.len() <= limit).then_some(bytes));
        }
        wanted = bytes.len().min(limit + 1 - bytes.len());
    }
}

fn unreadable(name: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(&codes::UNREADABLE_INPUT, format!("cannot read `{name}`: {cause}"))
}

fn too_large(name: &str) -> Diagnostic {
    Diagnostic::new(
        &tagcut::syntax::codes::INPUT_TOO_LARGE,
        format!("`{name}` takes the input past the limit of {} MiB", Source::MAX_BYTES >> 20),
    )
}
