//! Any string parses as a field set whose errors point inside the string, and can be checked in a
//! subgraph.
#![no_main]

#[path = "../../../crates/tagcut/tests/properties/lossless.rs"]
mod lossless;

use tagcut::{Loader, Source};
use tagcut_syntax::ast::Definition;
use tagcut_syntax::{Document, Quoted};

const SUBGRAPH: &str = r#"type User @key(fields: SET) @context(name: "a") @cacheTag(format: SET) {
      id: ID! friend(first: Int): User @external node: Node @provides(fields: SET)
      name(locale: ID @fromContext(field: SET)): String @requires(fields: SET)
    }
    interface Node { id: ID! }
    extend schema @link(url: "https://specs.apollo.dev/federation/v2.12",
      import: ["@key", "@external", "@requires", "@provides", "@context", "@fromContext",
        "@cacheTag"])"#;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new(
        "subgraph.graphql",
        SUBGRAPH.replace("SET", &Quoted(text).to_string()),
    );
    let document = Document::parse_schema(source.clone());
    let Some(Definition::Type(user)) = document.definitions().next() else {
        panic!("the subgraph is well formed")
    };
    let string = user
        .directives()
        .find_map(|key| key.argument("fields")?.as_string())
        .unwrap();

    let field_set = Document::parse_field_set(string, 0);
    lossless::check(&field_set);
    for span in field_set
        .diagnostics()
        .iter()
        .filter_map(|it| it.primary())
        .map(|label| label.location().span())
    {
        assert!(string.span().start() < span.start() && span.end() < string.span().end());
    }
    if let Err(errors) = Loader::new().source(source).load() {
        drop(errors.to_string());
    }
});
