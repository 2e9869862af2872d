//! Tells a person of each change once, with the contracts that it affects.

use std::collections::HashMap;

use tagcut_diagnostics::{Diagnostic, Severity};

use crate::finding::{Finding, Role};

/// The order is kept. A change stands where its first contract had it.
pub(crate) fn merge(findings: &[&Finding]) -> Vec<Finding> {
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut positions = HashMap::new();
    for &finding in findings {
        let diagnostic = &finding.diagnostic;
        let key = (
            diagnostic.code().name(),
            diagnostic.severity(),
            diagnostic.message(),
        );
        let position = match finding.role {
            Role::Repeat => continue,
            Role::Change => *positions.entry(key).or_insert(groups.len()),
            Role::Other => groups.len(),
        };
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(finding);
    }
    groups.iter().map(|group| joined(group)).collect()
}

/// What holds for only some of the contracts says for which.
fn joined(group: &[&Finding]) -> Finding {
    let first = group[0];
    if group.len() == 1 {
        return first.clone();
    }
    let mut diagnostic = without_details(&first.diagnostic);
    for (label, owners) in by_owners(group, |it| it.related().iter().collect()) {
        let message = match label.message() {
            "" => String::new(),
            message => format!("{owners}{message}"),
        };
        diagnostic = diagnostic.with_related(label.location().clone(), message);
    }
    for (help, owners) in by_owners(group, |it| it.help().collect()) {
        diagnostic = diagnostic.with_help(format!("{owners}{help}"));
    }
    let others = group[1..].iter().filter_map(|it| it.contract.clone());
    Finding {
        diagnostic,
        contract: first.contract.clone(),
        other_contracts: others.collect(),
        role: Role::Change,
    }
}

/// Each distinct detail, with words such as "in `a`: " unless all the findings have it.
fn by_owners<'f, T: Copy + Eq + std::hash::Hash>(
    group: &[&'f Finding],
    details_of: impl Fn(&'f Diagnostic) -> Vec<T>,
) -> Vec<(T, String)> {
    let mut details = Vec::new();
    let mut owners = HashMap::<T, Vec<&str>>::new();
    for finding in group {
        let name = finding.contract.as_deref().unwrap_or_default();
        for detail in details_of(&finding.diagnostic) {
            let names = owners.entry(detail).or_default();
            if names.is_empty() {
                details.push(detail);
            }
            if names.last() != Some(&name) {
                names.push(name);
            }
        }
    }
    let words = |names: &[&str]| {
        if names.len() == group.len() {
            String::new()
        } else {
            format!("in `{}`: ", names.join("`, `"))
        }
    };
    let with_owners = |detail| (detail, words(&owners[&detail]));
    details.into_iter().map(with_owners).collect()
}

fn without_details(diagnostic: &Diagnostic) -> Diagnostic {
    let mut bare = Diagnostic::new(diagnostic.code(), diagnostic.message());
    if let Some(label) = diagnostic.primary() {
        bare = bare.at(label.location().clone(), label.message());
    }
    if let Some(anchor) = diagnostic.anchor() {
        bare = bare.anchored_at(anchor.clone());
    }
    match diagnostic.severity() {
        Severity::Error => bare.into_error(),
        Severity::Warning => bare,
        Severity::Note => bare.into_note(),
    }
}
