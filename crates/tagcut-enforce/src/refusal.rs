//! Why a request is not run: what the client is told, and what the owner may know.

use std::fmt::{self, Write};
use std::sync::Arc;

use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_operations::Operations;

use crate::json::{push_comma, quoted};
use crate::reason::Reason;
use crate::served::Served;

/// More errors than this would only make a small request cost a large answer.
pub(crate) const MOST_ERRORS: usize = 20;
/// A message may quote the client's own text.
const LONGEST_MESSAGE: usize = 500;

/// What is wrong with a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefusalKind {
    /// It is no GraphQL request at all. Over HTTP, that is always status 400.
    Malformed,
    /// Its document does not parse.
    Syntax,
    /// Its document is not valid against the contract, or lacks the operation that it names.
    Invalid,
    /// A variable does not fit its type.
    Variables,
    /// It is past one of the [`Limits`](crate::Limits).
    TooComplex,
}

/// A request that must not reach the server.
#[derive(Clone)]
pub struct Refusal {
    kind: RefusalKind,
    /// The items of `errors`.
    errors: String,
    evidence: Evidence,
}

/// Working out the true reasons takes time, which a client must not be able to measure. So it is put
/// off until they are asked for.
#[derive(Clone)]
enum Evidence {
    Code(&'static str),
    Document(Arc<Served>, Arc<Operations>),
    /// The coordinates that some variables seem to name.
    Variables(Arc<Served>, Vec<String>),
}

impl RefusalKind {
    /// The codes of Apollo Server, which clients know.
    fn code(self) -> &'static str {
        match self {
            Self::Malformed => "BAD_REQUEST",
            Self::Syntax => "GRAPHQL_PARSE_FAILED",
            Self::Invalid => "GRAPHQL_VALIDATION_FAILED",
            Self::Variables => "BAD_USER_INPUT",
            Self::TooComplex => "REQUEST_TOO_COMPLEX",
        }
    }
}

impl Refusal {
    /// `reason` is the code for the owner.
    pub(crate) fn new(kind: RefusalKind, reason: &'static str, message: &str) -> Self {
        let mut errors = String::new();
        push_error(&mut errors, message, None, kind.code());
        Self {
            kind,
            errors,
            evidence: Evidence::Code(reason),
        }
    }

    pub(crate) fn malformed(message: &str) -> Self {
        Self::new(RefusalKind::Malformed, "MALFORMED_REQUEST", message)
    }

    pub(crate) fn of_document(
        served: &Arc<Served>,
        document: Operations,
        faults: &[Diagnostic],
    ) -> Self {
        let has_syntax_errors = document
            .first_document()
            .is_some_and(|it| !it.diagnostics().is_empty());
        let kind = if has_syntax_errors {
            RefusalKind::Syntax
        } else {
            RefusalKind::Invalid
        };
        let mut errors = String::new();
        for fault in faults.iter().take(MOST_ERRORS) {
            let mut message = fault.message().to_owned();
            // The other help is about schemas and options, which are not the client's to change.
            if let Some(suggestion) = fault.help().find(|help| help.starts_with("did you mean")) {
                message = format!("{message}; {suggestion}");
            }
            push_error(
                &mut errors,
                &message,
                fault.primary().map(|it| it.location()),
                kind.code(),
            );
        }
        Self {
            kind,
            errors,
            evidence: Evidence::Document(served.clone(), Arc::new(document)),
        }
    }

    pub(crate) fn of_variables(
        served: &Arc<Served>,
        faults: &[(Location, String)],
        suspects: Vec<String>,
    ) -> Self {
        let kind = RefusalKind::Variables;
        let mut errors = String::new();
        for (location, message) in faults {
            push_error(&mut errors, message, Some(location), kind.code());
        }
        Self {
            kind,
            errors,
            evidence: Evidence::Variables(served.clone(), suspects),
        }
    }

    /// What is wrong.
    pub fn kind(&self) -> RefusalKind {
        self.kind
    }

    /// The response for the client.
    pub fn to_json(&self) -> String {
        format!("{{\"errors\":[{}]}}", self.errors)
    }

    /// The true reasons, for the owner's log. Ask for them only once the client has its answer.
    pub fn reasons(&self) -> Vec<Reason> {
        let mut reasons = Vec::new();
        match &self.evidence {
            Evidence::Code(code) => reasons.push(Reason::of_code(code)),
            Evidence::Document(served, document) => {
                for fault in document.check(&served.whole).iter().take(MOST_ERRORS) {
                    let hidden = fault
                        .coordinate()
                        .and_then(|it| Reason::if_hidden(&served.whole, it));
                    reasons.push(hidden.unwrap_or(Reason::of_code(fault.code().name())));
                }
            }
            Evidence::Variables(served, suspects) => {
                reasons.extend(
                    suspects
                        .iter()
                        .filter_map(|it| Reason::if_hidden(&served.whole, it)),
                );
            }
        }
        if reasons.is_empty() {
            reasons.push(Reason::of_code(self.kind.code()));
        }
        reasons.dedup();
        reasons
    }
}

impl fmt::Debug for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Refusal")
            .field(&self.kind)
            .field(&self.errors)
            .finish()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json())
    }
}

impl std::error::Error for Refusal {}

/// A response that has just one error.
pub fn error_json(message: &str, code: &str) -> String {
    let mut json = String::from("{\"errors\":[");
    push_error(&mut json, message, None, code);
    json + "]}"
}

fn push_error(out: &mut String, message: &str, location: Option<&Location>, code: &str) {
    push_comma(out);
    let message = quoted(&message[..message.floor_char_boundary(LONGEST_MESSAGE)]);
    // Writing to a `String` cannot fail.
    let _ = write!(out, "{{\"message\":{message}");
    if let Some(location) = location {
        let _ = write!(out, ",\"locations\":[{}]", location_json(location));
    }
    let _ = write!(out, ",\"extensions\":{{\"code\":\"{code}\"}}}}");
}

pub(crate) fn location_json(location: &Location) -> String {
    let start = location.start();
    format!(
        "{{\"line\":{},\"column\":{}}}",
        start.line(),
        start.column()
    )
}
