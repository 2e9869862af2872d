//! SARIF 2.1.0, for code scanning.

use std::fmt::Write;

use serde::Serialize;
use serde_json::json;
use tagcut_diagnostics::{Code, Label};

use crate::{Finding, json};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Result {
    rule_id: &'static str,
    rule_index: usize,
    level: String,
    message: Message,
    locations: Vec<Location>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_locations: Vec<Location>,
}

#[derive(Serialize)]
struct Message {
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Location {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<usize>,
    physical_location: serde_json::Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<Message>,
}

pub(crate) fn log(findings: &[&Finding]) -> String {
    let mut codes: Vec<_> = findings.iter().map(|finding| finding.diagnostic.code()).collect();
    codes.sort_by_key(|code| code.name());
    codes.dedup();
    let rules: Vec<_> = codes.iter().map(|code| rule(code)).collect();
    let driver = json!({ "name": "tagcut", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    // Results are written one by one, since a tree of many thousands would take far more memory than their text.
    let results: Vec<_> = findings.iter().map(|finding| json::line(&result(finding, &codes))).collect();
    format!(
        "{{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\",\
         \"runs\":[{{\"tool\":{{\"driver\":{driver}}},\"columnKind\":\"unicodeCodePoints\",\"results\":[\n{}]}}]}}\n",
        results.join(",")
    )
}

fn rule(code: &Code) -> serde_json::Value {
    json!({
        "id": code.name(),
        "shortDescription": { "text": code.summary() },
        "help": { "text": code.explanation(), "markdown": code.explanation() },
    })
}

fn result(finding: &Finding, codes: &[&Code]) -> Result {
    let diagnostic = &finding.diagnostic;
    let text = diagnostic.help().fold(finding.message(), |text, help| format!("{text}\nhelp: {help}"));
    Result {
        rule_id: diagnostic.code().name(),
        rule_index: codes.partition_point(|code| code.name() < diagnostic.code().name()),
        level: diagnostic.severity().to_string(),
        message: message(&text),
        locations: diagnostic.primary().map(|label| location(label, None)).into_iter().collect(),
        related_locations: diagnostic.related().iter().zip(1..).map(|(label, id)| location(label, Some(id))).collect(),
    }
}

fn location(label: &Label, id: Option<usize>) -> Location {
    let (start, end) = (label.location().start(), label.location().end());
    let physical_location = json!({
        "artifactLocation": { "uri": uri(label.location().source().name()) },
        "region": { "startLine": start.line(), "startColumn": start.column(), "endLine": end.line(), "endColumn": end.column() },
    });
    Location { id, physical_location, message: Some(label.message()).filter(|text| !text.is_empty()).map(message) }
}

/// In a message, `[text](target)` is a link. Braces are placeholders only where there are arguments.
fn message(text: &str) -> Message {
    Message { text: text.replace("](", "\\](") }
}

fn uri(path: &str) -> String {
    let mut uri =
        String::from(if std::path::Path::new(path).has_root() && path.starts_with('/') { "file://" } else { "" });
    for byte in path.replace(std::path::MAIN_SEPARATOR, "/").bytes() {
        let is_plain = byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
        let _ = if is_plain { uri.write_char(byte.into()) } else { write!(uri, "%{byte:02X}") };
    }
    uri
}
