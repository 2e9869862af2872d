use tagcut::Diagnostic;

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
        tagcut_project::internal::usage(message, help).into()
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
