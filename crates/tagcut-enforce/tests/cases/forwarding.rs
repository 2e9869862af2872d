//! What the server is sent, and what is kept as a record.

use pretty_assertions::assert_eq;
use tagcut_enforce::{OperationKind, Request};

use crate::{checked, enforcer};

#[test]
fn the_document_is_printed_anew() {
    for (written, forwarded) in [
        ("{ a: tier, # why\n any }", "query{a:tier any}"),
        ("{ post { id } }", "query{post{id}}"),
        ("{ node { id } }", "query{node{_t0_:__typename id}}"),
        (
            "{ node { _T0_: id _t1_: id } }",
            "query{node{_t2_:__typename _T0_:id _t1_:id}}",
        ),
        (
            "{ tier __schema { description } }",
            "query{tier _t0_7:__typename}",
        ),
        (
            "{ ... @defer { tiers @stream @skip(if: false) } }",
            "query{...{tiers@skip(if:false)}}",
        ),
        (
            "{ ...F ...F } fragment F on Query { tier }",
            "query{...F ...F} fragment F on Query{tier}",
        ),
        (
            r#"{ echo(string: """a""", anys: [1, {b: C}]) }"#,
            r#"query{echo(string:"a" anys:[1 {b:C}])}"#,
        ),
    ] {
        assert_eq!(checked(written).document(), forwarded);
    }
}

#[test]
fn only_the_chosen_operation_and_its_variables_are_sent() {
    let document = r#"
        query A { any }
        query B($a: Int = 2 @note, $b: ID, $name: String!) {
          echo(int: $a, id: $b)
          __type(name: $name) { name }
        }
        mutation C { save(id: 1) }"#;
    let request = Request::new(document)
        .with_variables(r#"{"a": 3, "b": "x", "name": "Post", "undeclared": true}"#);
    let enforcer = enforcer();
    let chosen = |name| {
        enforcer
            .check(&request.clone().with_operation_name(name))
            .unwrap()
    };

    let with_variables = chosen("B");
    assert!(
        with_variables
            .document()
            .starts_with("query B($a:Int=2@note $b:ID){echo(")
    );
    assert_eq!(with_variables.variables().unwrap(), r#"{"a":3,"b":"x"}"#);
    assert_eq!(
        chosen("A").to_json(),
        r#"{"query":"query A{any}","operationName":"A"}"#
    );
    assert_eq!(chosen("A").variables(), None);
    assert_eq!(chosen("C").kind(), OperationKind::Mutation);
    assert!(enforcer.check(&request).is_err());
    assert!(enforcer.check(&request.with_operation_name("D")).is_err());
}

#[test]
fn a_record_holds_nobodys_data() {
    let written = r#"query Q($any: Any = {pin: 1}) {
        echo(int: 7, float: 1.5, id: "x", any: WORD, anys: [$any, {a: 1}], boolean: true,
          filter: {text: "x", tier: FREE}) @note(text: {a: 1})
    }"#;
    let blanked = concat!(
        r#"query Q($any:Any=""){echo(int:0 float:0 id:"" any:"" anys:[$any ""] boolean:true "#,
        r#"filter:{text:"" tier:FREE})@note(text:"")}"#,
    );
    assert_eq!(checked(written).blanked_document(), blanked);
}
