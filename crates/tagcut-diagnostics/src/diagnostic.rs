use std::fmt;
use std::ops::Deref;

use crate::{Code, Level, Location};

/// How serious a [`Diagnostic`] is. Errors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The work fails.
    Error,
    /// The work succeeds, but something deserves a look.
    Warning,
    /// Nothing is wrong.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// A place that a diagnostic points at, and what it says there.
#[derive(Clone, Debug)]
pub struct Label {
    location: Location,
    message: String,
}

impl Label {
    /// The place.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What it says there. May be empty.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// One finding: a code, a message, the places involved and, where one is known, the fix.
///
/// Messages quote the input as it is, so escape them before they reach a terminal or a page.
#[derive(Clone, Debug)]
#[must_use]
pub struct Diagnostic {
    code: &'static Code,
    pub(crate) severity: Severity,
    message: String,
    primary: Option<Label>,
    related: Vec<Label>,
    help: Vec<String>,
}

impl Diagnostic {
    /// A diagnostic with the severity that `code` has by default.
    pub fn new(code: &'static Code, message: impl Into<String>) -> Self {
        let severity = match code.level() {
            Level::Error | Level::Allowable => Severity::Error,
            Level::Tolerated | Level::Warning => Severity::Warning,
            Level::Note => Severity::Note,
        };
        Self { code, severity, message: message.into(), primary: None, related: Vec::new(), help: Vec::new() }
    }

    /// Sets the place of the fault.
    pub fn at(mut self, location: Location, message: impl Into<String>) -> Self {
        self.primary = Some(Label { location: location.original(), message: message.into() });
        self
    }

    /// Adds another place that explains the fault.
    pub fn with_related(mut self, location: Location, message: impl Into<String>) -> Self {
        self.related.push(Label { location: location.original(), message: message.into() });
        self
    }

    /// Adds a line that says how to fix the fault.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Adds a "did you mean" line, if there is a name to suggest.
    pub fn with_suggestion(self, name: Option<impl fmt::Display>) -> Self {
        match name {
            Some(name) => self.with_help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Makes it an error, whatever its code's level.
    #[doc(hidden)]
    pub fn into_error(self) -> Self {
        Self { severity: Severity::Error, ..self }
    }

    /// The rule that is broken.
    pub fn code(&self) -> &'static Code {
        self.code
    }

    /// The severity, after any [`Policy`](crate::Policy) was applied.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Whether the severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// What is wrong, in a line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place of the fault. A fault of the filter has none.
    pub fn primary(&self) -> Option<&Label> {
        self.primary.as_ref()
    }

    /// The other places involved.
    pub fn related(&self) -> &[Label] {
        &self.related
    }

    /// Ways to fix the fault.
    pub fn help(&self) -> impl ExactSizeIterator<Item = &str> {
        self.help.iter().map(String::as_str)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(primary) = &self.primary {
            write!(f, "{}: ", primary.location)?;
        }
        write!(f, "{}[{}]: {}", self.severity, self.code, self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Why some work failed: its errors, and any warnings found on the way.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl From<Vec<Diagnostic>> for Diagnostics {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self(diagnostics)
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|diagnostic| writeln!(f, "{diagnostic}"))
    }
}

impl std::error::Error for Diagnostics {}
