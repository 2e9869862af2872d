//! Hover, hints, navigation, the outline and completion.

use crate::editor::each;
use crate::{Editor, shop};

#[test]
fn hover_says_who_sees_an_element_and_why_others_do_not() {
    let mut editor = shop();
    assert_eq!(
        editor.hover("stock.graphql", "mar|gin"),
        "```graphql\nProduct.margin: Int\n```\n\n\
         - Hidden from **public**: `Product.margin` has the excluded tag \"internal\" in the \
         subgraph \"stock\"\n- Visible in **staff**"
    );
    let in_client = editor.hover("web/page.ts", "{ |name");
    assert!(in_client.contains("Visible in **public**") && in_client.ends_with("called."));
    assert!(
        editor
            .hover("catalog.graphql", "|product(")
            .contains("Query.product: Product")
    );
    assert!(
        editor
            .hover("stock.graphql", "|internal")
            .contains("excluded by public")
    );
    assert_eq!(editor.hover("stock.graphql", "{|\n"), "");
}

#[test]
fn hover_has_no_image_for_the_editor_to_fetch() {
    let mut editor = shop();
    editor.replace("catalog.graphql", "What", "![a](a.png) <img src=a.png>");
    let hover = editor.hover("catalog.graphql", "|name:");
    assert!(hover.contains("a.png") && !hover.contains("![") && !hover.contains("<img"));
}

fn hints(editor: &mut Editor, name: &str) -> Vec<String> {
    let mut found = Vec::new();
    for hint in editor.ask("inlayHint", name, "|").as_array().unwrap() {
        let end = &hint["position"];
        let line =
            serde_json::json!({ "start": { "line": end["line"], "character": 0 }, "end": end });
        let label = hint["label"].as_str().unwrap();
        found.push(format!("{} <{label}>", editor.slice(name, &line).trim()));
    }
    found
}

