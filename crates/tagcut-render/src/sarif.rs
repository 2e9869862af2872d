//! SARIF 2.1.0, for code scanning.

use std::fmt::Write;

use serde::Serialize;
use serde_json::json;
use tagcut_diagnostics::{Code, Position};

use crate::places::{Place, Places};
use crate::{Finding, json};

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
pub(crate) fn log(findings: &[&Finding], places: &Places) -> String {
    let (findings, left_out) = findings.split_at(findings.len().min(MOST_RESULTS));
    let notice = if left_out.is_empty() {
        String::new()
    } else {
        notice_of_a_cut(left_out.len())
    };
    let mut codes: Vec<_> = findings
        .iter()
        .map(|finding| finding.diagnostic.code())
        .collect();
    codes.sort_by_key(|code| code.name());
    codes.dedup();
    let rules: Vec<_> = codes.iter().map(|code| rule(code)).collect();
    let driver = json!({ "name": "tagcut", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    // Results are written one by one, since a tree of many thousands would take far more memory than their text.
    let results: Vec<_> = findings
        .iter()
        .map(|finding| json::line(&result(finding, &codes, places)))
        .collect();
    format!(
        "{{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\",\
         \"runs\":[{{\"tool\":{{\"driver\":{driver}}},{notice}\"columnKind\":\"unicodeCodePoints\",\"results\":[\n{}]}}]}}\n",
        results.join(",")
    )
}

/// A member of the run, with its comma.
fn notice_of_a_cut(count: usize) -> String {
    let text = format!("{count} more results are left out; `--format json` lists them all");
    let notifications = json!([{ "level": "warning", "message": { "text": text } }]);
    let invocations =
        json!([{ "executionSuccessful": true, "toolExecutionNotifications": notifications }]);
    format!("\"invocations\":{invocations},")
}

fn rule(code: &Code) -> serde_json::Value {
    let explanation = code.explanation();
    json!({
        "id": code.name(),
        "fullDescription": { "text": explanation[..explanation.floor_char_boundary(LONGEST_DESCRIPTION)] },
        "shortDescription": { "text": code.summary() },
        "help": { "text": code.explanation(), "markdown": code.explanation() },
    })
}

fn result(finding: &Finding, codes: &[&Code], places: &Places) -> Result {
    let diagnostic = &finding.diagnostic;
    let text = diagnostic.help().fold(finding.message(), |text, help| {
        format!("{text}\nhelp: {help}")
    });
    let main = places.main(diagnostic);
    let label = diagnostic.primary().filter(|label| {
        main.as_ref()
            .is_some_and(|it| it.location == Some(label.location()))
    });
    let related = diagnostic
        .related()
        .iter()
        .filter_map(|label| Some((places.of(label.location())?, label.message())));
    Result {
        rule_id: diagnostic.code().name(),
        rule_index: codes.partition_point(|code| code.name() < diagnostic.code().name()),
        level: diagnostic.severity().to_string(),
        message: message(&text),
        locations: Vec::from_iter(
            main.map(|place| location(place, label.map_or("", |it| it.message()), None)),
        ),
        related_locations: related
            .zip(1..MOST_LOCATIONS)
            .map(|((place, text), id)| location(place, text, Some(id)))
            .collect(),
    }
}

fn location(place: Place<'_>, label: &str, id: Option<usize>) -> Location {
    let numbers = |at: Position| (at.line(), at.column());
    let (start, end) = place.location.map_or(((1, 1), (1, 1)), |at| {
        (numbers(at.start()), numbers(at.end()))
    });
    let region = json!({ "startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1 });
    let physical_location =
        json!({ "artifactLocation": { "uri": uri(&place.path) }, "region": region });
    Location {
        id,
        physical_location,
        message: (!label.is_empty()).then(|| message(label)),
    }
}

/// In a message, `[text](target)` is a link. Braces are placeholders only where there are arguments.
fn message(text: &str) -> Message {
    Message {
        text: text.replace("](", "\\]("),
    }
}

fn uri(path: &str) -> String {
    let mut uri = String::from(if path.starts_with('/') { "file://" } else { "" });
    for byte in path.replace(std::path::MAIN_SEPARATOR, "/").bytes() {
        let is_plain = byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
        let _ = if is_plain {
            uri.write_char(byte.into())
        } else {
            write!(uri, "%{byte:02X}")
        };
    }
    uri
}
