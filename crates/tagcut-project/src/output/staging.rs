//! Temporary files, which take the places of their targets all together or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{Output, failed};
use crate::failure::Fallible;

/// Dropping it removes its temporary files, and the folders that were made for them.
#[derive(Default)]
pub(super) struct Staging<'a> {
    files: Vec<Staged<'a>>,
    new_folders: Vec<PathBuf>,
}

struct Staged<'a> {
    output: &'a Output,
    destination: &'a Path,
    temporary: TempPath,
    /// To put back if a later file cannot be replaced.
    old: Option<Vec<u8>>,
}

impl<'a> Staging<'a> {
    /// Takes each output with its destination. A file that would not change is left alone.
    pub(super) fn of(files: &'a [(&'a Output, PathBuf)]) -> Fallible<Self> {
        let mut staging = Self::default();
        for (output, destination) in files {
            let old = fs::read(destination).ok();
            if old.as_ref() == Some(&output.bytes) {
                continue;
            }
            let staged = staging
                .create_folders(destination)
                .and_then(|()| stage(destination, &output.bytes));
            let temporary = staged.map_err(|error| failed(&output.path, &error))?;
            staging.files.push(Staged {
                output,
                destination,
                temporary,
                old,
            });
        }
        Ok(staging)
    }

    pub(super) fn replace_all(mut self) -> Fallible {
        let mut replaced = Vec::new();
        for file in std::mem::take(&mut self.files) {
            if let Err(failure) = file.temporary.persist(file.destination) {
                for (destination, old) in replaced {
                    // The first error is the one to report, and nothing can be done about a second.
                    let _ = restore(destination, old);
                }
                return Err(failed(&file.output.path, &failure.error));
            }
            replaced.push((file.destination, file.old));
        }
        self.new_folders.clear();
        Ok(())
    }

    fn create_folders(&mut self, destination: &Path) -> io::Result<()> {
        let folders = destination.ancestors().skip(1);
        let missing: Vec<_> = folders.take_while(|folder| !folder.exists()).collect();
        for folder in missing.into_iter().rev() {
            match fs::create_dir(folder) {
                Ok(()) => self.new_folders.push(folder.to_owned()),
                // Another build has just made it.
                Err(_) if folder.is_dir() => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl Drop for Staging<'_> {
    fn drop(&mut self) {
        self.files.clear();
        for folder in self.new_folders.iter().rev() {
            // This fails, as it should, if another build has written there.
            let _ = fs::remove_dir(folder);
        }
    }
}

fn restore(destination: &Path, old: Option<Vec<u8>>) -> io::Result<()> {
    match old {
        Some(old) => Ok(stage(destination, &old)?.persist(destination)?),
        None => fs::remove_file(destination),
    }
}

/// A complete temporary file beside `destination`, with the permissions that this has or would get.
fn stage(destination: &Path, bytes: &[u8]) -> io::Result<TempPath> {
    let permissions = fs::metadata(destination)
        .ok()
        .map(|existing| existing.permissions());
    // A rename would get past this, though someone has asked that the file be left alone.
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::other("it is read-only"));
    }
    let create = |path: &Path| fs::File::create_new(path);
    let folder = destination.parent().unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new()
        .prefix(".tagcut-")
        .make_in(folder, create)?;
    let (mut file, path) = temporary.into_parts();
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    Ok(path)
}
