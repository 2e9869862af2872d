//! SARIF 2.1.0, for code scanning.

use std::fmt::Write;

use serde::Serialize;
use serde_json::json;
use tagcut_diagnostics::{Code, Diagnostic};

use crate::finding::Finding;
use crate::json;
use crate::places::{Place, Places};

/// Code scanning shows no more results of a run than this, nor more places of a result.
const MOST_RESULTS: usize = 5000;
const MOST_LOCATIONS: usize = 100;
const LONGEST_DESCRIPTION: usize = 1024;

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

/// `findings` must have its errors first.
pub(crate) fn log(findings: &[&Finding], places: &Places, for_the_rest: &str) -> String {
    let (findings, left_out) = findings.split_at(findings.len().min(MOST_RESULTS));
    let notice = if left_out.is_empty() {
        String::new()
    } else {
        notice_of_a_cut(left_out.len(), for_the_rest)
    };
    let mut codes: Vec<_> = findings
        .iter()
        .map(|finding| finding.diagnostic.code())
        .collect();
    codes.sort_by_key(|code| code.name());
    codes.dedup();
    let rules: Vec<_> = codes.iter().map(|code| rule(code)).collect();
    let driver = json!({ "name": "tagcut", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    // Results are written one by one, since a tree of many thousands would take far more memory
    // than their text.
    let results: Vec<_> = findings
        .iter()
        .map(|finding| json::line(&result(finding, &codes, places)))
        .collect();
    format!(
        "{{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\",\
         \"runs\":[{{\"tool\":{{\"driver\":{driver}}},{notice}\
         \"columnKind\":\"unicodeCodePoints\",\"results\":[\n{}]}}]}}\n",
        results.join(",")
    )
}

/// A member of the run, with its comma.
fn notice_of_a_cut(count: usize, for_the_rest: &str) -> String {
    let text = format!("{count} more results are left out; {for_the_rest}");
    let notifications = json!([{ "level": "warning", "message": { "text": text } }]);
    let invocations =
        json!([{ "executionSuccessful": true, "toolExecutionNotifications": notifications }]);
    format!("\"invocations\":{invocations},")
}

fn rule(code: &Code) -> serde_json::Value {
    let explanation = code.explanation();
    let description = &explanation[..explanation.floor_char_boundary(LONGEST_DESCRIPTION)];
    json!({
        "id": code.name(),
        "fullDescription": { "text": description },
        "shortDescription": { "text": code.summary() },
        "help": { "text": explanation, "markdown": explanation },
    })
}

fn result(finding: &Finding, codes: &[&Code], places: &Places) -> Result {
    let diagnostic = &finding.diagnostic;
    let mut text = finding.message();
    for help in diagnostic.help() {
        text += "\nhelp: ";
        text += help;
    }
    Result {
        rule_id: diagnostic.code().name(),
        rule_index: codes.partition_point(|code| code.name() < diagnostic.code().name()),
        level: diagnostic.severity().to_string(),
        message: message(&text),
        locations: Vec::from_iter(main_location(diagnostic, places)),
        related_locations: related_locations(diagnostic, places),
    }
}

fn main_location(diagnostic: &Diagnostic, places: &Places) -> Option<Location> {
    let place = places.main(diagnostic)?;
    // The primary label's words are about its own place, and fit no other.
    let label = match diagnostic.primary() {
        Some(primary) if place.location == Some(primary.location()) => primary.message(),
        _ => "",
    };
    Some(location(place, label, None))
}

fn related_locations(diagnostic: &Diagnostic, places: &Places) -> Vec<Location> {
    let mut locations = Vec::new();
    for label in diagnostic.related() {
        let id = locations.len() + 1;
        // The main location is one of the most that are shown.
        if id == MOST_LOCATIONS {
            break;
        }
        if let Some(place) = places.of(label.location()) {
            locations.push(location(place, label.message(), Some(id)));
        }
    }
    locations
}

fn location(place: Place<'_>, label: &str, id: Option<usize>) -> Location {
    let region = match place.location {
        Some(at) => {
            let start = at.start();
            let end = at.end();
            json!({
                "startLine": start.line(),
                "startColumn": start.column(),
                "endLine": end.line(),
                "endColumn": end.column(),
            })
        }
        None => json!({ "startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 1 }),
    };
    let physical_location =
        json!({ "artifactLocation": { "uri": uri(&place.path) }, "region": region });
    Location {
        id,
        physical_location,
        message: (!label.is_empty()).then(|| message(label)),
    }
}

/// In a message, `[text](target)` is a link. Braces are placeholders only where there are
/// arguments.
fn message(text: &str) -> Message {
    Message {
        text: text.replace("](", "\\]("),
    }
}

fn uri(path: &str) -> String {
    let mut uri = String::from(if path.starts_with('/') { "file://" } else { "" });
    for byte in path.replace(std::path::MAIN_SEPARATOR, "/").bytes() {
        let is_plain = byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
        if is_plain {
            uri.push(byte.into());
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}
