//! Properties of composing generated graphs. `cargo xtask differential` compares the same graphs
//! with Apollo.

#[path = "../../../tests/graphs/mod.rs"]
mod graphs;

use graphs::SubgraphText;
use pretty_assertions::assert_eq;
use tagcut::syntax::Document;
use tagcut::syntax::ast::{Definition, Directives};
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

#[test]
fn no_tag_or_access_directive_is_lost() {
    let mut checked = 0;
    for (seed, graph, composition) in composed() {
        for (coordinate, mark) in graph.iter().flat_map(|subgraph| marks(&subgraph.sdl)) {
            // Inputs are merged by intersection, and what is left out needs no mark.
            let Some(element) = composition.schema().element_at(&coordinate) else {
                continue;
            };
            let mut kept = element
                .applied_directives()
                .filter_map(|applied| as_mark(applied.syntax().text()));
            assert!(
                kept.any(|other| other == mark),
                "seed {seed}: `{coordinate}` lost `{mark}`"
            );
            checked += 1;
        }
    }
    assert!(checked > 300, "only {checked} marks were checked");
}

/// Each mark of a subgraph, with the coordinate that it has in the supergraph.
fn marks(sdl: &str) -> Vec<(String, String)> {
    let (document, mut found) = (Document::parse_schema(Source::new("", sdl)), Vec::new());
    let mut add = |coordinate: String, directives: Directives<'_>| {
        found.extend(
            directives
                .filter_map(|it| as_mark(it.text()))
                .map(|mark| (coordinate.clone(), mark)),
        );
    };
    for definition in document.definitions() {
        let Definition::Type(ty) = definition else {
            continue;
        };
        let name = ty.name().text().replace("Root", "Query");
        add(name.clone(), ty.directives());
        for field in ty.input_fields() {
            add(format!("{name}.{}", field.name()), field.directives());
        }
        for value in ty.enum_values() {
            add(format!("{name}.{}", value.name()), value.directives());
        }
        for field in ty.fields() {
            let coordinate = format!("{name}.{}", field.name());
            for argument in field.arguments() {
                add(
                    format!("{coordinate}({}:)", argument.name()),
                    argument.directives(),
                );
            }
            add(coordinate, field.directives());
        }
    }
    found
}

/// A tag with its name, or just the kind of another directive, whose arguments may be combined.
fn as_mark(directive: &str) -> Option<String> {
    let plain = directive
        .trim_start_matches('@')
        .trim_start_matches("federation__")
        .trim_start_matches("my_");
    let name = plain.split('(').next()?;
    match name {
        "tag" => Some(plain.to_owned()),
        "inaccessible" | "authenticated" | "requiresScopes" | "policy" => Some(name.to_owned()),
        _ => None,
    }
}
