//! The true reason for a refusal or a withheld value, for the contract's owner.

use std::fmt;

use tagcut_contract::{Contract, ReasonKind};

/// It names elements of the schema and tags, and never holds a client's text, a variable or data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    code: &'static str,
    coordinate: Option<String>,
    explanation: Option<String>,
}

impl Reason {
    pub(crate) fn of_code(code: &'static str) -> Self {
        Self {
            code,
            coordinate: None,
            explanation: None,
        }
    }

    pub(crate) fn explained(code: &'static str, coordinate: String, explanation: &str) -> Self {
        Self {
            code,
            coordinate: Some(coordinate),
            explanation: Some(explanation.to_owned()),
        }
    }

    pub(crate) fn because(self, explanation: &str) -> Self {
        Self {
            explanation: Some(explanation.to_owned()),
            ..self
        }
    }

    /// `None` unless the whole schema has an element there, which the contract hides.
    pub(crate) fn if_hidden(whole: &Contract, coordinate: &str) -> Option<Self> {
        let element = whole.schema().element_at(coordinate)?;
        if whole.shows(element) || whole.reason(element).kind() == ReasonKind::NotInApi {
            return None;
        }
        let steps: Vec<_> = whole
            .reasons(element)
            .map(|step| step.to_string())
            .collect();
        Some(Self::explained(
            "HIDDEN_IN_CONTRACT",
            element.to_string(),
            &steps.join("; "),
        ))
    }

    /// Such as `HIDDEN_IN_CONTRACT` or `UNKNOWN_FIELD`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// The element that it is about.
    pub fn coordinate(&self) -> Option<&str> {
        self.coordinate.as_deref()
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.explanation {
            Some(explanation) => write!(f, "{}: {explanation}", self.code),
            None => f.write_str(self.code),
        }
    }
}
