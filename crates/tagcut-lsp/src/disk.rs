//! The disk, asked once for each thing until that changes. A keystroke then costs no system call.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use tagcut::Source;
use tagcut_project::internal::{Contents, Disk, Entry, FileKind, FileSource, Watched, Watcher};

use crate::inbox::Event;

pub(crate) struct RememberedDisk {
    watched: Arc<Watched>,
    answers: Mutex<Answers>,
}

#[derive(Default)]
struct Answers {
    kinds: HashMap<PathBuf, Option<FileKind>>,
    entries: HashMap<PathBuf, Vec<Entry>>,
    identities: HashMap<PathBuf, PathBuf>,
    texts: HashMap<PathBuf, Source>,
    /// Whether there may be folders that are not watched yet.
    has_grown: bool,
}

impl RememberedDisk {
    pub(crate) fn at(folder: PathBuf) -> Self {
        Self {
            watched: Arc::new(Watched::new(Disk::at(folder))),
            answers: Mutex::default(),
        }
    }

    /// Looks for changes now, without waiting for the watcher.
    pub(crate) fn changed_paths(&self) -> Vec<PathBuf> {
        self.watched.take_changed()
    }

    /// The other files keep their sources, by which the work on them is recognized.
    pub(crate) fn forget(&self, changed: &[PathBuf]) {
        let mut answers = self.answers();
        let mut texts = std::mem::take(&mut answers.texts);
        for path in changed {
            texts.remove(path);
        }
        *answers = Answers {
            texts,
            ..Answers::default()
        };
    }

    fn answers(&self) -> MutexGuard<'_, Answers> {
        self.answers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self) -> MutexGuard<'_, Answers> {
        let mut answers = self.answers();
        answers.has_grown = true;
        answers
    }

    /// Other encodings are left to the workspace, which decodes or reports them.
    fn as_text(&self, path: &Path, contents: Contents) -> Contents {
        let Contents::Bytes(bytes) = contents else {
            return contents;
        };
        let may_be_utf_16 = bytes.iter().take(4).any(|&byte| byte == 0);
        if may_be_utf_16 {
            return Contents::Bytes(bytes);
        }
        match String::from_utf8(bytes) {
            Ok(text) => Contents::Text(Source::new(self.name_of(path), text)),
            Err(error) => Contents::Bytes(error.into_bytes()),
        }
    }
}

impl FileSource for RememberedDisk {
    fn folder(&self) -> &Path {
        self.watched.folder()
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        if let Some(&kind) = self.answers().kinds.get(path) {
            return kind;
        }
        let kind = self.watched.kind(path);
        self.add().kinds.insert(path.to_owned(), kind);
        kind
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        if let Some(entries) = self.answers().entries.get(folder) {
            return Ok(entries.iter().map(copy).collect());
        }
        let entries = self.watched.list(folder)?;
        let copies = entries.iter().map(copy).collect();
        self.add().entries.insert(folder.to_owned(), copies);
        Ok(entries)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Contents> {
        // Standard input carries the editor's messages, and a pipe may never end.
        if path == Path::new("-") || self.kind(path) == Some(FileKind::Special) {
            return Err(io::Error::other("an editor reads only regular files"));
        }
        match self.answers().texts.get(path) {
            Some(source) if source.text().len() > limit => return Ok(Contents::TooLarge),
            Some(source) => return Ok(Contents::Text(source.clone())),
            None => {}
        }
        let contents = self.as_text(path, self.watched.read(path, limit)?);
        if let Contents::Text(source) = &contents {
            self.add().texts.insert(path.to_owned(), source.clone());
        }
        Ok(contents)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        if let Some(identity) = self.answers().identities.get(path) {
            return identity.clone();
        }
        let identity = self.watched.identity(path);
        let identities = &mut self.answers().identities;
        identities.insert(path.to_owned(), identity.clone());
        identity
    }
}

fn copy(entry: &Entry) -> Entry {
    Entry {
        name: entry.name.clone(),
        ..*entry
    }
}

/// A thread that reports changes to what has been asked of a disk. It ends when this is dropped.
pub(crate) struct Lookout {
    disk: Arc<RememberedDisk>,
    wake: Box<dyn Fn()>,
    is_done: Arc<AtomicBool>,
}

impl Lookout {
    pub(crate) fn start(disk: Arc<RememberedDisk>, events: Sender<Event>) -> io::Result<Self> {
        let mut watcher = Watcher::default();
        let watched = disk.watched.clone();
        let is_done = Arc::new(AtomicBool::new(false));
        let lookout = Self {
            disk,
            wake: Box::new(watcher.waker()),
            is_done: is_done.clone(),
        };
        thread::Builder::new().spawn(move || {
            while !is_done.load(Ordering::SeqCst) {
                watcher.wait(Some(&watched));
                let changed = watched.take_changed();
                if !changed.is_empty() {
                    let _ = events.send(Event::ChangedOnDisk(changed));
                }
            }
        })?;
        Ok(lookout)
    }

    /// Starts to watch the folders of what has been asked since the last call.
    pub(crate) fn catch_up(&self) {
        if std::mem::take(&mut self.disk.answers().has_grown) {
            (self.wake)();
        }
    }
}

impl Drop for Lookout {
    fn drop(&mut self) {
        self.is_done.store(true, Ordering::SeqCst);
        (self.wake)();
    }
}
