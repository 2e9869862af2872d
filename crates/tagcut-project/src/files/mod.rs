//! Where text comes from: the disk, a git revision, or an editor's buffers laid over either.

mod disk;
mod git;
#[cfg(target_os = "linux")]
mod huge_pages;
mod overlay;
mod revision;

use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

use tagcut::Source;

pub use disk::Disk;
pub use overlay::Overlay;
pub(crate) use revision::Revision;

/// The path that stands for standard input.
pub(crate) const STANDARD_INPUT: &str = "-";

/// As many as Linux follows.
pub(crate) const MOST_LINKS: usize = 40;

/// Files to read. All input goes through this, so that the past is never mixed with today's disk.
pub trait FileSource: Send + Sync {
    /// The absolute folder that relative paths start from.
    fn folder(&self) -> &Path;

    /// What is at a path, with links followed. `None` if nothing is.
    fn kind(&self, path: &Path) -> Option<FileKind>;

    /// The entries of a folder, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>>;

    /// Reads a file, unless it has more than `limit` bytes.
    fn read(&self, path: &Path, limit: usize) -> io::Result<Contents>;

    /// An absolute path without links, which is the same for all the names of one file.
    fn identity(&self, path: &Path) -> PathBuf;

    /// What diagnostics call a file.
    fn name_of(&self, path: &Path) -> String {
        without_dot(path).display().to_string()
    }

    fn is_file(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::File)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    File,
    Folder,
    /// A pipe, a socket or a device. Reading one may never end.
    Special,
}

pub struct Entry {
    pub name: OsString,
    /// Of a link's target. `None` for a broken link.
    pub kind: Option<FileKind>,
    pub is_link: bool,
}

pub enum Contents {
    Bytes(Vec<u8>),
    /// It needs no decoding.
    Text(Source),
    TooLarge,
}

pub(crate) fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

/// A path as git and a config spell it on every system.
pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

/// Adds one part to an absolute path that has no links.
pub(crate) fn step(path: &mut PathBuf, part: Component<'_>) {
    match part {
        Component::ParentDir => _ = path.pop(),
        Component::CurDir => {}
        _ => path.push(part),
    }
}
