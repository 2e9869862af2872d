//! Writes results: files all or none, each replaced atomically, and never one that was read.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use tagcut::Diagnostic;
use tempfile::TempPath;

use crate::codes;
use crate::failure::{Failure, Outcome, cause};
use crate::input::Inputs;

/// Writes to standard output. A reader that has left, as `head` does, is no error.
pub(crate) fn print(text: &str) -> Outcome {
    print_with(|stream| stream.write_all(text.as_bytes()))
}

pub(crate) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut stream = io::stdout().lock();
    written(write(&mut stream).and_then(|()| stream.flush()), "standard output")
}

pub(crate) fn write_stream(mut stream: impl Write, bytes: &[u8], name: &str) -> Outcome {
    written(stream.write_all(bytes).and_then(|()| stream.flush()), name)
}

fn written(result: io::Result<()>, name: &str) -> Outcome {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(unwritable(name, &cause(&error))),
        _ => Ok(()),
    }
}

/// Writes to a file, or to standard output if there is no path or it is `-`.
pub(crate) fn write(path: Option<&Path>, text: &str, inputs: &Inputs) -> Outcome {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => write_all(&[(path, text)], inputs),
        None => print(text),
    }
}

/// Refuses outputs that are inputs or each other, before any work is done on them.
pub(crate) fn check_targets<'a>(paths: impl IntoIterator<Item = &'a Path>, inputs: &Inputs) -> Outcome {
    let mut seen = HashSet::new();
    for path in paths {
        let refusal = match path {
            _ if inputs.contains(&destination(path)) => {
                "it is also an input; write it somewhere that the inputs do not cover"
            }
            _ if path.is_dir() => "it is a folder",
            _ if !is_special(path) && !seen.insert(destination(path)) => "two outputs would go to it",
            _ => continue,
        };
        return Err(unwritable(&quoted(path), refusal));
    }
    Ok(())
}

/// Every file is first written beside its target. Only then are they renamed, one after another.
pub(crate) fn write_all(files: &[(&Path, &str)], inputs: &Inputs) -> Outcome {
    check_targets(files.iter().map(|&(path, _)| path), inputs)?;
    let mut new_folders = Vec::new();
    let outcome = stage_all(files, &mut new_folders).and_then(replace_all);
    if outcome.is_err() {
        new_folders.iter().rev().for_each(|folder| _ = fs::remove_dir(folder));
    }
    outcome
}

struct Staged<'a> {
    path: &'a Path,
    destination: PathBuf,
    temporary: TempPath,
    /// To put back if a later file cannot be replaced.
    old: Option<Vec<u8>>,
}

fn stage_all<'a>(files: &[(&'a Path, &str)], new_folders: &mut Vec<PathBuf>) -> Outcome<Vec<Staged<'a>>> {
    let mut staged = Vec::new();
    for &(path, text) in files.iter().filter(|(path, _)| !is_special(path)) {
        let destination = destination(path);
        let old = fs::read(&destination).ok();
        if old.as_deref() != Some(text.as_bytes()) {
            let temporary =
                create_folders(&destination, new_folders).and_then(|()| stage(&destination, text.as_bytes()));
            let temporary = temporary.map_err(|error| unwritable(&quoted(path), &cause(&error)))?;
            staged.push(Staged { path, destination, temporary, old });
        }
    }
    for &(path, text) in files.iter().filter(|(path, _)| is_special(path)) {
        let device = fs::OpenOptions::new().write(true).open(path);
        write_stream(
            device.map_err(|error| unwritable(&quoted(path), &cause(&error)))?,
            text.as_bytes(),
            &quoted(path),
        )?;
    }
    Ok(staged)
}

fn replace_all(staged: Vec<Staged<'_>>) -> Outcome {
    let mut replaced: Vec<(PathBuf, Option<Vec<u8>>)> = Vec::new();
    for Staged { path, destination, temporary, old } in staged {
        if let Err(failure) = temporary.persist(&destination) {
            for (destination, old) in replaced {
                // The first error is the one to report, and nothing more can be done about a second.
                let _ = match old {
                    Some(old) => stage(&destination, &old).and_then(|it| Ok(it.persist(&destination)?)),
                    None => fs::remove_file(&destination),
                };
            }
            return Err(unwritable(&quoted(path), &cause(&failure.error)));
        }
        replaced.push((destination, old));
    }
    Ok(())
}

/// A complete temporary file in the folder of `destination`, with the permissions that this has or would get.
fn stage(destination: &Path, bytes: &[u8]) -> io::Result<TempPath> {
    let create = |path: &Path| fs::OpenOptions::new().write(true).create_new(true).open(path);
    let folder = destination.parent().unwrap_or(Path::new("."));
    let (mut file, path) = tempfile::Builder::new().prefix(".tagcut-").make_in(folder, create)?.into_parts();
    if let Ok(existing) = fs::metadata(destination) {
        file.set_permissions(existing.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    Ok(path)
}

fn create_folders(destination: &Path, created: &mut Vec<PathBuf>) -> io::Result<()> {
    let missing: Vec<_> = destination.ancestors().skip(1).take_while(|folder| !folder.exists()).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        created.push(folder.to_owned());
    }
    Ok(())
}

/// The absolute path that a write to `path` ends up at, through symbolic links, whether or not it exists yet.
fn destination(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    path.components().fold(PathBuf::new(), |mut resolved, part| {
        if part == Component::ParentDir {
            _ = resolved.pop()
        } else {
            resolved.push(part)
        }
        resolved.canonicalize().unwrap_or(resolved)
    })
}

/// A device or a pipe, such as `/dev/stdout`, is written to and not replaced.
fn is_special(path: &Path) -> bool {
    path.starts_with("/dev/stdout")
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

fn quoted(path: &Path) -> String {
    format!("`{}`", path.display())
}

fn unwritable(name: &str, cause: &str) -> Failure {
    Diagnostic::new(&codes::UNWRITABLE_OUTPUT, format!("cannot write {name}: {cause}")).into()
}
