//! Manifests of persisted operations.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;
use tagcut_diagnostics::{Diagnostic, Source, Span};

use crate::codes;
use crate::extraction::Embedded;
use crate::literal::{Literal, location, looks_like_graphql};

#[derive(Deserialize)]
struct Entry<'j> {
    id: String,
    #[serde(borrow)]
    body: &'j RawValue,
}

/// What Apollo iOS and Kotlin write for an ID.
#[derive(Deserialize)]
struct MobileEntry<'j> {
    #[serde(borrow)]
    source: &'j RawValue,
}

/// Reads Apollo's persisted-query manifest, a map from IDs to documents as Relay and GraphQL Code
/// Generator write it, or the map from IDs to `{name, source}` of Apollo iOS and Kotlin.
///
/// # Errors
///
/// The file must be JSON of one of those shapes.
pub fn from_manifest(file: &Source) -> Result<Vec<Embedded>, Box<Diagnostic>> {
    let json = file.text().trim_start_matches('\u{feff}');
    let mut entries = entries(json).map_err(|error| invalid(file, &error.to_string()))?;
    // Each body is a slice of the file, so this is the order of the file.
    entries.sort_by_key(|entry| entry.body.get().as_ptr());
    let mut documents = Vec::with_capacity(entries.len());
    for entry in entries {
        documents.push(document(file, entry)?);
    }
    let has_an_operation = documents
        .iter()
        .any(|document| looks_like_graphql(document.source.text()));
    if !documents.is_empty() && !has_an_operation {
        return Err(invalid(file, "none of its strings is an operation"));
    }
    Ok(documents)
}

fn entries(json: &str) -> serde_json::Result<Vec<Entry<'_>>> {
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(json)?;
    if let Some(operations) = members.get("operations")
        && operations.get().starts_with('[')
    {
        return serde_json::from_str(operations.get());
    }
    let mut entries = Vec::with_capacity(members.len());
    for (id, value) in members {
        let body = match serde_json::from_str::<MobileEntry<'_>>(value.get()) {
            Ok(entry) if value.get().starts_with('{') => entry.source,
            _ => value,
        };
        entries.push(Entry { id, body });
    }
    Ok(entries)
}

fn document(file: &Source, Entry { id, body }: Entry<'_>) -> Result<Embedded, Box<Diagnostic>> {
    let start = body.get().as_ptr().addr() - file.text().as_ptr().addr();
    if !body.get().starts_with('"') {
        let place = file.location(Span::new(start as u32, start as u32 + 1));
        let diagnostic = invalid(file, &format!("the document of `{id}` is not a string"));
        return Err(diagnostic.at(place, "").into());
    }
    let inside_quotes = start + 1..start + body.get().len() - 1;
    let mut literal = Literal::default();
    literal.push(file, inside_quotes.clone());
    Ok(literal.finish(location(file, inside_quotes), Some(id)))
}

fn invalid(file: &Source, fault: &str) -> Box<Diagnostic> {
    let message = format!("`{}` is not a manifest of operations: {fault}", file.name());
    let help = concat!(
        r#"a manifest looks like {"ID": "query …"}, "#,
        r#"or {"operations": [{"id": "…", "body": "query …"}]}"#,
    );
    Box::new(Diagnostic::new(&codes::INVALID_MANIFEST, message).with_help(help))
}
