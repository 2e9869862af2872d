//! Writes results: files all or none, each replaced atomically, and never one that was read.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use tagcut::Diagnostic;
use tempfile::TempPath;

use crate::codes;
use crate::fault::{Fallible, cause};
use crate::input::Inputs;

/// Writes all of `text` to a stream that errors will call `name`.
pub fn write_stream(mut stream: impl Write, text: &str, name: &str) -> Fallible {
    written(
        stream
            .write_all(text.as_bytes())
            .and_then(|()| stream.flush()),
        name,
    )
}

/// Judges a write to a stream. A reader that has left, as `head` does, is no error.
pub fn written(result: io::Result<()>, name: &str) -> Fallible {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(unwritable(name, &cause(&error)))
        }
        _ => Ok(()),
    }
}

/// Refuses outputs that are inputs or each other, and warns of those that will be inputs once they exist.
pub fn check_targets<'a>(
    paths: impl IntoIterator<Item = &'a Path>,
    inputs: &Inputs,
) -> Fallible<Vec<Diagnostic>> {
    let (mut seen, mut warnings) = (HashSet::new(), Vec::new());
    for path in paths {
        let refusal = match path {
            _ if inputs.contains(&destination(path)) => {
                "it is also an input; write it somewhere that the inputs do not cover"
            }
            _ if path.is_dir() => "it is a folder",
            _ if is_special(path) => continue,
            _ if !seen.insert(destination(path)) => "two outputs would go to it",
            _ => {
                warnings.extend(
                    inputs
                        .search_that_would_find(&destination(path))
                        .map(|search| among_inputs(path, search)),
                );
                continue;
            }
        };
        return Err(unwritable(&quoted(path), refusal));
    }
    Ok(warnings)
}

fn among_inputs(output: &Path, search: &Path) -> Diagnostic {
    let message = format!(
        "the next run will read {} as an input, since {} finds it",
        quoted(output),
        quoted(search)
    );
    Diagnostic::new(&codes::OUTPUT_AMONG_INPUTS, message)
        .with_help("write it somewhere that the inputs do not cover")
}

/// Every file is first written beside its target. Only then are they renamed, one after another.
pub fn write_all(files: &[(&Path, &str)], inputs: &Inputs) -> Fallible {
    check_targets(files.iter().map(|&(path, _)| path), inputs)?;
    let mut new_folders = Vec::new();
    let outcome = stage_all(files, &mut new_folders).and_then(replace_all);
    if outcome.is_err() {
        new_folders
            .iter()
            .rev()
            .for_each(|folder| _ = fs::remove_dir(folder));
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

fn stage_all<'a>(
    files: &[(&'a Path, &str)],
    new_folders: &mut Vec<PathBuf>,
) -> Fallible<Vec<Staged<'a>>> {
    let mut staged = Vec::new();
    for &(path, text) in files.iter().filter(|(path, _)| !is_special(path)) {
        let destination = destination(path);
        let old = fs::read(&destination).ok();
        if old.as_deref() != Some(text.as_bytes()) {
            let temporary = create_folders(&destination, new_folders)
                .and_then(|()| stage(&destination, text.as_bytes()));
            let temporary = temporary.map_err(|error| unwritable(&quoted(path), &cause(&error)))?;
            staged.push(Staged {
                path,
                destination,
                temporary,
                old,
            });
        }
    }
    for &(path, text) in files.iter().filter(|(path, _)| is_special(path)) {
        write_special(path, text)?;
    }
    Ok(staged)
}

/// A descriptor may stand for a file that the shell opened. That must keep its text, and the shell its position.
fn write_special(path: &Path, text: &str) -> Fallible {
    let name = quoted(path);
    match descriptor(path) {
        Some(1) => write_stream(io::stdout().lock(), text, &name),
        Some(2) => write_stream(io::stderr().lock(), text, &name),
        _ => {
            let device = fs::OpenOptions::new().append(true).open(path);
            write_stream(
                device.map_err(|error| unwritable(&name, &cause(&error)))?,
                text,
                &name,
            )
        }
    }
}

fn replace_all(staged: Vec<Staged<'_>>) -> Fallible {
    let mut replaced: Vec<(PathBuf, Option<Vec<u8>>)> = Vec::new();
    for Staged {
        path,
        destination,
        temporary,
        old,
    } in staged
    {
        if let Err(failure) = temporary.persist(&destination) {
            for (destination, old) in replaced {
                // The first error is the one to report, and nothing more can be done about a second.
                let _ = match old {
                    Some(old) => {
                        stage(&destination, &old).and_then(|it| Ok(it.persist(&destination)?))
                    }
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
    let create = |path: &Path| {
        fs::OpenOptions::new()
            .write(true)
            .create_new(true)
            .open(path)
    };
    let folder = destination.parent().unwrap_or(Path::new("."));
    let (mut file, path) = tempfile::Builder::new()
        .prefix(".tagcut-")
        .make_in(folder, create)?
        .into_parts();
    if let Ok(existing) = fs::metadata(destination) {
        file.set_permissions(existing.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    Ok(path)
}

fn create_folders(destination: &Path, created: &mut Vec<PathBuf>) -> io::Result<()> {
    let missing: Vec<_> = destination
        .ancestors()
        .skip(1)
        .take_while(|folder| !folder.exists())
        .collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        created.push(folder.to_owned());
    }
    Ok(())
}

/// The absolute path that a write to `path` ends up at, through symbolic links, whether or not it exists yet.
pub(crate) fn destination(path: &Path) -> PathBuf {
    through_links(path)
        .last()
        .unwrap_or_default()
        .components()
        .fold(PathBuf::new(), |mut resolved, part| {
            if part == Component::ParentDir {
                _ = resolved.pop()
            } else {
                resolved.push(part)
            }
            resolved.canonicalize().unwrap_or(resolved)
        })
}

/// The path, and each symbolic link's target in turn.
fn through_links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 40;
    let start = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(start), target).take(MOST_LINKS + 1)
}

/// The file descriptor of this process that a path such as `/dev/stdout` or `/dev/fd/3` stands for.
fn descriptor(path: &Path) -> Option<u32> {
    through_links(path).find_map(|path| match path.to_str()? {
        "/dev/stdout" => Some(1),
        "/dev/stderr" => Some(2),
        other => other
            .strip_prefix("/dev/fd/")
            .or_else(|| other.strip_prefix("/proc/self/fd/"))?
            .parse()
            .ok(),
    })
}

/// A device or a pipe, such as `/dev/stdout`, is written to and not replaced.
fn is_special(path: &Path) -> bool {
    descriptor(path).is_some()
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

fn quoted(path: &Path) -> String {
    format!("`{}`", path.display())
}

fn unwritable(name: &str, cause: &str) -> Box<Diagnostic> {
    Diagnostic::new(
        &codes::UNWRITABLE_OUTPUT,
        format!("cannot write {name}: {cause}"),
    )
    .into()
}
