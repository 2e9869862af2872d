//! Properties of composing generated graphs. `cargo xtask differential` compares the same graphs
//! with Apollo.

#[path = "../../../tests/graphs/mod.rs"]
mod graphs;

use graphs::SubgraphText;
use pretty_assertions::assert_eq;
use tagcut::syntax::Document;
use tagcut::syntax::ast::Definition;
use tagcut::{Composition, Diagnostics, Loader, Source, Subgraph};

const GRAPHS: u64 = 400;

fn compose<'g>(
    subgraphs: impl Iterator<Item = &'g SubgraphText>,
) -> Result<Composition, Diagnostics> {
    let mut loader = Loader::new();
    for SubgraphText { name, sdl } in subgraphs {
        loader = loader.subgraph(Subgraph::new(name, "").source(Source::new(name, sdl.as_str())));
    }
    loader.compose()
}

/// The graphs that compose, each with its seed.
fn composed() -> Vec<(u64, Vec<SubgraphText>, Composition)> {
    let mut all = Vec::new();
    for seed in 0..GRAPHS {
        let graph = graphs::generate(seed);
        if let Ok(composition) = compose(graph.iter()) {
            all.push((seed, graph, composition));
        }
    }
    assert!(all.len() > 100, "only {} graphs compose", all.len());
    all
}

#[test]
fn the_order_of_subgraphs_does_not_matter() {
    let text = |result: Result<Composition, Diagnostics>| {
        result
            .map(|it| it.sdl().to_owned())
            .map_err(|it| it.to_string())
    };
    for seed in 0..GRAPHS {
        let graph = graphs::generate(seed);
        assert_eq!(
            text(compose(graph.iter())),
            text(compose(graph.iter().rev())),
            "seed {seed}"
        );
    }
}

/// The expected fields come from the subgraphs' own trees, and not from the composer.
#[test]
fn the_written_supergraph_is_valid_and_has_every_field_that_a_subgraph_resolves() {
    let mut checked = 0;
    for (seed, graph, composition) in composed() {
        let written = Loader::new()
            .source(Source::new("supergraph", composition.sdl()))
            .load();
        let written = written.unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
        for coordinate in graph.iter().flat_map(resolved_fields) {
            assert!(
                written.element_at(&coordinate).is_some(),
                "seed {seed} lacks {coordinate}"
            );
            checked += 1;
        }
    }
    assert!(checked > 2000, "only {checked} fields were checked");
}

/// Roots are left out, since a supergraph renames them.
fn resolved_fields(subgraph: &SubgraphText) -> Vec<String> {
    let document = Document::parse_schema(Source::new("subgraph", subgraph.sdl.as_str()));
    let mut coordinates = Vec::new();
    for definition in document.definitions() {
        if let Definition::Type(ty) = definition
            && !["Query", "Root", "Mutation"].contains(&ty.name().text())
        {
            let resolved = ty
                .fields()
                .filter(|field| !field.text().contains("external"));
            coordinates.extend(resolved.map(|field| format!("{}.{}", ty.name(), field.name())));
        }
    }
    coordinates
}
