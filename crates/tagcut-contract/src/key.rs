//! The contract key: `{"includedTags": [...], "excludedTags": [...]}`.

use serde::{Deserialize, Deserializer};
use tagcut_diagnostics::{Diagnostic, Diagnostics, Source, Span};

use crate::{Filter, codes};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Key {
    #[serde(default, deserialize_with = "given")]
    included_tags: Option<Vec<String>>,
    #[serde(default)]
    excluded_tags: Vec<String>,
}

/// Tells an empty list from none, and still refuses `null`.
fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<String>>, D::Error> {
    Vec::deserialize(deserializer).map(Some)
}

impl Filter {
    /// Reads a contract key: `{"includedTags": [...], "excludedTags": [...]}`, where either member
    /// may be left out.
    ///
    /// ```
    /// use tagcut_contract::Filter;
    /// use tagcut_diagnostics::Source;
    ///
    /// let key = |json| Filter::from_key(&Source::new("key", json));
    /// let filter = key(r#"{"excludedTags": ["internal"]}"#)?;
    /// assert_eq!(filter, Filter::new().exclude(["internal"]));
    /// assert!(key(r#"{"excludeTags": ["internal"]}"#).is_err());
    /// # Ok::<(), tagcut_diagnostics::Diagnostics>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Anything else is refused, since it might hide nothing: another or a repeated member, `null`,
    /// or an empty tag.
    pub fn from_key(key: &Source) -> Result<Self, Diagnostics> {
        let Key {
            included_tags,
            excluded_tags,
        } = parse(key)?;
        let filter = match included_tags {
            Some(tags) => Self::new().include(tags),
            None => Self::new(),
        };
        Ok(filter.exclude(excluded_tags))
    }
}

/// Reads a contract key, as [`Filter::from_key`] does.
impl std::str::FromStr for Filter {
    type Err = Diagnostics;

    fn from_str(key: &str) -> Result<Self, Diagnostics> {
        Self::from_key(&Source::new("key", key))
    }
}

fn parse(source: &Source) -> Result<Key, Diagnostics> {
    let json = source.text().trim_start_matches('\u{feff}');
    // Serde would also read a struct from an array.
    if !json.trim_start().starts_with('{') {
        return Err(invalid("it is not a JSON object").into());
    }
    let key: Key = serde_json::from_str(json).map_err(|error| unreadable(source, &error))?;
    let mut tags = key.included_tags.iter().flatten().chain(&key.excluded_tags);
    if tags.any(|tag| tag.trim().is_empty()) {
        return Err(invalid("a tag is empty").into());
    }
    Ok(key)
}

fn unreadable(source: &Source, error: &serde_json::Error) -> Diagnostic {
    let line = source.line_span(error.line() as u32).unwrap_or_default();
    let offset = line.range().start + error.column().saturating_sub(1);
    let offset = source.text().floor_char_boundary(offset) as u32;
    let message = error.to_string().replace("unknown field", "unknown member");
    // The diagnostic shows the place itself.
    let fault = match message.rsplit_once(" at line ") {
        Some((fault, _)) => fault,
        None => &message,
    };
    invalid(fault).at(source.location(Span::new(offset, offset)), "")
}

fn invalid(fault: &str) -> Diagnostic {
    let help = r#"a key looks like {"includedTags": ["public"], "excludedTags": ["internal"]}"#;
    Diagnostic::new(&codes::INVALID_KEY, format!("invalid key: {fault}")).with_help(help)
}
