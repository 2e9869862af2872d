//! Any text as a file of code or a manifest. Every place in a document must lead to a place in the
//! file.
#![no_main]

use tagcut::{Source, Span};

const NAMES: [&str; 6] = ["a.tsx", "a.js", "a.vue", "a.svelte", "a.astro", "a.json"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let file = Source::new(NAMES[text.len() % NAMES.len()], text);
    let documents = match file.name() {
        "a.json" => tagcut_embedded::from_manifest(&file).unwrap_or_default(),
        _ => tagcut_embedded::from_code(std::slice::from_ref(&file))[0]
            .documents()
            .to_vec(),
    };
    for source in documents.iter().map(|document| document.source()) {
        for (offset, character) in source.text().char_indices() {
            let place = source
                .location(Span::new(
                    offset as u32,
                    (offset + character.len_utf8()) as u32,
                ))
                .original();
            assert!(text.get(place.span().range()).is_some());
        }
    }
});
