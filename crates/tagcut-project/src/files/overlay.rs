//! Texts that are not saved, laid over other files.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::Source;

use super::{Contents, Entry, FileKind, FileSource};

#[derive(Clone)]
pub struct Overlay {
    below: Arc<dyn FileSource>,
    /// By the identities of their files.
    buffers: BTreeMap<PathBuf, Buffer>,
}

#[derive(Clone)]
enum Buffer {
    Text(Arc<str>),
    Source(Source),
}

impl Overlay {
    pub fn new(below: Arc<dyn FileSource>) -> Self {
        Self {
            below,
            buffers: BTreeMap::new(),
        }
    }

    /// The file need not exist, but its folder must.
    pub fn insert(&mut self, path: &Path, text: Arc<str>) {
        let identity = self.below.identity(path);
        self.buffers.insert(identity, Buffer::Text(text));
    }

    /// A read under its name gives this very source, so work on it can be used again.
    pub fn insert_source(&mut self, path: &Path, source: Source) {
        let identity = self.below.identity(path);
        self.buffers.insert(identity, Buffer::Source(source));
    }

    fn buffer(&self, path: &Path) -> Option<&Buffer> {
        if self.buffers.is_empty() {
            return None;
        }
        self.buffers.get(&self.below.identity(path))
    }
}

impl FileSource for Overlay {
    fn folder(&self) -> &Path {
        self.below.folder()
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let unsaved = || self.buffer(path).map(|_| FileKind::File);
        self.below.kind(path).or_else(unsaved)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let mut entries = self.below.list(folder)?;
        let folder = self.below.identity(folder);
        for path in self.buffers.keys() {
            if path.parent() == Some(&folder)
                && let Some(name) = path.file_name()
                && entries.iter().all(|entry| entry.name != name)
            {
                let kind = Some(FileKind::File);
                entries.push(Entry {
                    name: name.to_owned(),
                    kind,
                    is_link: false,
                });
            }
        }
        Ok(entries)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Contents> {
        let text = match self.buffer(path) {
            Some(Buffer::Text(text)) => text,
            Some(Buffer::Source(source)) => {
                // A file has many paths, and its source must have the name of this one.
                if source.name() == self.name_of(path) && source.text().len() <= limit {
                    return Ok(Contents::Text(source.clone()));
                }
                source.text()
            }
            None => return self.below.read(path, limit),
        };
        if text.len() > limit {
            return Ok(Contents::TooLarge);
        }
        Ok(Contents::Bytes(text.as_bytes().to_vec()))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.below.identity(path)
    }

    fn name_of(&self, path: &Path) -> String {
        self.below.name_of(path)
    }
}
