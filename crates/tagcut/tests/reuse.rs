//! A subgraph is loaded again only if something that it depends on has changed.

use tagcut::internal::LoadedSubgraphs;
use tagcut::{Loader, Policy, Source, Subgraph};

fn subgraph(name: &str, sdl: &str) -> Subgraph {
    Subgraph::new(name, format!("http://{name}")).source(Source::new(name, sdl))
}

#[test]
fn only_a_changed_subgraph_is_loaded_again() {
    let earlier = LoadedSubgraphs::default();
    let unchanged = subgraph("a", "type Query { a: Int }");
    let load = |sdl| {
        let loader = Loader::new().subgraph(unchanged.clone());
        let loader = loader.subgraph(subgraph("b", sdl));
        loader.reusing(&earlier).load().unwrap()
    };
    let first = load("type Query { b: Int }");
    let second = load("type Query { c: Int }");
    assert!(std::ptr::eq(
        &*first.parts()[0].schema,
        &*second.parts()[0].schema
    ));
    assert!(second.element_at("Query.c").is_some());
}

#[test]
fn the_result_is_always_that_of_a_fresh_load() {
    let earlier = LoadedSubgraphs::default();
    let sdl = "type Query { a: Money } interface I { a: Int } \
        type T implements I { a: Int @deprecated }";
    let bare = Loader::new().subgraph(subgraph("a", sdl));
    let with_prelude = |sdl| bare.clone().prelude(Source::new("prelude", sdl));
    let loaders = [
        bare.clone(),
        with_prelude("scalar Money"),
        with_prelude("scalar Money").policy(Policy::new().strict(true)),
        with_prelude("input Money { a: Int }"),
    ];
    let outcome = |loader: Loader| match loader.load() {
        Ok(schema) => format!("valid: {:?}", schema.warnings()),
        Err(faults) => faults.to_string(),
    };
    for before in &loaders {
        for after in &loaders {
            outcome(before.clone().reusing(&earlier));
            assert_eq!(
                outcome(after.clone().reusing(&earlier)),
                outcome(after.clone())
            );
        }
    }
}
