//! Composes one graph with both composers, and names what became of it.

use std::collections::BTreeSet;

use crate::apollo::{Apollo, faults_of_the_second_composer};
use crate::graphs::Graph;
use crate::own::{Refusal, compose};
use crate::quirks::{has_an_emptied_type, has_only_more_marks, without_mutations};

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
        Err(ours) if theirs.is_empty() => only_tagcut_refuses(graph, &ours.codes, apollo),
        Err(ours) => both_refuse(&ours.codes, &theirs),
    };
    if is_unexplained(&kind) && second_composer_agrees(graph, &own, &theirs) {
        kind = "explained: Apollo's two composers differ".to_owned();
    }
    let mut details = answer.details;
    if let Err(refusal) = own {
        details.extend(refusal.messages);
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

fn only_tagcut_refuses(graph: &Graph, ours: &Codes<'_>, apollo: &mut Apollo) -> String {
    if has_an_emptied_type(graph) {
        return "explained: Apollo forgets a type that `@override` leaves with no field".to_owned();
    }
    let codes = apollo.compose(&without_mutations(graph), None).codes;
    if codes.iter().any(|code| code == "SATISFIABILITY_ERROR") {
        return "explained: Apollo refuses it too once its mutations are queries".to_owned();
    }
    if !apollo.accepts_reversed(graph) {
        return "explained: Apollo accepts it in one order of the fields only".to_owned();
    }
    format!("DIFFERS: only tagcut refuses, with {ours:?}")
}

fn both_refuse(ours: &Codes<'_>, theirs: &Codes<'_>) -> String {
    if ours == theirs {
        return "refused under the same codes".to_owned();
    }
    // Apollo stops reading a subgraph at its first kind of fault.
    if ours.is_superset(theirs) {
        return "explained: refused under Apollo's codes and more".to_owned();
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
