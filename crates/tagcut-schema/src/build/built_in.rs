//! The definitions that every schema has. They are parsed once in a process.

use std::sync::{Arc, LazyLock};

use tagcut_syntax::{Document, Source};

/// The first definition cannot be named. It stands in for every undefined type, as a scalar, and
/// holds the meta-fields.
const STAND_IN: &str = "type __Undefined {\n  __typename: String!\n";
const META_FIELDS: &str = "  __schema: __Schema!\n  __type(name: String!): __Type\n";
const BASICS: &str = include_str!("built_in.graphql");
const INTROSPECTION: &str = include_str!("introspection.graphql");

pub(super) fn document(has_introspection: bool) -> Arc<Document> {
    static WHOLE: LazyLock<Arc<Document>> =
        LazyLock::new(|| parse(&[STAND_IN, META_FIELDS, "}\n\n", BASICS, "\n", INTROSPECTION]));
    static LEAN: LazyLock<Arc<Document>> = LazyLock::new(|| parse(&[STAND_IN, "}\n\n", BASICS]));
    Arc::clone(if has_introspection { &WHOLE } else { &LEAN })
}

fn parse(parts: &[&str]) -> Arc<Document> {
    Document::parse_schema(Source::new("<built-in>", parts.concat())).into()
}

/// Whether some word starts as the names of introspection do.
pub(super) fn may_name_introspection(document: &Document) -> bool {
    let text = document.source().text();
    // Most documents have none, and this search is the quicker one.
    if !text.contains("__") {
        return false;
    }
    for (at, _) in text.match_indices("__") {
        let is_inside_a_word = text[..at].ends_with(|before: char| before.is_ascii_alphanumeric());
        if !is_inside_a_word {
            return true;
        }
    }
    false
}
