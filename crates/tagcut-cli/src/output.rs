//! Where a command's result goes.

use std::io::{self, Write};
use std::path::Path;

use tagcut_project::internal::{Outcome, Output, Workspace, write_all, written};
use tagcut_render::internal::text::line;

use crate::signals;

/// Writes to standard output. A reader that has left, as `head` does, is no error.
pub(crate) fn print(text: &str) -> Outcome {
    print_with(|stream| stream.write_all(text.as_bytes()))
}

/// Prints each text as one line that is safe for a terminal.
pub(crate) fn print_lines(lines: &[String]) -> Outcome {
    print(
        &lines
            .iter()
            .map(|text| line(text) + "\n")
            .collect::<String>(),
    )
}

pub(crate) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut stream = io::stdout().lock();
    let result = write(&mut stream).and_then(|()| stream.flush());
    Ok(written(result, "standard output")?)
}

/// Writes to a file, or to standard output if there is no path or it is `-`.
pub(crate) fn write(workspace: &Workspace, path: Option<&Path>, text: &str) -> Outcome {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => write_files(workspace, &[Output::new(path, text)]),
        None => print(text),
    }
}

pub(crate) fn write_files(workspace: &Workspace, outputs: &[Output]) -> Outcome {
    Ok(write_all(outputs, &workspace.inputs, signals::hold)?)
}
