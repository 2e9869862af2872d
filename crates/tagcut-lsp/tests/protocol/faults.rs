//! No input ends the server.

use lsp_server::ErrorCode;
use serde_json::{Value, json};
use tagcut_lsp::internal::Ending;

use crate::editor::position;
use crate::{CLIENT, Editor, STOCK, shop};

const METHODS: [&str; 7] = [
    "hover",
    "inlayHint",
    "definition",
    "references",
    "documentSymbol",
    "completion",
    "codeAction",
];

#[test]
fn only_shutdown_makes_an_orderly_end() {
    assert_eq!(shop().exit(), Ending::Abrupt);
    let mut editor = shop();
    editor.request("shutdown", Value::Null);
    let late = editor.try_request("textDocument/hover", editor.about("stock.graphql"));
    assert_eq!(late, Err(ErrorCode::InvalidRequest as i32));
    assert_eq!(editor.exit(), Ending::Orderly);
}

#[test]
fn malformed_messages_are_passed_over() {
    let mut editor = shop();
    editor.open("stock.graphql");
    for body in [
        "",
        "{",
        "[]",
        "{}",
        r#"{"id":7,"result":1}"#,
        &"[".repeat(100_000),
    ] {
        editor.send(body);
    }
    editor
        .send_bytes(b"nonsense\r\n\r\nContent-Length: x\r\n\r\nContent-Length: 2\r\n\r\n\xFF\xFE");
    editor.notify("textDocument/didChange", json!(5));
    editor.notify(
        "textDocument/didChange",
        editor.about("never-opened.graphql"),
    );
    let unknown = editor.try_request("textDocument/rename", json!({}));
    assert_eq!(unknown, Err(ErrorCode::MethodNotFound as i32));
    for method in METHODS.map(|method| format!("textDocument/{method}")) {
        let refused = editor.try_request(&method, json!({ "position": -1 }));
        assert_eq!(refused, Err(ErrorCode::InvalidParams as i32));
        let far = json!({ "line": u32::MAX, "character": u32::MAX });
        for uri in [
            editor.uri("stock.graphql"),
            editor.uri(""),
            "file:".to_owned(),
            "%".to_owned(),
        ] {
            let range = json!({ "start": far, "end": position("", 0) });
            let params = json!({ "textDocument": { "uri": uri }, "position": far, "range": range });
            editor.request(&method, params);
        }
    }
    assert!(
        editor
            .hover("stock.graphql", "|margin")
            .contains("Hidden from")
    );
}

#[test]
fn an_edit_with_half_a_character_is_not_lost() {
    let mut editor = shop();
    editor.open("stock.graphql");
    let mut params = editor.about("stock.graphql");
    params["contentChanges"] = json!([{ "text": STOCK.replace("Int", "Lost # HALF \\ud83d\n") }]);
    let message = json!({ "method": "textDocument/didChange", "params": params });
    editor.send(&message.to_string().replace("HALF", r"\ud83d \ud83d\ude00"));
    editor.await_codes(&["UNKNOWN_TYPE"]);
}

#[test]
fn a_config_cannot_make_the_server_wait_for_its_own_input() {
    let mut editor = Editor::start(&[("tagcut.toml", "schema = [\"-\"]")]);
    assert_eq!(editor.diagnostics(), ["tagcut.toml: UNREADABLE_INPUT at "]);
}

#[test]
fn every_request_is_answered_at_every_keystroke() {
    let mut editor = shop();
    let last_type = STOCK.find("type").unwrap();
    for (name, text, start) in [
        ("stock.graphql", STOCK, last_type),
        ("web/page.ts", CLIENT, 0),
    ] {
        editor.open_with(name, &text[..start]);
        for (offset, character) in text.char_indices().skip(start) {
            let (before, after) = (position(text, offset), offset + character.len_utf8());
            let mut params = editor.about(name);
            params["range"] = json!({ "start": before, "end": before });
            params["position"] = position(text, after);
            params["contentChanges"] = json!([{ "range": params["range"], "text": character }]);
            editor.notify("textDocument/didChange", params.clone());
            for method in METHODS {
                editor.request(&format!("textDocument/{method}"), params.clone());
            }
        }
        assert_eq!(editor.diagnostics().len(), 0);
    }
}
