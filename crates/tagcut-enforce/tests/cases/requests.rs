//! How a request is read, and what the client and the owner are told of a refusal.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use tagcut_enforce::{RefusalKind, Request};

use crate::enforcer;

#[test]
fn a_body_is_an_object_with_members_of_the_right_types() {
    let body = r#"{"query": "{a}", "operationName": "A", "variables": {}, "other": 1, "id": null}"#;
    let expected = Request::new("{a}")
        .with_operation_name("A")
        .with_variables("{}");
    assert_eq!(Request::from_json(body).unwrap().into_owned(), expected);
    for body in [
        "[]",
        r#"{"query": "{a}"} more"#,
        r#"{"query": 1}"#,
        r#"{"query": "{a}", "query": "{b}"}"#,
        r#"{"operationName": {}}"#,
        r#"{"variables": "{}"}"#,
        r#"{"extensions": []}"#,
    ] {
        let refusal = Request::from_json(body).unwrap_err();
        assert_eq!(refusal.kind(), RefusalKind::Malformed, "{body}");
    }
}

#[test]
fn an_empty_parameter_is_absent() {
    let parameters = [
        ("query", "null"),
        ("operationName", ""),
        ("variables", "null"),
    ];
    let request = Request::from_parameters(parameters.map(|(a, b)| (a.into(), b.into())));
    assert_eq!(request.unwrap(), Request::new("null"));
}

#[test]
fn a_request_can_name_a_stored_document() {
    for body in [
        r#"{"id": "a", "query": ""}"#,
        r#"{"doc_id": "a", "id": "b"}"#,
        r#"{"id": "b", "documentId": "a"}"#,
    ] {
        let request = Request::from_json(body).unwrap();
        assert_eq!(request.document_id(), Some("a"), "{body}");
        assert_eq!(
            enforcer().check(&request).unwrap_err().kind(),
            RefusalKind::Malformed
        );
    }
    let body = r#"{"extensions": {"a": {}, "persistedQuery": {"version": 1, "sha256Hash": "ab"}}}"#;
    assert_eq!(
        Request::from_json(body).unwrap().persisted_hash(),
        Some("ab")
    );
}

#[test]
fn only_the_owner_learns_that_a_field_is_hidden() {
    let refusal = enforcer().check(&Request::new("{ secret }")).unwrap_err();
    let expected = json!({"errors": [{
        "message": "`Query` has no field `secret`",
        "locations": [{"line": 1, "column": 3}],
        "extensions": {"code": "GRAPHQL_VALIDATION_FAILED"},
    }]});
    assert_eq!(
        serde_json::from_str::<Value>(&refusal.to_string()).unwrap(),
        expected
    );
    let reasons = refusal.reasons();
    assert_eq!(reasons[0].code(), "HIDDEN_IN_CONTRACT");
    assert_eq!(reasons[0].coordinate(), Some("Query.secret"));
    assert!(
        reasons[0]
            .to_string()
            .contains("the excluded tag \"internal\"")
    );
}

#[test]
fn only_what_is_visible_is_suggested() {
    let refusal = |query| enforcer().check(&Request::new(query)).unwrap_err();
    assert!(
        refusal("{ tieer }")
            .to_json()
            .contains("did you mean `tier`")
    );
    assert!(!refusal("{ secrets }").to_json().contains("did you mean"));
    assert_eq!(refusal("{ secrets }").reasons()[0].code(), "UNKNOWN_FIELD");
    assert_eq!(refusal("{ tier @unknown }").kind(), RefusalKind::Invalid);
    assert_eq!(
        refusal("{ tier } fragment F on Query { any }").kind(),
        RefusalKind::Invalid
    );
}

#[test]
fn what_a_projects_files_get_away_with_is_still_refused() {
    for document in ["{ tier", "{ post {} }", "# nothing"] {
        let refusal = enforcer().check(&Request::new(document)).unwrap_err();
        assert_eq!(refusal.kind(), RefusalKind::Syntax, "{document}");
    }
}
