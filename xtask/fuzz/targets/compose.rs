//! Any subgraphs can be composed, in any order with one result, and a supergraph that is written is
//! valid.
#![no_main]

use tagcut::{Loader, Source, Subgraph};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let subgraphs: Vec<_> = text
        .split("# subgraph: ")
        .skip(1)
        .take(6)
        .filter_map(subgraph)
        .collect();
    let compose = |subgraphs: Vec<Subgraph>| {
        let mut loader = Loader::new();
        for subgraph in subgraphs {
            loader = loader.subgraph(subgraph);
        }
        loader
            .compose()
            .map(|it| it.sdl().to_owned())
            .map_err(|errors| drop(errors.to_string()))
    };
    let supergraph = compose(subgraphs.clone());
    assert_eq!(supergraph, compose(subgraphs.into_iter().rev().collect()));
    if let Ok(sdl) = supergraph {
        Loader::new()
            .source(Source::new("supergraph", sdl.as_str()))
            .load()
            .unwrap_or_else(|errors| panic!("{errors}\n{sdl}"));
    }
});

/// Reads a part of a corpus case: a name and perhaps a version, then the SDL.
fn subgraph(part: &str) -> Option<Subgraph> {
    let (heading, sdl) = part.split_once('\n')?;
    let (name, version) = heading.split_once(' ').unwrap_or((heading, ""));
    let imports = r#"["@key", "@shareable", "@external", "@requires", "@provides", "@override",
        "@tag", "@inaccessible", "@interfaceObject", "@composeDirective", "@requiresScopes",
        "@context", "@fromContext", "@cost", "@listSize"]"#;
    let url = "https://specs.apollo.dev/federation/v2.12";
    let link = format!("extend schema @link(url: \"{url}\", import: {imports})\n");
    Some(Subgraph::new(name, "").source(Source::new(
        name,
        if version.is_empty() {
            sdl.to_owned()
        } else {
            link + sdl
        },
    )))
}
