//! Composes one graph with both composers, and names what became of it.

use std::collections::BTreeSet;

use crate::apollo::{Apollo, faults_of_the_second_composer};
use crate::graphs::Graph;
use crate::own::{Refusal, compose};
use crate::quirks::{has_only_more_marks, row_for};

type Codes<'a> = BTreeSet<&'a str>;

pub(crate) struct Comparison {
    /// What became of the graph. See [`is_unexplained`].
    pub kind: String,
    pub details: Vec<String>,
}

pub(crate) fn is_unexplained(kind: &str) -> bool {
    kind.starts_with("DIFFERS")
}

pub(crate) fn compare(graph: &Graph, apollo: &mut Apollo) -> Comparison {
    let own = compose(graph);
    let answer = apollo.compose(graph, own.as_deref().ok());
    let theirs: Codes<'_> = answer.codes.iter().map(String::as_str).collect();
    let mut kind = match &own {
        _ if theirs.contains("CRASH") => "explained: Apollo crashes".to_owned(),
        Ok(_) if answer.details.is_empty() => "the same supergraph".to_owned(),
        Ok(_) if theirs.is_empty() => supergraphs_differ(&answer.details),
        Ok(_) => only_apollo_refuses(graph, &theirs, apollo),
        Err(ours) if theirs.is_empty() => {
            format!("DIFFERS: only tagcut refuses, with {:?}", ours.codes)
        }
        Err(ours) => both_refuse(&ours.codes, &theirs),
    };
    let mut details = answer.details;
    if let Err(refusal) = &own {
        details.extend_from_slice(&refusal.messages);
    }
    if is_unexplained(&kind) {
        if let Some(row) = row_for(graph, &details) {
            kind = format!("explained: {row}");
        } else if second_composer_agrees(graph, &own, &theirs) {
            kind = "explained: Apollo's two composers differ".to_owned();
        }
    }
    Comparison { kind, details }
}

fn supergraphs_differ(differences: &[String]) -> String {
    if has_only_more_marks(differences) {
        return "explained: Apollo loses a mark of a field that two interface objects give"
            .to_owned();
    }
    "DIFFERS: another supergraph".to_owned()
}

fn only_apollo_refuses(graph: &Graph, theirs: &Codes<'_>, apollo: &mut Apollo) -> String {
    if apollo.accepts_reversed(graph) {
        return "explained: Apollo refuses it in one order of the keys only".to_owned();
    }
    format!("DIFFERS: only Apollo refuses, with {theirs:?}")
}

fn both_refuse(ours: &Codes<'_>, theirs: &Codes<'_>) -> String {
    if ours == theirs {
        return "refused under the same codes".to_owned();
    }
    // Apollo stops reading a subgraph at its first kind of fault.
    if ours.is_superset(theirs) {
        return "explained: refused under Apollo's codes and more".to_owned();
    }
    // tagcut does not merge the members of a type whose kinds differ.
    if ours.contains("TYPE_KIND_MISMATCH") && theirs.contains("TYPE_KIND_MISMATCH") {
        return "explained: Apollo reports more faults of a type whose kinds differ".to_owned();
    }
    let lacking: Vec<_> = theirs.difference(ours).collect();
    format!("DIFFERS: tagcut lacks {lacking:?}")
}

/// Whether Apollo's Rust composer takes tagcut's side.
fn second_composer_agrees(
    graph: &Graph,
    own: &Result<String, Refusal>,
    theirs: &Codes<'_>,
) -> bool {
    let Some(faults) = faults_of_the_second_composer(graph) else {
        return false;
    };
    match own {
        Ok(_) => faults.is_empty() && !theirs.is_empty(),
        Err(_) if theirs.is_empty() => !faults.is_empty(),
        Err(ours) => {
            let mut only_ours = ours.codes.difference(theirs);
            only_ours.any(|code| faults.contains(&code.replace('_', "")))
        }
    }
}
