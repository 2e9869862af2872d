//! tagcut's composer, with its errors under Apollo's names.

use std::collections::BTreeSet;

use tagcut::{Code, Loader, Source, Subgraph};

use crate::graphs::{Graph, SubgraphText};

#[derive(Default)]
pub(crate) struct Refusal {
    pub codes: BTreeSet<&'static str>,
    pub messages: Vec<String>,
}

/// Returns the supergraph.
pub(crate) fn compose(graph: &Graph) -> Result<String, Refusal> {
    let mut loader = Loader::new();
    for SubgraphText { name, sdl } in graph {
        let subgraph = Subgraph::new(name, format!("http://{name}"));
        loader = loader.subgraph(subgraph.source(Source::new(name, sdl)));
    }
    let diagnostics = match loader.compose() {
        Ok(composition) => return Ok(composition.sdl().to_owned()),
        Err(diagnostics) => diagnostics,
    };
    let mut refusal = Refusal::default();
    for diagnostic in diagnostics {
        if diagnostic.is_error() {
            refusal.codes.insert(apollos_name(diagnostic.code()));
            refusal.messages.push(diagnostic.to_string());
        }
    }
    Err(refusal)
}

/// `None` if the graph composes.
pub(crate) fn refused_under(graph: &Graph) -> Option<BTreeSet<&'static str>> {
    Some(compose(graph).err()?.codes)
}

/// Apollo has one code for all that the GraphQL specification refuses.
fn apollos_name(code: &'static Code) -> &'static str {
    const OF_THE_SPECIFICATION: [&str; 4] =
        ["Tokens", "Syntax", "Merging and lowering", "Type system"];
    let mut tables = tagcut::codes::tables();
    let is_general =
        tables.any(|(title, codes)| OF_THE_SPECIFICATION.contains(&title) && codes.contains(&code));
    if is_general && code.name() != "EXTENSION_WITH_NO_BASE" {
        "INVALID_GRAPHQL"
    } else {
        code.name()
    }
}
