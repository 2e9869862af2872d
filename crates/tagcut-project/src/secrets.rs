//! Diagnostics quote the lines of a config, so its headers' values are blanked first.

use std::ops::Range;

use tagcut::Source;

/// The source with stars in these ranges. Every offset stays as it was.
pub(crate) fn blanked(source: &Source, secrets: &[Range<usize>]) -> Source {
    if secrets.is_empty() {
        return source.clone();
    }
    let mut bytes = source.text().as_bytes().to_vec();
    for secret in secrets {
        for byte in bytes.get_mut(secret.clone()).unwrap_or_default() {
            if !byte.is_ascii_whitespace() {
                *byte = b'*';
            }
        }
    }
    Source::new(source.name(), String::from_utf8_lossy(&bytes))
}

/// For a config that does not parse, where any value after the word `headers` may be a secret.
pub(crate) fn blanked_after_headers(source: &Source) -> Source {
    let text = source.text();
    let Some(mut start) = text.find("headers") else {
        return source.clone();
    };
    let mut values = Vec::new();
    for line in text[start..].split_inclusive(['\n', '\r']) {
        let is_table = line.starts_with('[');
        match line.find([':', '=']) {
            Some(separator) => values.push(start + separator + 1..start + line.len()),
            None if !is_table => values.push(start..start + line.len()),
            None => {}
        }
        start += line.len();
    }
    blanked(source, &values)
}
