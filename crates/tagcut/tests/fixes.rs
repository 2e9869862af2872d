//! Fixes and places as data, and help in the terms of Rust.

use pretty_assertions::assert_eq;
use tagcut::{Filter, Loader, Source, Subgraph, TaggedSchema};

fn subgraph(name: &str, imports: &str, sdl: &str) -> Subgraph {
    let url = "https://specs.apollo.dev/federation/v2.9";
    let text = format!("extend schema @link(url: \"{url}\", import: [{imports}])\n{sdl}");
    Subgraph::new(name, "").source(Source::new(name, text))
}

fn graph() -> TaggedSchema {
    let a = "type Query { cost: Cost @shareable }\ntype Cost { net: Int @shareable }";
    let b = "extend schema { query: Root }\ntype Root { cost: Cost @shareable }\n\
             type Cost @tag(name: \"internal\") { net: Int @shareable }";
    let loader = Loader::new()
        .subgraph(subgraph("a", r#""@shareable""#, a))
        .subgraph(subgraph("b", r#""@shareable", "@tag""#, b));
    loader.load().unwrap()
}

#[test]
fn an_element_knows_its_place_in_every_subgraph_and_module() {
    let places = |schema: &TaggedSchema| -> Vec<String> {
        let element = schema.element_at("Query.cost").unwrap();
        schema
            .places_of(element)
            .iter()
            .map(ToString::to_string)
            .collect()
    };
    assert_eq!(places(&graph()), ["a:2:14", "b:3:13"]);

    let modules = Loader::new()
        .merge(true)
        .source(Source::new("one", "type Query { cost: Int }"))
        .source(Source::new("two", "type Query { id: ID cost: Int }"));
    assert_eq!(places(&modules.load().unwrap()), ["one:1:14", "two:1:21"]);
}

#[test]
fn a_conflict_has_edits_that_hide_more_and_then_edits_that_show_more() {
    let errors = graph()
        .contract(&Filter::new().exclude(["internal"]))
        .unwrap_err();
    let mut fixes = Vec::new();
    for fix in errors[0].fixes() {
        for edit in fix.edits() {
            fixes.push(format!(
                "{} {} {}",
                fix.shows_more(),
                edit.location(),
                edit.text()
            ));
        }
    }
    let expected = [
        r#"false a:1:91 , "@tag""#,
        r#"false a:2:35  @tag(name: "internal")"#,
        "true b:4:10 ",
    ];
    assert_eq!(fixes, expected);
}

#[test]
fn help_names_no_flag() {
    let twice = Source::new("", "type Query { a: Int @x } type Query { a: Int }");
    let errors = Loader::new().source(twice).load().unwrap_err();
    let help: Vec<_> = errors.iter().flat_map(|error| error.help()).collect();
    assert!(
        help.iter()
            .any(|line| line.ends_with("use `Loader::merge`")),
        "{help:?}"
    );
    assert!(help.iter().all(|line| !line.contains("--")), "{help:?}");
}
