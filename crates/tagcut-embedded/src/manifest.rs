//! Manifests of persisted operations.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;
use tagcut_diagnostics::{Diagnostic, Source, Span};

use crate::literal::{Literal, looks_like_graphql};
use crate::{Embedded, codes};

#[derive(Deserialize)]
struct Entry<'j> {
    id: String,
    #[serde(borrow)]
    body: &'j RawValue,
}

/// Reads Apollo's persisted-query manifest, or a map from IDs to documents as Relay and GraphQL Code Generator write it.
///
/// # Errors
///
/// The file must be JSON of one of those two shapes.
pub fn from_manifest(file: &Source) -> Result<Vec<Embedded>, Box<Diagnostic>> {
    let json = file.text().trim_start_matches('\u{feff}');
    let refuse = |error: serde_json::Error| invalid(file, &error.to_string());
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(json).map_err(refuse)?;
    let mut entries: Vec<Entry<'_>> = match members
        .get("operations")
        .filter(|value| value.get().starts_with('['))
    {
        Some(operations) => serde_json::from_str(operations.get()).map_err(refuse)?,
        None => members
            .into_iter()
            .map(|(id, body)| Entry { id, body })
            .collect(),
    };
    entries.sort_by_key(|entry| entry.body.get().as_ptr());
    let documents: Vec<_> = entries
        .into_iter()
        .map(|entry| document(file, entry))
        .collect::<Result<_, _>>()?;
    if !documents.is_empty()
        && !documents
            .iter()
            .any(|document| looks_like_graphql(document.source.text()))
    {
        return Err(invalid(file, "none of its strings is an operation"));
    }
    Ok(documents)
}

fn document(file: &Source, Entry { id, body }: Entry<'_>) -> Result<Embedded, Box<Diagnostic>> {
    let start = body.get().as_ptr().addr() - file.text().as_ptr().addr();
    if !body.get().starts_with('"') {
        let place = file.location(Span::new(start as u32, start as u32 + 1));
        return Err(
            invalid(file, &format!("the document of `{id}` is not a string"))
                .at(place, "")
                .into(),
        );
    }
    let (mut literal, range) = (Literal::new(file), start + 1..start + body.get().len() - 1);
    literal.push(range.clone());
    Ok(literal.finish(range, Some(id)))
}

fn invalid(file: &Source, fault: &str) -> Box<Diagnostic> {
    Diagnostic::new(&codes::INVALID_MANIFEST, format!("`{}` is not a manifest of operations: {fault}", file.name()))
        .with_help(r#"a manifest looks like {"ID": "query …"}, or {"operations": [{"id": "…", "body": "query …"}]}"#)
        .into()
}
