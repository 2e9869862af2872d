//! Works out which files' diagnostics the editor has to be told of.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use serde_json::{Value, json};
use tagcut::{Diagnostic, Severity};

use crate::analysis::Finding;
use crate::desk::Desk;
use crate::places::{Place, Places};
use crate::project::Project;
use crate::projects::Projects;

/// Editors slow down under more, and show no more.
const MOST_PER_FILE: usize = 1000;

/// What the editor has been sent, by URI.
#[derive(Default)]
pub(crate) struct Published(BTreeMap<String, Value>);

impl Published {
    /// The parameters of each `publishDiagnostics` that is due. A new version of an open file gets
    /// one even if nothing else differs, so that the editor knows its diagnostics to be current.
    pub(crate) fn update(&mut self, desk: &Desk, projects: &Projects) -> Vec<Value> {
        let mut current = BTreeMap::new();
        for (file, diagnostics) in by_file(desk, projects) {
            let uri = desk.uri_of(&file);
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(version) = desk.buffer(&file).and_then(|buffer| buffer.version) {
                params["version"] = version.into();
            }
            current.insert(uri, params);
        }
        let mut due = Vec::new();
        for uri in self.0.keys().filter(|uri| !current.contains_key(*uri)) {
            due.push(json!({ "uri": uri, "diagnostics": [] }));
        }
        for (uri, params) in &current {
            if self.0.get(uri) != Some(params) {
                due.push(params.clone());
            }
        }
        self.0 = current;
        due
    }

    /// An editor may drop the diagnostics of a file that it opens or closes, so they are resent.
    pub(crate) fn doubt(&mut self, uri: &str) {
        if let Some(params) = self.0.get_mut(uri) {
            *params = Value::Null;
        }
    }
}

fn by_file(desk: &Desk, projects: &Projects) -> BTreeMap<PathBuf, Vec<Value>> {
    let mut files = BTreeMap::<PathBuf, Vec<Value>>::new();
    for buffer in desk.buffers() {
        if projects.owner(&buffer.file).is_some() {
            files.entry(buffer.file.clone()).or_default();
        }
    }
    let mut findings = Vec::new();
    for project in projects.iter() {
        findings.extend(project.analysis.all_findings().map(|it| (project, it)));
    }
    // Errors come first, so that the limit never hides one behind warnings.
    findings.sort_by_key(|(_, finding)| finding.diagnostic.severity());

    let mut places = Places::new(desk);
    // Two projects may read one file, and find the same in it.
    let mut said = HashSet::new();
    for (project, finding) in findings {
        let place = place_of(&finding.diagnostic, project, &mut places);
        let list = files.entry(place.file.clone()).or_default();
        if list.len() < MOST_PER_FILE {
            let diagnostic = to_json(finding, &place, &mut places);
            if said.insert((place.file, diagnostic.to_string())) {
                list.push(diagnostic);
            }
        } else if list.len() == MOST_PER_FILE {
            list.push(notice_of_more(&place));
        }
    }
    files
}

/// The first of its places that is in a file.
pub(crate) fn place_of(diagnostic: &Diagnostic, project: &Project, places: &mut Places) -> Place {
    let mut labels = diagnostic.primary().into_iter().chain(diagnostic.related());
    let own = labels.find_map(|label| places.of(label.location()));
    own.unwrap_or_else(|| Place::start_of(project.main_file.clone()))
}

pub(crate) fn to_json(finding: &Finding, place: &Place, places: &mut Places) -> Value {
    let diagnostic = &finding.diagnostic;
    let mut related = Vec::new();
    for label in diagnostic.related() {
        if let Some(place) = places.of(label.location()) {
            let location = places.to_json(&place);
            related.push(json!({ "location": location, "message": label.message() }));
        }
    }
    json!({
        "range": place.range,
        "severity": number_of(diagnostic.severity()),
        "code": diagnostic.code().name(),
        "source": "tagcut",
        "message": message(finding),
        "relatedInformation": related,
    })
}

fn number_of(severity: Severity) -> u8 {
    match severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    }
}

fn message(finding: &Finding) -> String {
    let diagnostic = &finding.diagnostic;
    let mut lines = vec![match &finding.contract {
        Some(contract) => format!("in contract `{contract}`: {}", diagnostic.message()),
        None => diagnostic.message().to_owned(),
    }];
    if let Some(label) = diagnostic.primary().filter(|it| !it.message().is_empty()) {
        lines.push(label.message().to_owned());
    }
    lines.extend(diagnostic.help().map(|help| format!("help: {help}")));
    lines.join("\n")
}

fn notice_of_more(first: &Place) -> Value {
    json!({
        "range": first.range,
        "severity": number_of(Severity::Note),
        "source": "tagcut",
        "message": format!("only {MOST_PER_FILE} diagnostics of this file are shown"),
    })
}
