//! Puts the findings of a check in order, and drops those that say nothing.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Location};

use crate::document::{ClientDocument, Habitat};

/// Where a finding is. Findings are sorted by it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    document: usize,
    offset: u32,
}

#[derive(Default)]
struct File<'a> {
    /// In the order of the file.
    documents: Vec<usize>,
    /// A constant that is interpolated may bring a hole from another file.
    holes: Vec<&'a Location>,
}

pub(crate) fn in_order(documents: &[ClientDocument], found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut files = FxHashMap::<&str, File<'_>>::default();
    for (index, document) in documents.iter().enumerate() {
        files
            .entry(document.file_name())
            .or_default()
            .documents
            .push(index);
        for hole in &document.holes {
            files
                .entry(hole.source().name())
                .or_default()
                .holes
                .push(hole);
        }
    }
    let place_of = |diagnostic: &Diagnostic| {
        let at = diagnostic.primary()?.location();
        let offset = at.span().start();
        let in_file = files
            .get(at.source().name())
            .map_or(&[][..], |it| &it.documents);
        let after = in_file.partition_point(|&it| documents[it].place.span().start() <= offset);
        // A file of constants has no document, and comes last.
        let document = in_file
            .get(after.saturating_sub(1))
            .copied()
            .unwrap_or(documents.len());
        Some(Place { document, offset })
    };
    let mut placed: Vec<_> = found.into_iter().map(|it| (place_of(&it), it)).collect();
    placed.sort_by_key(|&(place, _)| place);
    // A fault in a constant is found in each document that interpolates it.
    placed.dedup();

    let mut findings = Vec::with_capacity(placed.len());
    for (place, mut diagnostic) in placed {
        if is_due_to_a_hole(&files, &diagnostic) {
            continue;
        }
        let document = place.and_then(|place| documents.get(place.document));
        if let Some(Habitat::Manifest(id)) = document.map(|it| &it.habitat) {
            diagnostic = diagnostic.with_prefix(&format!("in the operation `{id}`: "));
        }
        findings.push(diagnostic);
    }
    findings
}

/// Whether a finding may be due to the stand-in for an interpolation.
fn is_due_to_a_hole(files: &FxHashMap<&str, File<'_>>, finding: &Diagnostic) -> bool {
    let touches_a_hole = |at: &Location| {
        let mut holes = files
            .get(at.source().name())
            .into_iter()
            .flat_map(|it| &it.holes);
        holes.any(|hole| {
            at.span().start() < hole.span().end() && hole.span().start() < at.span().end()
        })
    };
    let mut labels = finding.primary().into_iter().chain(finding.related());
    labels.any(|label| touches_a_hole(label.location()))
}
