//! The files of this machine, and its standard input.

use std::fs::{self, File, FileType};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{
    Contents, Entry, FileKind, FileSource, STANDARD_INPUT, step, with_slashes, without_dot,
};

pub struct Disk {
    folder: PathBuf,
}

impl Disk {
    /// Relative paths start from the current folder.
    pub fn here() -> Self {
        // If that folder is gone, so is every file in it, and reading one says so.
        Self::at(std::env::current_dir().unwrap_or_default())
    }

    /// Relative paths start from an absolute folder.
    pub fn at(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// The nearest folder at or above this one that is the root of a git work tree.
    pub fn repository_root(&self) -> Option<PathBuf> {
        let mut folders = self.folder.ancestors();
        let root = folders.find(|folder| folder.join(".git").exists())?;
        Some(self.identity(root))
    }

    /// The path of a file from `root`, or as it is given without one. `None` if it is no file there.
    pub fn path_from(&self, root: Option<&Path>, name: &str) -> Option<String> {
        let path = Path::new(name);
        if !self.is_file(path) {
            return None;
        }
        match root {
            Some(root) => Some(with_slashes(self.identity(path).strip_prefix(root).ok()?)),
            None => Some(with_slashes(path)),
        }
    }
}

impl FileSource for Disk {
    fn folder(&self) -> &Path {
        &self.folder
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let metadata = fs::metadata(self.folder.join(path)).ok()?;
        Some(kind_of(metadata.file_type()))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(self.folder.join(folder))? {
            let entry = entry?;
            let file_type = entry.file_type()?;
            let is_link = file_type.is_symlink();
            let kind = if is_link {
                self.kind(&entry.path())
            } else {
                Some(kind_of(file_type))
            };
            entries.push(Entry {
                name: entry.file_name(),
                kind,
                is_link,
            });
        }
        Ok(entries)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Contents> {
        if path == Path::new(STANDARD_INPUT) {
            return read_up_to(io::stdin().lock(), 0, limit);
        }
        let file = File::open(self.folder.join(path))?;
        let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        if size > limit {
            return Ok(Contents::TooLarge);
        }
        #[cfg(target_os = "linux")]
        if let Some(source) = super::huge_pages::read(&self.name_of(path), &file, size) {
            return Ok(Contents::Text(source));
        }
        read_up_to(file, size, limit)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let absolute = self.folder.join(path);
        if let Ok(real) = absolute.canonicalize() {
            return real;
        }
        // The file may not exist yet, though some of its folders do.
        let mut resolved = PathBuf::new();
        for part in absolute.components() {
            step(&mut resolved, part);
            resolved = resolved.canonicalize().unwrap_or(resolved);
        }
        resolved
    }

    fn name_of(&self, path: &Path) -> String {
        if path == Path::new(STANDARD_INPUT) {
            return "<stdin>".to_owned();
        }
        without_dot(path).display().to_string()
    }
}

fn kind_of(file_type: FileType) -> FileKind {
    if file_type.is_file() {
        FileKind::File
    } else if file_type.is_dir() {
        FileKind::Folder
    } else {
        FileKind::Special
    }
}

/// `size` is only a hint, since a pipe has none and a file may grow.
fn read_up_to(reader: impl Read, size: usize, limit: usize) -> io::Result<Contents> {
    const CHUNK: usize = 1 << 16;
    let mut reader = reader.take(limit as u64 + 1);
    let mut bytes = Vec::new();
    let mut wanted = if size == 0 { CHUNK } else { size + 1 };
    loop {
        bytes.try_reserve_exact(wanted)?;
        let count = reader
            .by_ref()
            .take(wanted as u64)
            .read_to_end(&mut bytes)?;
        if bytes.len() > limit {
            return Ok(Contents::TooLarge);
        }
        if count < wanted {
            return Ok(Contents::Bytes(bytes));
        }
        // Doubling past the limit would take twice the memory that the limit promises.
        wanted = bytes.len().min(limit + 1 - bytes.len());
    }
}
