//! Introspection is answered from the contract alone.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use tagcut::Policy;
use tagcut_enforce::{Disclosure, Request};

use crate::{checked, contract, enforcer, screened};

const EVERYTHING: &str = "
    { __schema {
      description
      queryType { name kind } mutationType { name kind } subscriptionType { name kind }
      types {
        kind name description specifiedByURL isOneOf
        fields(includeDeprecated: true) {
          name description isDeprecated deprecationReason
          args(includeDeprecated: true) { ...Input }
          type { ...Reference }
        }
        inputFields(includeDeprecated: true) { ...Input }
        enumValues(includeDeprecated: true) { name description isDeprecated deprecationReason }
        interfaces { ...Reference }
        possibleTypes { ...Reference }
      }
      directives { name description isRepeatable locations args(includeDeprecated: true) { ...Input } }
    } }
    fragment Input on __InputValue {
      name description defaultValue isDeprecated deprecationReason type { ...Reference }
    }
    fragment Reference on __Type {
      kind name ofType { kind name ofType { kind name ofType { kind name ofType { kind } } } }
    }";

fn answer(request: &Request<'_>) -> Value {
    let json = enforcer().check(request).unwrap().answer().unwrap();
    serde_json::from_str::<Value>(&json).unwrap()["data"].take()
}

#[test]
fn it_is_the_result_that_a_build_writes() {
    let written = tagcut::introspection(&contract(), &Policy::new()).unwrap();
    let written: Value = serde_json::from_str(&written).unwrap();
    let answered = answer(&Request::new(EVERYTHING));
    assert_eq!(
        answered["__schema"],
        written.get("data").unwrap_or(&written)["__schema"]
    );
}

#[test]
fn a_hidden_type_is_null() {
    let query = r#"query($given: String!, $default: String = "User") {
        __typename
        hidden: __type(name: "Note") { name }
        given: __type(name: $given) { __typename name }
        default: __type(name: $default) { name }
    }"#;
    let expected = json!({
        "__typename": "Query",
        "hidden": null,
        "given": {"__typename": "__Type", "name": "Post"},
        "default": {"name": "User"},
    });
    let request = Request::new(query).with_variables(r#"{"given": "Post"}"#);
    assert_eq!(answer(&request), expected);
}

#[test]
fn conditions_and_fragments_choose_the_fields() {
    let query = r#"query($yes: Boolean!, $no: Boolean!, $default: Boolean = true) {
        ... on Query { __schema {
          a: __typename @skip(if: $yes)
          b: __typename @skip(if: $no)
          c: __typename @include(if: $no)
          d: __typename @include(if: $default)
          ...F @include(if: true)
        } }
    }
    fragment F on __Schema { e: __typename }"#;
    let request = Request::new(query).with_variables(r#"{"yes": true, "no": false}"#);
    let expected = json!({"b": "__Schema", "d": "__Schema", "e": "__Schema"});
    assert_eq!(answer(&request)["__schema"], expected);

    let current = answer(&Request::new(
        r#"{ __type(name: "Query") { fields { name } } }"#,
    ));
    assert!(current.to_string().contains("echo") && !current.to_string().contains("old"));
}

#[test]
fn beside_data_it_is_put_into_the_servers_answer() {
    let checked = checked(
        r#"{ __schema { description } tier a: __type(name: "Post") { name } __schema { __typename } }"#,
    );
    assert_eq!(checked.answer(), None);
    let of_server = json!({"_t0_2": "Query", "tier": "FREE", "_t0_32": "Query", "_t0_65": "Query"});
    let expected = json!({
        "__schema": {"description": "A shop.", "__typename": "__Schema"},
        "tier": "FREE",
        "a": {"name": "Post"},
    });
    assert_eq!(
        screened(&checked, &json!({"data": of_server}))["data"],
        expected
    );
}

#[test]
fn it_can_be_turned_off_and_never_walks_in_circles() {
    let twice = "{ __schema { types { fields { type { interfaces { name } } } } } }";
    let thrice = twice.replace("name", "fields { name }");
    assert!(checked(twice).answer().is_some());
    assert!(enforcer().check(&Request::new(thrice)).is_err());

    let mut disclosure = Disclosure::default();
    disclosure.introspection = false;
    let closed = enforcer().disclosure(disclosure);
    assert!(closed.check(&Request::new(twice)).is_err());
    assert_eq!(
        closed
            .check(&Request::new("{ __typename }"))
            .unwrap()
            .answer(),
        None
    );
}

#[test]
fn each_element_has_its_own_type_name() {
    let query = r#"{
        fields: __type(name: "Mutation") { fields { __typename args { __typename } } }
        values: __type(name: "Tier") { enumValues { __typename } }
        ...Root
    }
    fragment Root on Query { __schema { directives { __typename } } }"#;
    let answer = answer(&Request::new(query));
    let field = json!({"__typename": "__Field", "args": [{"__typename": "__InputValue"}]});
    assert_eq!(answer["fields"]["fields"], json!([field]));
    assert_eq!(
        answer["values"]["enumValues"],
        json!([{"__typename": "__EnumValue"}])
    );
    assert_eq!(
        answer["__schema"]["directives"][0]["__typename"],
        "__Directive"
    );
}
