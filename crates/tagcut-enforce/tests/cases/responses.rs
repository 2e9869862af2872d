//! What is left of a server's data.

use pretty_assertions::assert_eq;
use serde_json::json;
use tagcut_enforce::BadResponse;

use crate::{checked, screened};

#[test]
fn what_the_contract_lacks_at_its_place_becomes_null() {
    for (query, value) in [
        ("{ a: tier }", json!("STAFF")),
        ("{ a: tier }", json!("NEWER")),
        ("{ a: tier }", json!(["FREE"])),
        ("{ a: tiers }", json!(["FREE", "STAFF", "FREE"])),
        ("{ a: tiers }", json!("STAFF")),
        ("{ a: node { id } }", json!({"_t0_": "Note", "id": "1"})),
        ("{ a: node { id } }", json!({"id": "Post"})),
        ("{ a: node { id } }", json!({"_t0_": ["Post"], "id": "1"})),
        ("{ a: node { id } }", json!({"_t0_": "Node", "id": "1"})),
        (
            "{ a: found { __typename } }",
            json!({"_t0_": "User", "__typename": "User"}),
        ),
        // The field is non-null on the object, though not on the interface.
        (
            "{ a: node { tier } }",
            json!({"_t0_": "Post", "tier": "STAFF"}),
        ),
    ] {
        let answer = screened(&checked(query), &json!({"data": {"a": value}}));
        assert_eq!(answer["data"], json!({"a": null}), "{query} {value}");
        assert_eq!(answer["errors"].as_array().unwrap().len(), 1);
    }
    let answer = screened(&checked("{ sure }"), &json!({"data": {"sure": "STAFF"}}));
    assert_eq!(answer["data"], json!(null));
}

#[test]
fn a_type_that_was_shown_at_one_place_is_judged_anew_at_the_next() {
    let checked = checked("{ node { id } found { __typename } }");
    let data = json!({"node": {"_t0_": "User", "id": "1"}, "found": {"_t0_": "User"}});
    let expected = json!({"node": {"id": "1"}, "found": null});
    assert_eq!(screened(&checked, &json!({"data": data}))["data"], expected);
}

#[test]
fn two_object_types_under_one_key_are_told_apart() {
    let checked = checked(
        "{ nodes { ... on User { a: best { id } } ...G } post { ...G } }
        fragment G on Post { a: author { id } }",
    );
    assert!(checked.document().contains("a:author{_t0_:__typename id}"));
    let data = json!({"post": {"a": {"_t0_": "User", "id": "1"}}});
    let expected = json!({"post": {"a": {"id": "1"}}});
    assert_eq!(screened(&checked, &json!({"data": data}))["data"], expected);
}

#[test]
fn what_was_not_asked_for_goes_in_any_order() {
    let checked = checked("{ tier node { id tier } }");
    let data =
        json!({"secret": 1, "node": {"tier": null, "_t0_": "User", "id": "1"}, "tier": "FREE"});
    let expected = json!({"data": {"node": {"tier": null, "id": "1"}, "tier": "FREE"}});
    assert_eq!(screened(&checked, &json!({"data": data})), expected);
}

#[test]
fn an_escaped_key_or_value_is_screened_too() {
    let checked = checked("{ tier }");
    let screened = checked
        .screen(br#"{"d\u0061ta": {"ti\u0065r": "ST\u0041FF"}}"#)
        .unwrap();
    assert!(screened.has_data() && screened.json().starts_with(r#"{"data":{"tier":null}"#));
    assert_eq!(screened.reasons()[0].coordinate(), Some("Tier.STAFF"));
}

#[test]
fn what_is_no_graphql_response_does_not_pass() {
    let checked = checked("{ tier }");
    for answer in [
        &b"<html>"[..],
        b"{}",
        br#"{"errors": []}"#,
        br#"{"data": "STAFF"}"#,
        br#"{"data": {}, "data": {}}"#,
        br#"{"data": {}} {"data": {}}"#,
        br#"{"data": {"tier": "FREE"}"#,
        b"{\"data\": {\"tier\": \"\xff\"}}",
    ] {
        assert_eq!(checked.screen(answer).err(), Some(BadResponse::NotGraphql));
    }
    let refused = checked.screen(br#"{"errors": [{}]}"#).unwrap();
    assert!(!refused.has_data());
}
