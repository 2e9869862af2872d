//! Variables are coerced against the contract, at every depth.

use pretty_assertions::assert_eq;
use tagcut_enforce::{Checked, Refusal, RefusalKind, Request};

use crate::enforcer;

/// `argument` is one of `Query.echo`, with its type.
fn request(argument: &str, value: &str) -> Request<'static> {
    let (name, ty) = argument.split_once(": ").unwrap();
    Request::new(format!("query($a: {ty}) {{ echo({name}: $a) }}"))
        .with_variables(format!(r#"{{"a":{value}}}"#))
}

fn check(request: &Request<'_>) -> Result<Checked, Refusal> {
    enforcer().check(request)
}

#[test]
fn a_value_that_fits_is_sent_as_it_came() {
    for (argument, value) in [
        ("int: Int", "-2147483648"),
        ("int: Int", "1.0"),
        ("int: Int", "null"),
        ("float: Float", "1.50"),
        ("string: String", r#""\u00e9""#),
        ("boolean: Boolean", "true"),
        ("boolean: Boolean", "false"),
        ("id: ID", "12345678901234567890"),
        ("id: ID", r#""a""#),
        ("anys: [Any]", r#"[{"draft":1},null]"#),
        ("anys: [Any]", "1"),
        (
            "filter: Filter",
            r#"{"text":"","and":{"text":"","tier":"FREE"}}"#,
        ),
        ("by: By", r#"{"id":1}"#),
    ] {
        let sent = check(&request(argument, value)).unwrap().variables();
        assert_eq!(sent.unwrap(), format!(r#"{{"a":{value}}}"#));
    }
}

#[test]
fn any_other_is_refused() {
    for (argument, value) in [
        ("int: Int", "2147483648"),
        ("int: Int", "1.5"),
        ("int: Int!", "null"),
        ("int: Int", "[1]"),
        ("float: Float", r#""1""#),
        ("string: String", "1"),
        ("boolean: Boolean", "0"),
        ("id: ID", "1.5"),
        ("tier: Tier", r#""STAFF""#),
        ("tier: Tier", "1"),
        ("filter: Filter", r#""{\"draft\":true}""#),
        ("filter: Filter", "{}"),
        ("filter: Filter", r#"{"text":"","text":""}"#),
        (
            "filter: Filter",
            r#"{"text":"","and":{"text":"","dr\u0061ft":true}}"#,
        ),
        ("by: By", "{}"),
        ("by: By", r#"{"id":null}"#),
        ("by: By", r#"{"id":1,"file":1}"#),
    ] {
        let refusal = check(&request(argument, value)).unwrap_err();
        assert_eq!(refusal.kind(), RefusalKind::Variables, "{argument} {value}");
    }
}

#[test]
fn a_required_variable_needs_a_value_or_a_default() {
    let required = Request::new("query($a: Int!) { echo(int: $a) }");
    assert!(check(&required).is_err());
    assert!(check(&required.with_variables(r#"{"a": 1, "a": 2}"#)).is_err());
    assert!(check(&Request::new("query($a: Int! = 1) { echo(int: $a) }")).is_ok());
}

#[test]
fn a_refusal_has_the_path_and_the_owner_gets_the_reason() {
    let hidden = check(&request("filter: Filter", r#"{"text":"","draft":true}"#)).unwrap_err();
    assert_eq!(hidden.reasons()[0].coordinate(), Some("Filter.draft"));

    let many_nulls = format!("[1{}]", ",null".repeat(30));
    let json = check(&request("anys: [Any!]", &many_nulls))
        .unwrap_err()
        .to_json();
    assert!(json.contains("`$a.1` must not be null") && !json.contains("`$a.0`"));
    assert_eq!(json.matches("message").count(), 20);
}

#[test]
fn a_file_stands_only_for_a_null_of_a_custom_scalar() {
    for (argument, value, path, is_taken) in [
        ("any: Any!", "null", "a", true),
        ("anys: [Any]", "[1,null]", "a.1", true),
        ("by: By", r#"{"file":null}"#, "a.file", true),
        ("any: Any", "1", "a", false),
        ("any: Any", "null", "b", false),
        ("anys: [Any]", "null", "a", false),
        ("string: String", "null", "a", false),
        ("tier: Tier", "null", "a", false),
        ("filter: Filter", "null", "a", false),
        ("filter: Filter", r#"{"text":""}"#, "a.draft", false),
    ] {
        let request = request(argument, value).with_file_at(format!("variables.{path}"));
        assert_eq!(
            check(&request).is_ok(),
            is_taken,
            "{argument} {value} {path}"
        );
    }
    // The server is not sent this variable, so it would put the file somewhere unchecked.
    let unsent = Request::new("query($a: Any) { tier __schema { description @note(text: $a) } }")
        .with_variables(r#"{"a": null}"#);
    assert!(check(&unsent).is_ok());
    assert!(check(&unsent.with_file_at("variables.a")).is_err());
}
