use tagcut::Diagnostic;

use crate::codes;

/// Why a command stopped early.
pub(crate) enum Failure {
    /// The schema, filter or contract has errors, which are among the findings: exit 1.
    Rejected,
    /// The command could not run: exit 2.
    CannotRun(Box<Diagnostic>),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn usage(message: impl Into<String>, help: impl Into<String>) -> Self {
        Diagnostic::new(&codes::INVALID_USAGE, message).with_help(help).into()
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::CannotRun(Box::new(diagnostic))
    }
}

/// An I/O error without its "(os error 2)".
pub(crate) fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
