//! The contract key: `{"includedTags": [...], "excludedTags": [...]}`.

use serde::Deserialize;
use tagcut::{Diagnostic, Filter, Source, Span};

use crate::codes;
use crate::failure::Outcome;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Key {
    #[serde(default)]
    included_tags: Vec<String>,
    #[serde(default)]
    excluded_tags: Vec<String>,
}

pub(crate) fn parse(source: &Source) -> Outcome<Filter> {
    let json = source.text().trim_start_matches('\u{feff}');
    let invalid = |fault: &str| {
        Diagnostic::new(&codes::INVALID_KEY, format!("invalid key: {fault}"))
            .with_help(r#"a key looks like {"includedTags": ["public"], "excludedTags": ["internal"]}"#)
    };
    // Serde would also read a struct from an array.
    if !json.trim_start().starts_with('{') {
        return Err(invalid("it is not a JSON object").into());
    }
    let key: Key = serde_json::from_str(json).map_err(|error| {
        let line = source.line_span(error.line() as u32).unwrap_or_default();
        let offset = source.text().floor_char_boundary(line.range().start + error.column().saturating_sub(1)) as u32;
        let message = error.to_string().replace("unknown field", "unknown member");
        let fault = message.rsplit_once(" at line ").map_or(message.as_str(), |(fault, _)| fault);
        invalid(fault).at(source.location(Span::new(offset, offset)), "")
    })?;
    if key.included_tags.iter().chain(&key.excluded_tags).any(|tag| tag.trim().is_empty()) {
        return Err(invalid("a tag is empty").into());
    }
    Ok(Filter::new().include(key.included_tags).exclude(key.excluded_tags))
}
