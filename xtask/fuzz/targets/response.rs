//! Whatever a server answers, the client gets JSON with no hidden object or enum value, or nothing.
#![no_main]

mod enforced;

use std::sync::LazyLock;

use serde_json::Value;
use tagcut_enforce::{Checked, Enforcer, Request};

const QUERY: &str = r#"{
    node { ...Parts next { ...Parts } }
    found { ... on Post { tier root { __type(name: "Post") { name } } } }
    tiers
}
fragment Parts on Node { id ... on Post { tier } }"#;

static CHECKED: LazyLock<Checked> = LazyLock::new(|| {
    let enforcer = Enforcer::new(&enforced::contract()).unwrap();
    enforcer.check(&Request::new(QUERY)).unwrap()
});

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let Ok(screened) = CHECKED.screen(body) else {
        return;
    };
    assert_eq!(screened.withholds(), !screened.reasons().is_empty());
    // `serde_json` has limits of its own, on depth, numbers and lone surrogates.
    if serde_json::from_slice::<Value>(body).is_ok() {
        let answer: Value = serde_json::from_str(screened.json()).unwrap();
        assert!(answer.get("extensions").is_none());
        assert_shown(&answer["data"], "data");
    }
});

fn assert_shown(value: &Value, key: &str) {
    match (key, value) {
        // A scalar is the server's to fill.
        (_, Value::Null) | ("id" | "name", _) => {}
        (_, Value::Array(items)) => {
            for item in items {
                assert_shown(item, key);
            }
        }
        ("tier" | "tiers", _) => assert_eq!(value, "FREE"),
        ("data" | "node" | "next" | "found" | "root" | "__type", Value::Object(members)) => {
            for (inner_key, member) in members {
                assert_shown(member, inner_key);
            }
        }
        _ => panic!("`{key}` was not asked for, or has the wrong shape: {value}"),
    }
}
