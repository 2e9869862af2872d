//! JSON lines. Programs read these, so a member can be added but never changed or removed.

use std::fmt::Write;

use serde::Serialize;
use tagcut_diagnostics::{Fix, Label, Location};

use crate::finding::Finding;
use crate::text::is_unsafe;

#[derive(Serialize)]
struct Line<'a> {
    code: &'a str,
    severity: String,
    message: &'a str,
    contract: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coordinate: Option<&'a str>,
    location: Option<Place<'a>>,
    related: Vec<Place<'a>>,
    help: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<FixObject<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FixObject<'a> {
    title: &'a str,
    shows_more: bool,
    edits: Vec<EditObject<'a>>,
}

#[derive(Serialize)]
struct EditObject<'a> {
    location: Place<'a>,
    text: &'a str,
}

impl<'a> FixObject<'a> {
    fn new(fix: &'a Fix) -> Self {
        let mut edits = Vec::new();
        for edit in fix.edits() {
            edits.push(EditObject {
                location: Place::new(edit.location()),
                text: edit.text(),
            });
        }
        Self {
            title: fix.title(),
            shows_more: fix.shows_more(),
            edits,
        }
    }
}

/// Lines and columns count from 1, and the end is exclusive.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Place<'a> {
    file: String,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    #[serde(skip_serializing_if = "str::is_empty")]
    label: &'a str,
}

impl<'a> Place<'a> {
    /// A place without a label.
    pub fn new(location: &Location) -> Self {
        let start = location.start();
        let end = location.end();
        Self {
            file: location.source().name().to_owned(),
            line: start.line(),
            column: start.column(),
            end_line: end.line(),
            end_column: end.column(),
            label: "",
        }
    }

    fn labelled(label: &'a Label) -> Self {
        Self {
            label: label.message(),
            ..Self::new(label.location())
        }
    }
}

pub(crate) fn finding(finding: &Finding) -> String {
    let diagnostic = &finding.diagnostic;
    let fixes = diagnostic.fixes();
    line(&Line {
        code: diagnostic.code().name(),
        severity: diagnostic.severity().to_string(),
        message: diagnostic.message(),
        contract: finding.contract.as_deref(),
        coordinate: diagnostic.coordinate(),
        location: diagnostic.primary().map(Place::labelled),
        related: diagnostic.related().iter().map(Place::labelled).collect(),
        help: diagnostic.help().collect(),
        fixes: fixes.iter().map(FixObject::new).collect(),
    })
}

/// A value on one line, safe for a terminal.
pub fn line(value: &impl Serialize) -> String {
    // Only a map with other keys than strings can fail to serialise.
    let json = serde_json::to_string(value).unwrap_or_default();
    if json.bytes().all(|byte| byte < 0x7F) {
        return json + "\n";
    }
    // Serde escapes only the ASCII controls. The others can occur nowhere but in strings.
    let mut safe = String::with_capacity(json.len() + 1);
    for character in json.chars() {
        if is_unsafe(character) {
            // Writing to a `String` cannot fail.
            let _ = write!(safe, "\\u{:04x}", character as u32);
        } else {
            safe.push(character);
        }
    }
    safe + "\n"
}