#[test]
fn hints_name_the_audiences() {
    let mut editor = shop();
    let found = hints(&mut editor, "stock.graphql");
    assert_eq!(
        found[0],
        r#"type Product @key(fields: "id") <public, staff>"#
    );
    assert_eq!(found[4], r#"margin: Int @tag(name: "internal") <staff>"#);

    editor.replace(
        "stock.graphql",
        "Product @key",
        "Product @tag(name: \"internal\") @key",
    );
    let with_conflicts = hints(&mut editor, "catalog.graphql");
    assert_eq!(with_conflicts[0], "type Root <public?, staff>");
}

#[test]
fn a_half_typed_file_keeps_the_rest_working_and_old_answers_say_so() {
    let mut editor = shop();
    editor.diagnostics();
    editor.replace("stock.graphql", "label:", "next: \n label(");
    let hover = editor.hover("catalog.graphql", "|name:");
    assert!(
        hover.contains("Out of date, from before them:\n\n- Visible in **public**"),
        "{hover}"
    );
    assert_eq!(hints(&mut editor, "catalog.graphql").len(), 0);
    assert_eq!(
        places(&mut editor, "definition", "web/page.ts", "|product("),
        ["catalog.graphql:3"]
    );
    assert_eq!(
        places(&mut editor, "definition", "catalog.graphql", "): |Product"),
        ["catalog.graphql:5", "stock.graphql:2"]
    );
}

#[test]
fn a_half_typed_config_keeps_its_files() {
    let mut editor = shop();
    editor.open("catalog.graphql");
    editor.diagnostics();
    editor.replace("tagcut.toml", "[contracts.staff]", "[contracts.");
    let found = editor.diagnostics();
    assert!(matches!(&found[..], [only] if only.starts_with("tagcut.toml: INVALID_CONFIG")));
    assert_eq!(
        places(&mut editor, "definition", "catalog.graphql", "): |Product").len(),
        2
    );
}

/// Each as `file:line`. All must be of the same name.
fn places(editor: &mut Editor, method: &str, name: &str, place: &str) -> Vec<String> {
    let mut found = Vec::new();
    for location in editor.ask(method, name, place).as_array().unwrap() {
        let file = editor.name_of(location["uri"].as_str().unwrap());
        let text = editor.slice(&file, &location["range"]);
        assert!(place.contains(&format!("|{text}")), "{text} is not {place}");
        found.push(format!("{file}:{}", location["range"]["start"]["line"]));
    }
    found
}

#[test]
fn names_lead_across_subgraphs_field_sets_and_clients() {
    let mut editor = shop();
    let mut at = |method, name, place| places(&mut editor, method, name, place).join(" ");
    let both = "catalog.graphql:8 stock.graphql:4";
    assert_eq!(at("definition", "stock.graphql", "\"|name\")"), both);
    assert_eq!(at("definition", "web/page.ts", "{ |name"), both);
    assert_eq!(
        at("definition", "web/page.ts", "|size"),
        "catalog.graphql:3"
    );
    assert_eq!(
        at("definition", "web/page.ts", "...|Label"),
        "web/page.ts:1"
    );
    assert_eq!(at("definition", "stock.graphql", "|Int"), "");
    assert_eq!(
        at("references", "catalog.graphql", "|name:"),
        "stock.graphql:5 web/page.ts:0"
    );
    assert_eq!(
        at("references", "stock.graphql", "|id:"),
        "catalog.graphql:5 stock.graphql:2"
    );
    assert_eq!(
        at("references", "catalog.graphql", "|LARGE"),
        "web/page.ts:0"
    );
    assert_eq!(
        at("references", "catalog.graphql", "|product("),
        "web/page.ts:0"
    );
}

#[test]
fn sdl_inside_rovers_config_has_its_places() {
    let yaml = "subgraphs:\n  a:\n    routing_url: http://a\n    schema:\n      sdl: |\n        \
        type Query { me: User }\n        type User { id: ID }\n";
    let mut editor = Editor::start(&[("supergraph.yaml", yaml)]);
    let found = places(&mut editor, "definition", "supergraph.yaml", "me: |User");
    assert_eq!(found, ["supergraph.yaml:6"]);
}

#[test]
fn the_outline_has_definitions_and_their_members() {
    let mut editor = shop();
    let outline = editor.ask("documentSymbol", "catalog.graphql", "|");
    assert_eq!(
        each(&outline, "name"),
        ["schema", "schema", "Root", "Size", "Product"]
    );
    assert_eq!(each(&outline[4]["children"], "name"), ["id", "name"]);
    let outline = editor.ask("documentSymbol", "web/page.ts", "|");
    assert_eq!(
        editor.slice("web/page.ts", &outline[1]["selectionRange"]),
        "Label"
    );
}

/// What is offered once `typed` has taken the place of `old`.
fn offers(name: &str, old: &str, typed: &str) -> String {
    let mut editor = shop();
    editor.replace("tagcut.toml", "[\"internal\"]", "[\"internal\", \"beta\"]");
    editor.replace(name, old, &typed.replace('|', ""));
    match editor.ask("completion", name, typed) {
        serde_json::Value::Null => String::new(),
        items => each(&items, "label").join(" "),
    }
}

#[test]
fn completion_offers_what_fits_the_place() {
    let in_stock = |typed| offers("stock.graphql", "label: String", typed);
    assert_eq!(
        in_stock("label: String @tag(name: \"in|\")"),
        "beta internal"
    );
    assert_eq!(in_stock("label: String @tag(name: \"|\n"), "beta internal");
    assert_eq!(
        in_stock("label: [P|"),
        "Boolean Float ID Int Product String"
    );
    assert_eq!(
        in_stock("label(a: |): String"),
        "Boolean Float ID Int String"
    );
    assert_eq!(in_stock("label: String @deprecated(reason: \"|\")"), "");
    assert_eq!(in_stock("label: String # a: |"), "");
    let directives = in_stock("label: String @|");
    assert!(
        directives.contains("requires") && directives.contains(" tag"),
        "{directives}"
    );
    assert!(!directives.contains("skip"), "{directives}");

    let in_client = |typed| offers("web/page.ts", "...Label", typed);
    assert_eq!(in_client("id ... on |"), "Product Query");
    assert_eq!(in_client("id @|"), "include skip");
}

#[test]
fn a_client_is_offered_only_what_its_contract_shows() {
    let mut editor = shop();
    let items = editor.ask("completion", "web/page.ts", "{ na|me");
    assert_eq!(each(&items, "label"), ["__typename", "id", "label", "name"]);
    assert_eq!(
        editor.slice("web/page.ts", &items[0]["textEdit"]["range"]),
        "na"
    );
}
