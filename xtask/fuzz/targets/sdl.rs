//! Any text parses into a tree that accounts for every byte.
#![no_main]

#[path = "../../../crates/tagcut/tests/properties/lossless.rs"]
mod lossless;

use tagcut_syntax::{Document, Source};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let document = Document::parse_schema(Source::new("schema.graphql", text));
    lossless::check(&document);
    for diagnostic in document.diagnostics() {
        drop(diagnostic.to_string());
    }
});
