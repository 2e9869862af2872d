//! A valid subgraph, as the merge reads it.

use std::ops::Deref;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Diagnostics};
use tagcut_federation::internal::{Facts, read_subgraphs};
use tagcut_schema::Element;
use tagcut_syntax::Quoted;
use tagcut_threads::Threads;

use crate::load::{Loaded, RESERVED, invalid_name};
use crate::phase_diagnostics::PhaseDiagnostics;

/// A subgraph's position among the services, which are sorted by name.
pub(crate) type GraphId = usize;

pub(crate) struct Service<'a> {
    pub name: &'a str,
    pub url: &'a str,
    /// Its value in `join__Graph`.
    pub enum_value: String,
    facts: Facts<'a>,
}

impl<'a> Deref for Service<'a> {
    type Target = Facts<'a>;

    fn deref(&self) -> &Facts<'a> {
        &self.facts
    }
}

impl<'a> Service<'a> {
    pub(crate) fn quoted(&self) -> Quoted<'a> {
        Quoted(self.name)
    }

    pub(crate) fn is_interface_object(&self, ty: Element<'a>) -> bool {
        self.directive_on(ty, "@interfaceObject").is_some()
    }
}

pub(crate) fn read_all<'a>(
    loaded: &'a [Loaded<'a>],
    threads: Threads,
    findings: &mut PhaseDiagnostics<'_>,
) -> Result<Vec<Service<'a>>, Diagnostics> {
    let mut faults = Vec::new();
    let schemas = loaded
        .iter()
        .map(|part| (part.schema.federation(), &*part.schema));
    let facts = read_subgraphs(schemas.collect(), threads, &mut faults);
    let enum_values = enum_values(loaded, &mut faults);
    findings.extend(faults.into_iter().map(Diagnostic::into_error));
    findings.end_phase()?;
    let mut services = Vec::with_capacity(loaded.len());
    for ((part, facts), enum_value) in loaded.iter().zip(facts).zip(enum_values) {
        services.push(Service {
            name: part.subgraph.name(),
            url: part.subgraph.url(),
            enum_value,
            facts,
        });
    }
    Ok(services)
}

/// The subgraphs whose names give one enum value.
#[derive(Default)]
struct Namesakes {
    total: usize,
    numbered: usize,
}

/// Names that are the same in capitals and without punctuation are numbered.
fn enum_values(loaded: &[Loaded<'_>], faults: &mut Vec<Diagnostic>) -> Vec<String> {
    let plain: Vec<_> = loaded
        .iter()
        .map(|part| as_enum_value(part.subgraph.name()))
        .collect();
    let mut by_value = FxHashMap::<&str, Namesakes>::default();
    for value in &plain {
        by_value.entry(value).or_default().total += 1;
    }
    let mut values = Vec::new();
    for (part, value) in loaded.iter().zip(&plain) {
        let namesakes = by_value.entry(value).or_default();
        namesakes.numbered += 1;
        let value = match namesakes.total {
            1 => value.clone(),
            _ => format!("{value}_{}", namesakes.numbered),
        };
        if value.is_empty() || value.starts_with("__") {
            faults.push(invalid_name(part.subgraph, RESERVED));
        }
        values.push(value);
    }
    values
}

fn as_enum_value(name: &str) -> String {
    let mut value = String::with_capacity(name.len() + 1);
    if name.starts_with(|first: char| first.is_ascii_digit()) {
        value.push('_');
    }
    for letter in name.chars() {
        if letter.is_ascii_alphanumeric() {
            value.push(letter.to_ascii_uppercase());
        } else {
            // JavaScript counts a letter outside the basic plane twice.
            value.extend(std::iter::repeat_n('_', letter.len_utf16()));
        }
    }
    // Only namesakes may end in `_` and a number.
    let before_number = value.trim_end_matches(|last: char| last.is_ascii_digit());
    if before_number.len() < value.len() && before_number.ends_with('_') {
        value.push('_');
    }
    value
}
