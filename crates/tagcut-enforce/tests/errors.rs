//! An error passes exactly when its path shows that it is of a visible object.

use tagcut::{Filter, Loader, Source};
use tagcut_enforce::{Enforcer, Request};

const SCHEMA: &str = r#"
    interface Node { id: ID! }
    type Post implements Node { id: ID! }
    type Note implements Node @tag(name: "internal") { id: ID! }
    type Query { node: Node }"#;
const FAILURE: &str =
    r#"{"data": {"node": null}, "errors": [{"message": "own", "path": ["node", "id"]}]}"#;

#[test]
fn a_key_that_is_selected_only_on_objects_tells_the_type_of_a_null() {
    let schema = Loader::new()
        .source(Source::new("schema", SCHEMA))
        .load()
        .unwrap();
    let contract = schema
        .contract(&Filter::new().exclude(["internal"]))
        .unwrap();
    let enforcer = Enforcer::new(&contract).unwrap();
    for (query, passes) in [
        ("{ node { ... on Post { id } } }", true),
        ("{ node { id } }", false),
        ("{ node { ... on Post { id } ... on Node { id } } }", false),
    ] {
        let checked = enforcer.check(&Request::new(query)).unwrap();
        let screened = checked.screen(FAILURE.as_bytes()).unwrap();
        assert_eq!(screened.json().contains("\"own\""), passes, "{query}");
    }
}
