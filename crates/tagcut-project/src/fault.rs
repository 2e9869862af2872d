//! Why tagcut could not run.

use tagcut::Diagnostic;

use crate::codes;

pub(crate) type Fallible<T = ()> = Result<T, Box<Diagnostic>>;

/// The options do not make sense.
pub fn usage(message: impl Into<String>, help: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::new(&codes::INVALID_USAGE, message)
        .with_help(help)
        .into()
}

/// An I/O error without its "(os error 2)".
pub(crate) fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error")
        .next()
        .unwrap_or(&text)
        .to_lowercase()
}
