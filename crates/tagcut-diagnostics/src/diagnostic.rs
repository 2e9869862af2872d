use std::fmt;
use std::ops::Deref;

use crate::help::{Help, Wording};
use crate::{Code, Fix, Level, Location};

/// How serious a [`Diagnostic`] is. Errors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic {
    code: &'static Code,
    pub(crate) severity: Severity,
    message: String,
    primary: Option<Label>,
    related: Vec<Label>,
    help: Vec<String>,
    /// Boxed, since most have none.
    subject: Option<Box<Subject>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Subject {
    coordinate: Option<String>,
    series: Option<String>,
    anchor: Option<Location>,
    is_binding: bool,
    fixes: Vec<Fix>,
    /// The name of a "did you mean" line.
    suggestion: Option<String>,
    /// The lines of help that name an option, by their positions.
    advice: Vec<(usize, Help)>,
}

impl Diagnostic {
    /// A diagnostic with the severity that `code` has by default.
    pub fn new(code: &'static Code, message: impl Into<String>) -> Self {
        let severity = match code.level() {
            Level::Error | Level::Allowable => Severity::Error,
            Level::Tolerated | Level::Warning => Severity::Warning,
            Level::Note => Severity::Note,
        };
        Self {
            code,
            severity,
            message: message.into(),
            primary: None,
            related: Vec::new(),
            help: Vec::new(),
            subject: None,
        }
    }

    /// Sets the place of the fault.
    pub fn at(mut self, location: Location, message: impl Into<String>) -> Self {
        self.primary = Some(Label {
            location: location.original(),
            message: message.into(),
        });
        self
    }

    /// Like [`at`](Self::at), for a place that may not be known.
    #[doc(hidden)]
    pub fn at_known(self, location: Option<Location>, label: impl Into<String>) -> Self {
        match location {
            Some(location) => self.at(location, label),
            None => self,
        }
    }

    /// Adds another place that explains the fault.
    pub fn with_related(mut self, location: Location, message: impl Into<String>) -> Self {
        self.related.push(Label {
            location: location.original(),
            message: message.into(),
        });
        self
    }

    /// Adds a line that says how to fix the fault.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Adds a line of help that may name an option.
    #[doc(hidden)]
    pub fn with_advice(mut self, help: Help) -> Self {
        let position = self.help.len();
        self.help.push(help.worded(Wording::Rust));
        if help.names_an_option() {
            self.subject
                .get_or_insert_default()
                .advice
                .push((position, help));
        }
        self
    }

    /// Spells the options in its help as one front end has them.
    #[doc(hidden)]
    pub fn reword(&mut self, wording: Wording) {
        for (position, help) in self.subject.iter().flat_map(|subject| &subject.advice) {
            self.help[*position] = help.worded(wording);
        }
    }

    /// Adds a "did you mean" line, if there is a name to suggest.
    pub fn with_suggestion(mut self, name: Option<impl fmt::Display>) -> Self {
        let Some(name) = name else { return self };
        self.subject.get_or_insert_default().suggestion = Some(name.to_string());
        self.with_help(format!("did you mean `{name}`?"))
    }

    /// Adds edits that would resolve it, if there are any.
    #[doc(hidden)]
    pub fn with_fix(mut self, fix: Option<Fix>) -> Self {
        if let Some(fix) = fix.filter(|fix| !fix.edits().is_empty()) {
            self.subject.get_or_insert_default().fixes.push(fix);
        }
        self
    }

    /// Edits that would resolve it, the likeliest first. Apply only one of them.
    pub fn fixes(&self) -> Vec<Fix> {
        let Some(subject) = &self.subject else {
            return Vec::new();
        };
        let mut fixes = subject.fixes.clone();
        if let (Some(label), Some(meant)) = (&self.primary, &subject.suggestion) {
            fixes.extend(Fix::of_spelling(&label.location, meant));
        }
        fixes
    }

    /// Names the element that it is about, by its schema coordinate.
    pub fn about(mut self, coordinate: impl fmt::Display) -> Self {
        self.subject.get_or_insert_default().coordinate = Some(coordinate.to_string());
        self
    }

    /// Lets a renderer fold it with the others of its code. Those with the same `cause` are shown
    /// as one.
    #[doc(hidden)]
    pub fn in_series(mut self, cause: impl fmt::Display) -> Self {
        self.subject.get_or_insert_default().series = Some(cause.to_string());
        self
    }

    /// See [`in_series`](Self::in_series).
    #[doc(hidden)]
    pub fn series(&self) -> Option<&str> {
        self.subject.as_ref()?.series.as_deref()
    }

    /// The schema coordinate of the element that it is about.
    pub fn coordinate(&self) -> Option<&str> {
        self.subject.as_ref()?.coordinate.as_deref()
    }

    /// Puts some words before the message.
    #[doc(hidden)]
    pub fn with_prefix(mut self, prefix: &str) -> Self {
        self.message.insert_str(0, prefix);
        self
    }

    /// Gives it a place in today's files, for a format that cannot point at an older revision.
    #[doc(hidden)]
    pub fn anchored_at(mut self, location: Location) -> Self {
        self.subject.get_or_insert_default().anchor = Some(location.original());
        self
    }

    /// See [`anchored_at`](Self::anchored_at).
    #[doc(hidden)]
    pub fn anchor(&self) -> Option<&Location> {
        self.subject.as_ref()?.anchor.as_ref()
    }

    /// Keeps a policy from allowing it, though its code can be allowed elsewhere.
    #[doc(hidden)]
    pub fn binding(mut self) -> Self {
        self.subject.get_or_insert_default().is_binding = true;
        self
    }

    pub(crate) fn is_binding(&self) -> bool {
        self.subject
            .as_ref()
            .is_some_and(|subject| subject.is_binding)
    }

    /// Makes it a note, whatever its code's level.
    #[doc(hidden)]
    pub fn into_note(self) -> Self {
        Self {
            severity: Severity::Note,
            ..self
        }
    }

    /// Makes it an error, whatever its code's level.
    #[doc(hidden)]
    pub fn into_error(self) -> Self {
        Self {
            severity: Severity::Error,
            ..self
        }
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
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
        for diagnostic in &self.0 {
            writeln!(f, "{diagnostic}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostics {}
