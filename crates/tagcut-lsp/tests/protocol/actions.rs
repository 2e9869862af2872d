//! Quick fixes, and hiding and showing.

use serde_json::Value;

use crate::editor::each;
use crate::{Editor, shop};

fn with_contracts(contracts: &str, schema: &str) -> Editor {
    let config = format!("schema = [\"a.graphql\"]\n{contracts}");
    Editor::start(&[("tagcut.toml", &config), ("a.graphql", schema)])
}

fn fixes(editor: &mut Editor, place: &str) -> Vec<Value> {
    let mut actions = editor.ask("codeAction", "a.graphql", place);
    let actions = actions.as_array_mut().unwrap();
    actions.retain(|action| action["kind"] == "quickfix");
    actions.clone()
}

#[test]
fn a_slip_is_corrected() {
    let mut editor = with_contracts("", "type Query { a: Strng }");
    let found = fixes(&mut editor, "|Strng");
    assert_eq!(found[0]["isPreferred"], true);
    editor.apply(&found[0]);
    assert_eq!(editor.text("a.graphql"), "type Query { a: String }");
}

#[test]
fn a_fix_that_shows_more_is_not_preferred() {
    let schema = r#"type Query { a: Int pay: Pay } type Pay @tag(name: "internal") { sum: Int }"#;
    let public = "[contracts.public]\nexclude = [\"internal\"]\n";
    let mut editor = with_contracts(public, schema);
    let found = fixes(&mut editor, "pay: |Pay");
    assert_eq!(found[0]["title"], "Tag `Query.pay` with \"internal\"");
    assert_eq!(
        found[1]["title"],
        "Remove \"internal\" from `Pay` (shows more to public)"
    );
    assert_eq!(
        [&found[0]["isPreferred"], &found[1]["isPreferred"]],
        [true, false]
    );
    editor.apply(&found[0]);
    assert_eq!(editor.diagnostics().len(), 0);

    // The tag that hides a field from one contract shows it to the other.
    let both = format!("{public}[contracts.staff]\ninclude = [\"internal\"]");
    let found = fixes(&mut with_contracts(&both, schema), "pay: |Pay");
    assert_eq!(
        found[0]["title"],
        "Tag `Query.pay` with \"internal\" (shows more to staff)"
    );
    assert!(found.iter().all(|fix| fix["isPreferred"] == false));
}

#[test]
fn hiding_adds_the_import_that_a_subgraph_lacks_and_showing_undoes_it() {
    let mut editor = shop();
    let actions = editor.ask("codeAction", "catalog.graphql", "|  name:");
    assert_eq!(
        each(&actions, "title"),
        ["Hide from public: tag `Product.name` with \"internal\""]
    );
    editor.apply(&actions[0]);
    assert!(
        editor
            .text("catalog.graphql")
            .contains(r#"["@key", "@tag"]"#)
    );
    assert!(
        editor
            .hover("catalog.graphql", "|name: S")
            .contains("Hidden from **public**")
    );

    let actions = editor.ask("codeAction", "stock.graphql", "|name: S");
    assert_eq!(
        each(&actions, "title"),
        ["Show to public: remove \"internal\" from `Product.name`"]
    );
    assert_ne!(actions[0]["isPreferred"], true);
    editor.apply(&actions[0]);
    assert_eq!(editor.diagnostics().len(), 0);
}

#[test]
fn a_title_says_what_else_happens_and_what_would_not_work_is_not_offered() {
    let contracts = "[contracts.public]\nexclude = [\"internal\"]\n\
        [contracts.partner]\nexclude = [\"internal\"]\n[contracts.staff]\ninclude = [\"internal\"]";
    let schema = r#"type Query { a: Int b: Int @inaccessible c(d: Int!): Int
        e: Int @tag(name: "internal") }"#;
    let mut editor = with_contracts(contracts, schema);
    let actions = editor.ask("codeAction", "a.graphql", "|a: Int");
    assert_eq!(
        each(&actions, "title")[1..],
        [
            "Hide from partner: tag `Query.a` with \"internal\" \
             (also shows more to staff; hides it from public)",
            "Show to staff: tag `Query.a` with \"internal\" (also hides it from public, partner)",
        ]
    );
    let actions = editor.ask("codeAction", "a.graphql", "|d: Int");
    assert!(each(&actions, "title")[0].contains("causes a conflict in public, partner"));
    assert_eq!(
        editor.ask("codeAction", "a.graphql", "|b: Int"),
        serde_json::json!([])
    );
}
