//! A valid subgraph, as the merge reads it.

use std::ops::Deref;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Diagnostics};
use tagcut_federation::internal::{Facts, read_subgraphs};
use tagcut_schema::Element;
use tagcut_syntax::Quoted;
use tagcut_threads::Threads;

use crate::findings::Findings;
use crate::load::{Loaded, invalid_name};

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
    findings: &mut Findings<'_>,
) -> Result<Vec<Service<'a>>, Diagnostics> {
    let mut faults = Vec::new();
    let facts = read_subgraphs(
        loaded
            .iter()
            .map(|it| (it.schema.federation(), &*it.schema))
            .collect(),
        threads,
        &mut faults,
    );
    let enum_values = enum_values(loaded, &mut faults);
    findings.extend(faults.into_iter().map(Diagnostic::into_error));
    findings.end_phase()?;
    let service = |((loaded, facts), enum_value): ((&'a Loaded<'a>, _), _)| Service {
        name: loaded.subgraph.name(),
        url: loaded.subgraph.url(),
        enum_value,
        facts,
    };
    Ok(loaded
        .iter()
        .zip(facts)
        .zip(enum_values)
        .map(service)
        .collect())
}

/// Names that are the same in capitals and without punctuation are numbered.
fn enum_values(loaded: &[Loaded<'_>], faults: &mut Vec<Diagnostic>) -> Vec<String> {
    let plain: Vec<_> = loaded
        .iter()
        .map(|it| as_enum_value(it.subgraph.name()))
        .collect();
    let mut counts = FxHashMap::<&str, (usize, usize)>::default();
    plain
        .iter()
        .for_each(|value| counts.entry(value).or_default().0 += 1);
    let mut values = Vec::new();
    for (it, value) in loaded.iter().zip(&plain) {
        if it.subgraph.name() == "_" || value.is_empty() || value.starts_with("__") {
            faults.push(invalid_name(
                it.subgraph,
                "it would give a reserved name in the supergraph",
            ));
        }
        let (total, numbered) = counts.entry(value).or_default();
        *numbered += 1;
        let numbered = (*total > 1).then(|| format!("{value}_{numbered}"));
        if numbered
            .as_deref()
            .is_some_and(|numbered| counts.contains_key(numbered))
        {
            faults.push(invalid_name(
                it.subgraph,
                "the supergraph could not tell it from two similar names",
            ));
        }
        values.push(numbered.unwrap_or_else(|| value.clone()));
    }
    values
}

fn as_enum_value(name: &str) -> String {
    let letters = name.chars().map(|it| {
        if it.is_ascii_alphanumeric() {
            it.to_ascii_uppercase()
        } else {
            '_'
        }
    });
    name.starts_with(|it: char| it.is_ascii_digit())
        .then_some('_')
        .into_iter()
        .chain(letters)
        .collect()
}
