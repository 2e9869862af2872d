//! Any text parses into a tree that accounts for every byte, and can be checked against a contract.
#![no_main]

#[path = "../../../crates/tagcut/tests/properties/lossless.rs"]
mod lossless;

use std::sync::LazyLock;

use tagcut::{Contract, Filter, Loader, Source};
use tagcut_syntax::Document;

const SCHEMA: &str = r#"
    interface Person { name: String }
    type Guest implements Person { name: String friend: Guest cabin: Int @tag(name: "internal") }
    type Staff implements Person { name: String! }
    union Found = Guest | Staff
    enum Lane { OPEN VIP @tag(name: "internal") }
    input By @oneOf { id: ID lanes: [Lane!] not: By }
    tagged Range { below: Int again: Range }
    scalar Any
    type Query {
      me: Person
      find(id: ID! = 1, by: By, extra: Any): [Found]
      widen(range: Range): Range
      again: Query
    }
    type Subscription { joined: Guest left: Guest }
"#;

static CONTRACT: LazyLock<Contract> = LazyLock::new(|| {
    let schema = Loader::new()
        .tagged_types(true)
        .source(Source::new("schema.graphql", SCHEMA))
        .load()
        .unwrap();
    schema
        .contract(&Filter::new().exclude(["internal"]))
        .unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new("query.graphql", text);
    lossless::check(&Document::parse_operations(source.clone()));
    for diagnostic in tagcut::operations::check(&CONTRACT, [source]) {
        drop(diagnostic.to_string());
    }
});
