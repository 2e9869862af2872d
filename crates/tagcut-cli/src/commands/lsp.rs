use std::io;

use tagcut_lsp::internal::Ending;
use tagcut_project::internal::{Failure, Outcome, Settings};

use crate::args::{self, CommonArgs};

pub(super) fn run(args: &args::Lsp, common: &CommonArgs) -> Outcome {
    // An editor starts this on opening a repository, whose config may name any URL.
    let settings = Settings {
        may_fetch: args.fetch,
        ..common.settings(&[])
    };
    let output = io::BufWriter::new(io::stdout());
    match tagcut_lsp::internal::run(settings, io::stdin(), output) {
        Ok(Ending::Orderly) => Ok(()),
        // The protocol asks for exit code 1, and an editor that has gone reads no message.
        Ok(Ending::Abrupt) => Err(Failure::Rejected),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Failure::Rejected),
        Err(error) => Err(Failure::usage(
            format!("cannot serve an editor: {error}"),
            "an editor starts this command, and talks to it over standard input and output",
        )),
    }
}
