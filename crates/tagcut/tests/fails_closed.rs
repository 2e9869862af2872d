//! The library refuses what the command line refuses.

use tagcut::schema::{ElementId, Schema, View};
use tagcut::syntax::Document;
use tagcut::{
    Diagnostic, Diagnostics, Filter, Group, Loader, Policy, ReasonKind, Source, TaggedSchema,
};
use tagcut_validator::{Conventions, validate};

const SCHEMA: &str = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;

fn load(text: &str) -> TaggedSchema {
    Loader::new()
        .source(Source::new("schema.graphql", text))
        .load()
        .unwrap()
}

fn codes(diagnostics: &[Diagnostic]) -> Vec<&str> {
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic.code().name())
        .collect()
}

#[test]
fn an_element_of_an_earlier_schema_is_not_shown() {
    let before = load(r#"type Query { salary: Int @tag(name: "internal") name: String }"#);
    let contract = load(SCHEMA)
        .contract(&Filter::new().exclude(["internal"]))
        .unwrap();
    let salary = before.element_at("Query.salary").unwrap();
    assert_eq!(
        salary.id().index(),
        contract
            .schema()
            .element_at("Query.name")
            .unwrap()
            .id()
            .index()
    );

    assert!(!contract.shows(salary));
    assert!(!contract.shows(ElementId::from(salary)));
    assert!(!contract.shows(contract.schema().element(salary.id())));
    assert!(!View::from(contract.api()).shows(salary));
    assert_eq!(contract.reason(salary).kind(), ReasonKind::NotInApi);
}

#[test]
fn an_empty_tag_is_refused() {
    for filter in [Filter::new().exclude([""]), Filter::new().include([" "])] {
        assert_eq!(
            codes(&load(SCHEMA).contract(&filter).unwrap_err()),
            ["INPUT_VALIDATION"]
        );
    }
}

#[test]
fn an_include_list_that_came_out_empty_gets_a_warning() {
    let contract = load(SCHEMA)
        .contract(&Filter::new().include(Vec::<String>::new()))
        .unwrap();
    assert_eq!(codes(contract.warnings()), ["EMPTY_INCLUDE_LIST"]);
}

#[test]
fn a_key_is_read_strictly() {
    for key in [
        "",
        "[]",
        "null",
        r#"{"includedTags": null}"#,
        r#"{"excludedTags": "a"}"#,
        r#"{"excludedTags": [""]}"#,
        "{} {}",
    ] {
        assert_eq!(
            codes(&Filter::from_key(&Source::new("key", key)).unwrap_err()),
            ["INVALID_KEY"],
            "{key}"
        );
    }
}

#[test]
fn conventions_cannot_waive_what_loses_a_tag() {
    struct Careless;
    impl Conventions for Careless {
        fn check(&self, _: &Schema, diagnostics: &mut Vec<Diagnostic>) {
            diagnostics.clear();
        }
    }
    let check = |text: &str| -> Result<(), Diagnostics> {
        let document = Document::parse_schema(Source::new("schema.graphql", text));
        validate(
            Schema::builder().document(document).build(),
            &Careless,
            &Policy::new(),
        )
        .map(drop)
    };
    assert_eq!(
        codes(&check(r#"type Query { a: Int @tag(name "internal") }"#).unwrap_err()),
        ["SYNTAX_ERROR"]
    );
    assert_eq!(
        codes(&check("type Query { a: Int a: Int @inaccessible }").unwrap_err()),
        ["DUPLICATE_FIELD"]
    );
    assert!(check("type Query { a: Int @unknown }").is_ok());
}

#[test]
fn an_import_that_is_no_source_is_a_leak_for_a_contract_that_denies_them() {
    let importer = Source::new(
        "schema.graphql",
        "#import parts/pay.graphql\ntype Query { name: String }",
    );
    let alone = Loader::new().source(importer.clone());
    let policy = Policy::new().deny_group(Group::Leaks);
    let cut = |loader: Loader| {
        loader
            .load()
            .unwrap()
            .evaluate(&Filter::new())
            .into_contract(&policy)
    };

    assert_eq!(codes(&cut(alone.clone()).unwrap_err()), ["MISSING_IMPORT"]);
    assert!(cut(alone.source(Source::new("parts/pay.graphql", "scalar Money"))).is_ok());
}
