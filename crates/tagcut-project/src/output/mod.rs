//! Writes results: files all or none, each replaced atomically, and never one that was read.

mod staging;
mod targets;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tagcut::Diagnostic;

use crate::codes;
use crate::failure::{Fallible, cause};
use crate::input::Inputs;
use staging::Staging;
use targets::Target;
pub(crate) use targets::check_targets;

/// A file to write.
#[derive(Clone)]
pub struct Output {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Output {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<Vec<u8>>) -> Self {
        Self {
            path: path.into(),
            bytes: text.into(),
        }
    }
}

/// Writes all of `bytes` to a stream that errors will call `name`.
pub fn write_stream(mut stream: impl Write, bytes: &[u8], name: &str) -> Fallible {
    written(stream.write_all(bytes).and_then(|()| stream.flush()), name)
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

/// Writes outputs that are none of the inputs. `hold` is as for [`replace_files`].
pub fn write_all<G>(outputs: &[Output], inputs: &Inputs, hold: impl Fn() -> G) -> Fallible {
    check_targets(outputs.iter().map(|output| output.path.as_path()), inputs)?;
    replace_files(inputs.files.folder(), outputs, hold)
}

/// Every file is first written beside its target. Only then are they renamed, one after another.
///
/// What `hold` returns lives for as long as there are temporary files, so that a program can put
/// off its signals.
pub fn replace_files<G>(folder: &Path, outputs: &[Output], hold: impl Fn() -> G) -> Fallible {
    let mut files = Vec::new();
    let mut streams = Vec::new();
    for output in outputs {
        match Target::of(folder, &output.path)? {
            Target::File(destination) => files.push((output, destination)),
            Target::Stream { descriptor } => streams.push((output, descriptor)),
        }
    }
    if !streams.is_empty() {
        // A stream cannot be taken back, and may block. So the files are tried first, and dropped.
        let held = hold();
        drop(Staging::of(&files)?);
        drop(held);
        for (output, descriptor) in streams {
            write_special(folder, output, descriptor)?;
        }
    }
    let _held = hold();
    Staging::of(&files)?.replace_all()
}

/// Never replaces a file, even one that has appeared meanwhile.
pub(crate) fn create_new(folder: &Path, output: &Output) -> Fallible {
    let path = folder.join(&output.path);
    let mut file = fs::File::create_new(&path).map_err(|error| failed(&output.path, &error))?;
    if let Err(error) = file.write_all(&output.bytes) {
        // The first error is the one to report.
        let _ = fs::remove_file(&path);
        return Err(failed(&output.path, &error));
    }
    Ok(())
}

/// A descriptor may stand for a file that the shell opened. That must keep its text, and the shell
/// its position.
fn write_special(folder: &Path, output: &Output, descriptor: Option<u32>) -> Fallible {
    let name = quoted(&output.path);
    match descriptor {
        Some(1) => write_stream(io::stdout().lock(), &output.bytes, &name),
        Some(2) => write_stream(io::stderr().lock(), &output.bytes, &name),
        _ => {
            let opened = fs::OpenOptions::new()
                .append(true)
                .open(folder.join(&output.path));
            let device = opened.map_err(|error| failed(&output.path, &error))?;
            write_stream(device, &output.bytes, &name)
        }
    }
}

fn quoted(path: &Path) -> String {
    format!("`{}`", path.display())
}

fn failed(path: &Path, error: &io::Error) -> Box<Diagnostic> {
    unwritable(&quoted(path), &cause(error))
}

fn unwritable(name: &str, cause: &str) -> Box<Diagnostic> {
    let message = format!("cannot write {name}: {cause}");
    Diagnostic::new(&codes::UNWRITABLE_OUTPUT, message).into()
}
