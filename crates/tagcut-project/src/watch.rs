//! Waits until loading a project again could give another result.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::files::{Contents, Disk, Entry, FileKind, FileSource};

/// An editor saves in several steps, and a checkout changes many files.
const SETTLING: Duration = Duration::from_millis(100);
/// Network drives and some containers send no events.
const POLLING: Duration = Duration::from_secs(2);

/// The disk, with a note of all that a workspace has asked of it and of each answer.
pub struct Watched {
    disk: Disk,
    answers: Mutex<BTreeMap<Question, u64>>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Question {
    Kind(PathBuf),
    Entries(PathBuf),
    Contents(PathBuf),
}

impl Question {
    fn path(&self) -> &Path {
        let (Self::Kind(path) | Self::Entries(path) | Self::Contents(path)) = self;
        path
    }
}

impl Watched {
    pub fn new(disk: Disk) -> Self {
        Self {
            disk,
            answers: Mutex::default(),
        }
    }

    /// Whether the disk would now answer something in another way.
    pub fn is_stale(&self) -> bool {
        let noted: Vec<_> = self.lock().values().copied().collect();
        noted != self.current_answers()
    }

    /// The paths whose answers have changed. They are not watched until they are asked for again.
    pub fn take_changed(&self) -> Vec<PathBuf> {
        // The lock is not held while the disk is asked, since a load may be waiting for it.
        let noted = self.lock().clone();
        let mut changed = Vec::new();
        for (question, answer) in noted {
            if self.answer(&question) != answer {
                self.lock().remove(&question);
                changed.push(question.path().to_owned());
            }
        }
        changed
    }

    fn current_answers(&self) -> Vec<u64> {
        let questions: Vec<_> = self.lock().keys().cloned().collect();
        questions
            .iter()
            .map(|question| self.answer(question))
            .collect()
    }

    /// It is noted before the disk is asked, so that a change in between is not missed.
    fn note(&self, question: Question) {
        let answer = self.answer(&question);
        self.lock().entry(question).or_insert(answer);
    }

    fn answer(&self, question: &Question) -> u64 {
        let mut hasher = DefaultHasher::new();
        match question {
            Question::Kind(path) => self
                .disk
                .kind(path)
                .map(|kind| kind as u8)
                .hash(&mut hasher),
            Question::Entries(path) => {
                let entries = self.disk.list(path).unwrap_or_default().into_iter();
                let mut names: BTreeSet<_> = entries.map(|entry| entry.name).collect();
                // Editors and builds keep their temporary files under such names.
                names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
                names.hash(&mut hasher);
            }
            Question::Contents(path) => {
                let real = self.disk.identity(path);
                let metadata = real.metadata().ok();
                // A file that is moved into place may have the size and time of the old one.
                let stamp = metadata.map(|it| (it.len(), it.modified().ok(), it.created().ok()));
                (stamp, real).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// A file that is saved by renaming is a new one, so folders are watched and not files.
    fn folders(&self) -> BTreeSet<PathBuf> {
        let mut folders = BTreeSet::new();
        for question in self.lock().keys() {
            let path = question.path();
            for path in [self.disk.folder().join(path), self.disk.identity(path)] {
                let skipped = usize::from(!matches!(question, Question::Entries(_)));
                folders.extend(
                    path.ancestors()
                        .skip(skipped)
                        .find(|it| it.is_dir())
                        .map(Path::to_owned),
                );
            }
        }
        folders
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<Question, u64>> {
        self.answers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSource for Watched {
    fn folder(&self) -> &Path {
        self.disk.folder()
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        self.note(Question::Kind(path.to_owned()));
        self.disk.kind(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        self.note(Question::Entries(folder.to_owned()));
        self.disk.list(folder)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Contents> {
        self.note(Question::Contents(path.to_owned()));
        self.disk.read(path, limit)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.disk.identity(path)
    }

    fn name_of(&self, path: &Path) -> String {
        self.disk.name_of(path)
    }
}

enum Wake {
    FileEvent,
    Asked,
}

pub struct Watcher {
    /// `None` if the system has no room for another. Polling then does the work.
    events: Option<RecommendedWatcher>,
    folders: BTreeSet<PathBuf>,
    sender: Sender<Wake>,
    wakes: Receiver<Wake>,
}

impl Default for Watcher {
    fn default() -> Self {
        let (sender, wakes) = mpsc::channel();
        let for_events = sender.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = for_events.send(Wake::FileEvent);
            }
        };
        Self {
            events: notify::recommended_watcher(on_event).ok(),
            folders: BTreeSet::new(),
            sender,
            wakes,
        }
    }
}

impl Watcher {
    /// A function that ends the current or the next wait, whether or not anything has changed.
    pub fn waker(&self) -> impl Fn() + Send + use<> {
        let sender = self.sender.clone();
        move || _ = sender.send(Wake::Asked)
    }

    /// Returns once the files have changed and come to rest. Without files, only a waker ends it.
    pub fn wait(&mut self, files: Option<&Watched>) {
        self.follow(files.map(Watched::folders).unwrap_or_default());
        while !files.is_some_and(Watched::is_stale) {
            let first = self.wakes.recv_timeout(POLLING).ok();
            if matches!(first, Some(Wake::FileEvent)) {
                std::thread::sleep(SETTLING);
            }
            let wakes: Vec<_> = first.into_iter().chain(self.wakes.try_iter()).collect();
            if wakes.iter().any(|wake| matches!(wake, Wake::Asked)) {
                return;
            }
        }
        let Some(files) = files else { return };
        let mut earlier = Vec::new();
        loop {
            let current = files.current_answers();
            if current == earlier {
                return;
            }
            earlier = current;
            std::thread::sleep(SETTLING);
        }
    }

    fn follow(&mut self, folders: BTreeSet<PathBuf>) {
        let Some(events) = &mut self.events else {
            return;
        };
        // Polling covers any folder that cannot be watched.
        for gone in self.folders.difference(&folders) {
            let _ = events.unwatch(gone);
        }
        // A folder may have been replaced by another of its name, so each is added again.
        for folder in &folders {
            let _ = events.watch(folder, RecursiveMode::NonRecursive);
        }
        self.folders = folders;
    }
}
