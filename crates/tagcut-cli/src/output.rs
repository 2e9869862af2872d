//! Where a command's result goes.

use std::io::{self, Write};
use std::path::Path;

use tagcut_project::internal::{Inputs, write_all, written};

use crate::failure::Outcome;

/// Writes to standard output. A reader that has left, as `head` does, is no error.
pub(crate) fn print(text: &str) -> Outcome {
    print_with(|stream| stream.write_all(text.as_bytes()))
}

pub(crate) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut stream = io::stdout().lock();
    Ok(written(
        write(&mut stream).and_then(|()| stream.flush()),
        "standard output",
    )?)
}

/// Writes to a file, or to standard output if there is no path or it is `-`.
pub(crate) fn write(path: Option<&Path>, text: &str, inputs: &Inputs) -> Outcome {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => Ok(write_all(&[(path, text)], inputs)?),
        None => print(text),
    }
}
