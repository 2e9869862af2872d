//! What has changed since a revision. The caller compares, so that the page agrees with `diff`.

use serde::Serialize;
use tagcut_diagnostics::Label;
use tagcut_diff::{Change, codes};

/// A revision, and what has become of each contract since.
#[derive(Debug)]
pub struct Base<'a> {
    /// As the user wrote it.
    pub revision: &'a str,
    /// One for each contract of the page, and for each that was removed.
    pub histories: Vec<History<'a>>,
}

/// What has become of one contract.
#[derive(Debug)]
pub struct History<'a> {
    /// The contract's name.
    pub name: &'a str,
    /// Which sides have it.
    pub fate: Fate,
    /// All that `diff` counts for it.
    pub changes: Vec<Change>,
}

/// Which sides of a comparison have a contract.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Fate {
    /// Only today's.
    New,
    /// Both.
    Kept,
    /// Only the revision.
    Removed,
}

#[derive(Serialize)]
pub(crate) struct BaseData<'a> {
    revision: &'a str,
    histories: Vec<HistoryData<'a>>,
}

#[derive(Serialize)]
struct HistoryData<'a> {
    name: &'a str,
    fate: Fate,
    changes: Vec<ChangeData<'a>>,
}

#[derive(Serialize)]
struct ChangeData<'a> {
    /// What `diff` counts it among.
    group: String,
    code: &'a str,
    coordinate: &'a str,
    message: &'a str,
    place: String,
    causes: Vec<Cause<'a>>,
    help: Vec<&'a str>,
}

#[derive(Serialize)]
struct Cause<'a> {
    message: &'a str,
    place: String,
}

impl<'a> BaseData<'a> {
    pub(crate) fn new(base: &'a Base<'a>) -> Self {
        let mut histories = Vec::new();
        for history in &base.histories {
            histories.push(HistoryData {
                name: history.name,
                fate: history.fate,
                changes: history.changes.iter().map(ChangeData::new).collect(),
            });
        }
        Self {
            revision: base.revision,
            histories,
        }
    }
}

impl<'a> ChangeData<'a> {
    fn new(change: &'a Change) -> Self {
        let diagnostic = change.diagnostic();
        let class = change.class().to_string();
        // The page shows the class apart.
        let message = diagnostic.message();
        let message = message
            .strip_prefix(&format!("{class}: "))
            .unwrap_or(message);
        let group = match diagnostic.code() {
            code if *code == codes::ACCESS_LOOSENED => "loosened".to_owned(),
            code if *code == codes::ACCESS_TIGHTENED => "tightened".to_owned(),
            _ => class,
        };
        let mut causes = Vec::new();
        for label in diagnostic.related() {
            if !label.message().is_empty() {
                causes.push(Cause {
                    message: label.message(),
                    place: place(label),
                });
            }
        }
        Self {
            group,
            code: diagnostic.code().name(),
            coordinate: change.coordinate(),
            message,
            place: diagnostic.primary().map(place).unwrap_or_default(),
            causes,
            help: diagnostic.help().collect(),
        }
    }
}

/// The file and the line.
pub(crate) fn place(label: &Label) -> String {
    let location = label.location();
    format!("{}:{}", location.source().name(), location.start().line())
}
