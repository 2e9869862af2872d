//! Why some work stopped early.

use tagcut::Diagnostic;

use crate::codes;

/// Why some work of a workspace stopped early.
#[derive(Debug)]
pub enum Failure {
    /// The schema, filter or contract has errors, which are among the findings.
    Rejected,
    /// The work could not be done at all.
    CannotRun(Box<Diagnostic>),
}

pub type Outcome<T = ()> = Result<T, Failure>;

/// For work that has no findings, and so can only fail to run.
pub(crate) type Fallible<T = ()> = Result<T, Box<Diagnostic>>;

impl Failure {
    /// The options do not make sense.
    pub fn usage(message: impl Into<String>, help: impl Into<String>) -> Self {
        usage(message, help).into()
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::CannotRun(Box::new(diagnostic))
    }
}

impl From<Box<Diagnostic>> for Failure {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self::CannotRun(diagnostic)
    }
}

/// Runs `work` on every item, even after one is rejected, so that one run reports on all contracts.
pub fn each<T, R>(
    items: impl IntoIterator<Item = T>,
    mut work: impl FnMut(T) -> Outcome<R>,
) -> Outcome<Vec<R>> {
    let mut results = Vec::new();
    let mut is_rejected = false;
    for item in items {
        match work(item) {
            Ok(result) => results.push(result),
            Err(Failure::Rejected) => is_rejected = true,
            Err(failure) => return Err(failure),
        }
    }
    if is_rejected {
        return Err(Failure::Rejected);
    }
    Ok(results)
}

pub(crate) fn usage(message: impl Into<String>, help: impl Into<String>) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new(&codes::INVALID_USAGE, message);
    diagnostic.with_help(help).into()
}

pub(crate) fn unreadable(name: &str, cause: &str) -> Diagnostic {
    let message = format!("cannot read `{name}`: {cause}");
    Diagnostic::new(&codes::UNREADABLE_INPUT, message)
}

/// An I/O error without its "(os error 2)".
pub(crate) fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((words, _)) => words.to_lowercase(),
        None => text,
    }
}
