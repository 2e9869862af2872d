//! Diagnostics as the values and exceptions of JavaScript.

use napi::{Error, Status};
use serde_json::{Value, json};
use tagcut::internal::Wording;
use tagcut::{Diagnostic, Diagnostics};
use tagcut_render::{Findings, Format};

/// As `--format json` writes it, with its `text` for people.
pub(crate) fn describe(diagnostic: &Diagnostic) -> Value {
    let findings = for_javascript([diagnostic.clone()]);
    let mut described: Value =
        serde_json::from_str(&findings.render(Format::Json)).unwrap_or_default();
    described["text"] = findings.render(Format::Human).trim_end().into();
    described
}

pub(crate) fn describe_all(diagnostics: &[Diagnostic]) -> Value {
    diagnostics.iter().map(describe).collect()
}

/// `native.ts` knows this status, and makes a `TagcutError` of the JSON.
pub(crate) fn refusal(diagnostics: Diagnostics) -> Error {
    let mut diagnostics: Vec<_> = diagnostics.into_iter().collect();
    diagnostics.sort_by_key(Diagnostic::severity);
    let described = describe_all(&diagnostics);
    let text = for_javascript(diagnostics).render(Format::Human);
    let reason = json!({ "text": text.trim_end(), "diagnostics": described });
    Error::new(Status::Cancelled, reason.to_string())
}

/// A mistake of the calling program, which becomes a `TypeError`.
pub(crate) fn misuse(message: impl ToString) -> Error {
    Error::new(Status::InvalidArg, message.to_string())
}

fn for_javascript(diagnostics: impl IntoIterator<Item = Diagnostic>) -> Findings {
    let mut findings = Findings::from_iter(diagnostics);
    findings.reword(Wording::JavaScript);
    findings
}
