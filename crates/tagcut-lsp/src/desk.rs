//! The texts that the editor has open, laid over the disk.
//!
//! Everywhere in this crate, a file is known by its identity: its absolute path without links.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::Source;
use tagcut_project::internal::{Contents, FileSource, Overlay};

use crate::disk::RememberedDisk;
use crate::lines::Lines;
use crate::protocol::Change;
use crate::uri;

/// No such folder exists, so a text that is in no file joins no project.
const UNSAVED_FOLDER: &str = ".tagcut-unsaved";

pub(crate) struct Desk {
    pub disk: Arc<RememberedDisk>,
    /// By their URIs, as the editor spells them.
    buffers: BTreeMap<String, Buffer>,
}

pub(crate) struct Buffer {
    pub uri: String,
    pub file: PathBuf,
    pub version: Option<i64>,
    pub source: Source,
}

impl Desk {
    /// Messages name files by their paths from `root`.
    pub(crate) fn new(root: PathBuf) -> Self {
        Self {
            disk: Arc::new(RememberedDisk::at(root)),
            buffers: BTreeMap::new(),
        }
    }

    pub(crate) fn open(&mut self, uri: String, version: Option<i64>, text: String) {
        let file = self.file_at(&uri);
        let source = Source::new(self.disk.name_of(self.short_path(&file)), text);
        let buffer = Buffer {
            uri: uri.clone(),
            file,
            version,
            source,
        };
        self.buffers.insert(uri, buffer);
    }

    /// Returns the file, unless it is not open.
    pub(crate) fn change(
        &mut self,
        uri: &str,
        version: Option<i64>,
        changes: Vec<Change>,
    ) -> Option<PathBuf> {
        let buffer = self.buffers.get_mut(uri)?;
        buffer.version = version;
        for change in changes {
            let mut text = change.text;
            if let Some(range) = change.range {
                let replaced = Lines::new(buffer.source.clone()).span(range).range();
                let old = buffer.source.text();
                text = [&old[..replaced.start], &text, &old[replaced.end..]].concat();
            }
            buffer.source = Source::new(buffer.source.name(), text);
        }
        Some(buffer.file.clone())
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.buffers.remove(uri);
    }

    pub(crate) fn buffers(&self) -> impl Iterator<Item = &Buffer> {
        self.buffers.values()
    }

    pub(crate) fn buffer(&self, file: &Path) -> Option<&Buffer> {
        self.buffers().find(|buffer| buffer.file == file)
    }

    /// What a workspace reads.
    pub(crate) fn files(&self) -> Overlay {
        let mut files = Overlay::new(self.disk.clone());
        for buffer in self.buffers() {
            files.insert_source(&buffer.file, buffer.source.clone());
        }
        files
    }

    /// The text of a file, open or not.
    pub(crate) fn source(&self, file: &Path) -> Option<Source> {
        match self.buffer(file) {
            Some(buffer) => Some(buffer.source.clone()),
            None => self.saved(file),
        }
    }

    /// An editor may take off a byte-order mark, and change the line endings or add a last one.
    pub(crate) fn is_unsaved(&self, file: &Path) -> bool {
        let Some(buffer) = self.buffer(file) else {
            return false;
        };
        let words = |source: &Source| source.text().replace(['\u{feff}', '\r'], "");
        let saved = self.saved(file);
        saved.is_none_or(|saved| words(&saved).trim_end() != words(&buffer.source).trim_end())
    }

    fn saved(&self, file: &Path) -> Option<Source> {
        match self.disk.read(self.short_path(file), Source::MAX_BYTES) {
            Ok(Contents::Text(source)) => Some(source),
            _ => None,
        }
    }

    pub(crate) fn file_at(&self, uri: &str) -> PathBuf {
        if let Some(buffer) = self.buffers.get(uri) {
            return buffer.file.clone();
        }
        let unsaved = || Path::new(UNSAVED_FOLDER).join(uri::as_file_name(uri) + ".graphql");
        let path = uri::to_path(uri).unwrap_or_else(unsaved);
        self.disk.identity(&path)
    }

    /// The file that a source of this name was read from. `None` for what is built in or fetched.
    pub(crate) fn file_named(&self, name: &str) -> Option<PathBuf> {
        let path = Path::new(name);
        let file = self.disk.identity(path);
        let exists = self.disk.is_file(path) || self.buffer(&file).is_some();
        exists.then_some(file)
    }

    /// The editor may know the root by a path with links, and would open a file twice under two.
    pub(crate) fn uri_of(&self, file: &Path) -> String {
        match self.buffer(file) {
            Some(buffer) => buffer.uri.clone(),
            None => uri::from_path(&self.disk.folder().join(self.short_path(file))),
        }
    }

    /// From the root, if the file is inside it.
    pub(crate) fn short_path<'a>(&self, file: &'a Path) -> &'a Path {
        let root = self.disk.identity(self.disk.folder());
        file.strip_prefix(root).unwrap_or(file)
    }
}

pub(crate) fn is_graphql(file: &Path) -> bool {
    has_extension(file, &["graphql", "graphqls", "gql", "gqls"])
}

pub(crate) fn is_code(file: &Path) -> bool {
    has_extension(file, &tagcut_embedded::CODE_EXTENSIONS)
}

fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    let own = file.extension().unwrap_or_default();
    extensions.iter().any(|it| own.eq_ignore_ascii_case(it))
}
