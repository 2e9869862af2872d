use std::fmt;

use crate::{Code, Diagnostic, Diagnostics, Group, Level, Severity};

/// Which codes are silenced and which are raised to errors.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Policy {
    strict: bool,
    allowed: Vec<&'static Code>,
    denied: Vec<&'static Code>,
    allowed_groups: Vec<Group>,
    denied_groups: Vec<Group>,
}

impl Policy {
    /// The policy that leaves every code as it is.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every [`Level::Tolerated`] code an error, unless it is allowed.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Silences a code. Overrides an earlier [`deny`](Self::deny).
    ///
    /// # Errors
    ///
    /// A [`Level::Error`] code cannot be allowed.
    pub fn allow(mut self, code: &'static Code) -> Result<Self, NotAllowable> {
        if code.level() == Level::Error {
            return Err(NotAllowable(code));
        }
        self.allowed.push(code);
        Ok(self)
    }

    /// Makes a code an error. Overrides an earlier [`allow`](Self::allow).
    pub fn deny(mut self, code: &'static Code) -> Self {
        self.allowed.retain(|allowed| *allowed != code);
        self.denied.push(code);
        self
    }

    /// Silences the codes of a group, except those that are denied by name, whether earlier or
    /// later.
    pub fn allow_group(mut self, group: Group) -> Self {
        self.allowed_groups.push(group);
        self
    }

    /// Makes errors of the codes of a group, except those that are allowed by name, whether earlier
    /// or later.
    pub fn deny_group(mut self, group: Group) -> Self {
        self.allowed_groups.retain(|&allowed| allowed != group);
        self.denied_groups.push(group);
        self
    }

    /// Like [`deny_group`](Self::deny_group), unless the group has been allowed.
    #[doc(hidden)]
    pub fn deny_group_by_default(mut self, group: Group) -> Self {
        self.denied_groups.push(group);
        self
    }

    /// Whether the code is silenced, so that its check can be skipped.
    pub fn allows(&self, code: &Code) -> bool {
        let is_group_allowed = is_in_one_of(code, &self.allowed_groups);
        self.allowed.contains(&code) || (is_group_allowed && !self.denied.contains(&code))
    }

    /// Whether the code is made an error.
    #[doc(hidden)]
    pub fn raises(&self, code: &Code) -> bool {
        let is_denied = self.denied.contains(&code) || is_in_one_of(code, &self.denied_groups);
        is_denied || (self.strict && code.level() == Level::Tolerated)
    }

    /// Drops the allowed diagnostics and raises the denied ones.
    pub fn apply(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain(|diagnostic| diagnostic.is_binding() || !self.allows(diagnostic.code()));
        for diagnostic in diagnostics {
            if self.raises(diagnostic.code()) {
                diagnostic.severity = Severity::Error;
            }
        }
    }

    /// Applies the policy and returns the warnings and notes.
    ///
    /// # Errors
    ///
    /// Returns all that is left if any of it is an error.
    pub fn judge(&self, mut diagnostics: Vec<Diagnostic>) -> Result<Vec<Diagnostic>, Diagnostics> {
        self.apply(&mut diagnostics);
        if diagnostics.iter().any(Diagnostic::is_error) {
            Err(diagnostics.into())
        } else {
            Ok(diagnostics)
        }
    }
}

fn is_in_one_of(code: &Code, groups: &[Group]) -> bool {
    code.group().is_some_and(|group| groups.contains(&group))
}

/// The error of allowing a code that tagcut cannot work past.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NotAllowable(&'static Code);

impl fmt::Display for NotAllowable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "`{}` cannot be allowed: no right result can be given while it stands",
            self.0
        )
    }
}

impl std::error::Error for NotAllowable {}
