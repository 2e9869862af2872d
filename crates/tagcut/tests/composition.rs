//! Properties of composing generated graphs. `cargo xtask differential` compares the same graphs
//! with Apollo.

#[path = "../../../tests/graphs/mod.rs"]
mod graphs;

use graphs::SubgraphText;
use pretty_assertions::assert_eq;
use tagcut::{Composition, Diagnostics, Filter, Loader, Source, Subgraph};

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

#[test]
fn the_written_supergraph_is_valid_and_gives_the_same_contracts() {
    let filter = Filter::new().exclude(["internal"]).cascade(true);
    for (seed, _, composition) in composed() {
        let written = Loader::new()
            .source(Source::new("supergraph", composition.sdl()))
            .load();
        let written = written.unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
        let [expected, actual] = [&written, composition.schema()]
            .map(|it| it.contract(&filter).map(|it| it.to_sdl()).ok());
        assert_eq!(expected, actual, "seed {seed}");
    }
}
