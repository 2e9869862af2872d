//! An error passes exactly when its path shows that it is of a visible object.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use tagcut_enforce::{Disclosure, Messages, Request};

use crate::{NOT_AVAILABLE, checked, enforcer, screened};

const MASKED: &str = "The request could not be completed.";

fn errors(query: &str, data: Value, path: Value) -> Value {
    let answer = json!({"data": data, "errors": [{"message": "own", "path": path}]});
    screened(&checked(query), &answer)["errors"].take()
}

#[test]
fn a_key_that_is_selected_only_on_objects_tells_the_type_of_a_null() {
    for (query, message) in [
        ("{ node { ... on Post { id } } }", "own"),
        ("{ node { id } }", NOT_AVAILABLE),
        (
            "{ node { ... on Post { id } ... on Node { id } } }",
            NOT_AVAILABLE,
        ),
    ] {
        let errors = errors(query, json!({"node": null}), json!(["node", "id"]));
        assert_eq!(errors[0]["message"], message, "{query}");
    }
}

#[test]
fn a_hidden_object_has_one_error_whatever_has_failed_in_it() {
    let data = json!({"nodes": [{"_t0_": "Post", "id": null}, {"_t0_": "Note", "id": null}]});
    let plain = json!({
        "message": NOT_AVAILABLE,
        "locations": [{"line": 1, "column": 3}],
        "path": ["nodes", 1],
    });
    for query in ["{ nodes { id } }", "{ nodes { ... on Post { id } } }"] {
        for path in [json!(["nodes", 1]), json!(["nodes", 1, "id"])] {
            assert_eq!(errors(query, data.clone(), path), json!([plain]));
        }
        let beside = errors(query, data.clone(), json!(["nodes", 0, "id"]));
        assert_eq!(beside[1]["message"], "own");
    }
}

#[test]
fn a_path_ends_at_the_first_key_that_the_client_did_not_write() {
    let inside = errors("{ post { id } }", json!(null), json!(["post", "secret"]));
    assert_eq!(inside[0]["message"], NOT_AVAILABLE);
    assert_eq!(inside[0]["path"], json!(["post"]));

    let query = "{ __schema { description } tier }";
    for path in [json!(["secret"]), json!(["_t0_2"]), json!([0]), json!([])] {
        assert_eq!(
            errors(query, json!(null), path),
            json!([{"message": MASKED}])
        );
    }
}

#[test]
fn locations_are_those_of_the_fields_that_apply() {
    let query = "{ node { ... on Post { id } ... on User { id } } }";
    let data = json!({"node": {"_t0_": "User", "id": null}});
    let errors = errors(query, data, json!(["node", "id"]));
    assert_eq!(errors[0]["locations"], json!([{"line": 1, "column": 43}]));
}

#[test]
fn the_owner_chooses_which_messages_pass() {
    let answer = json!({"data": null, "errors": [
        {"message": "of a field", "path": ["tier"]},
        {"message": "of the request"},
        {"message": {"not": "a text"}, "path": ["tier"]},
    ]});
    for (messages, expected) in [
        (Messages::None, [MASKED, MASKED, MASKED]),
        (Messages::OfFields, ["of a field", MASKED, MASKED]),
        (Messages::All, ["of a field", "of the request", MASKED]),
    ] {
        let mut disclosure = Disclosure::default();
        disclosure.messages = messages;
        let enforcer = enforcer().disclosure(disclosure);
        let checked = enforcer.check(&Request::new("{ tier }")).unwrap();
        let errors = &screened(&checked, &answer)["errors"];
        assert_eq!([0, 1, 2].map(|it| &errors[it]["message"]), expected);

        let for_the_owner = checked.screen(answer.to_string().as_bytes()).unwrap();
        assert_eq!(for_the_owner.withholds(), messages != Messages::All);
    }
}

#[test]
fn only_the_listed_extensions_pass() {
    let extensions = json!({"code": "DOWN", "trace": "Note", "cost": 1});
    let error = json!({"message": "own", "path": ["tier"], "extensions": extensions, "more": 1});
    let answer = json!({"errors": [error], "extensions": extensions, "more": 1});
    let passed = json!({
        "message": "own",
        "locations": [{"line": 1, "column": 3}],
        "path": ["tier"],
        "extensions": {"code": "DOWN"},
    });
    assert_eq!(
        screened(&checked("{ tier }"), &answer),
        json!({"errors": [passed]})
    );

    let mut disclosure = Disclosure::default();
    disclosure.extensions = vec!["cost".to_owned()];
    let enforcer = enforcer().disclosure(disclosure);
    let checked = enforcer.check(&Request::new("{ tier }")).unwrap();
    assert_eq!(
        screened(&checked, &answer)["extensions"],
        json!({"cost": 1})
    );
}

#[test]
fn so_are_those_of_a_hidden_value() {
    let checked = checked("{ node { ... on Node { tier } ... on User { tier } } }");
    let data = json!({"node": {"_t0_": "Post", "tier": "STAFF"}});
    let errors = &screened(&checked, &json!({"data": data}))["errors"];
    assert_eq!(errors[0]["locations"], json!([{"line": 1, "column": 24}]));
}

#[test]
fn beside_a_hidden_object_an_error_must_be_at_a_null() {
    let with = |other| json!({"nodes": [{"_t0_": "Post", "id": "1"}, {"_t0_": other, "id": null}]});
    let messages = |other| errors("{ nodes { id } }", with(other), json!(["nodes", 0, "id"]));
    assert!(!messages("Note").to_string().contains("own"));
    assert_eq!(messages("User")[0]["message"], "own");
}

#[test]
fn a_subgraphs_refusal_is_masked_even_with_a_path() {
    let extensions = json!({"code": "GRAPHQL_VALIDATION_FAILED"});
    let error =
        json!({"message": "Did you mean secret?", "path": ["tier"], "extensions": extensions});
    let answer = json!({"data": {"tier": null}, "errors": [error]});
    let passed = &screened(&checked("{ tier }"), &answer)["errors"][0];
    assert_eq!(passed["message"], MASKED);
    assert_eq!(passed["extensions"], extensions);
}
