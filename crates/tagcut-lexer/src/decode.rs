//! The values of string tokens.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr2, memchr3};

use crate::escape;

const BLOCK_QUOTE: &str = "\"\"\"";

/// The value of a string or block string, given its text with the quotes. Most values are borrowed.
///
/// An invalid escape sequence is kept as it is written.
///
/// ```
/// assert_eq!(tagcut_lexer::decode_string(r#""caf\u{E9}""#), "café");
/// assert_eq!(tagcut_lexer::decode_string("\"\"\"\n  one\n    two\n  \"\"\""), "one\n  two");
/// ```
pub fn decode_string(token: &str) -> Cow<'_, str> {
    match token.strip_prefix(BLOCK_QUOTE) {
        Some(rest) => block(rest.strip_suffix(BLOCK_QUOTE).unwrap_or(rest)),
        None => {
            let rest = token.strip_prefix('"').unwrap_or(token);
            quoted(rest.strip_suffix('"').unwrap_or(rest))
        }
    }
}

/// The escape sequences in the text of a quoted string: the bytes of each, and its character unless
/// it is invalid.
///
/// ```
/// let escapes: Vec<_> = tagcut_lexer::escapes(r#""a\tb\x""#).collect();
/// assert_eq!(escapes, [(2..4, Some('\t')), (5..7, None)]);
/// ```
#[doc(hidden)]
#[cfg_attr(doc, deprecated = "for the other tagcut crates")]
pub fn escapes(text: &str) -> impl Iterator<Item = (Range<usize>, Option<char>)> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + memchr(b'\\', &text.as_bytes()[from..])?;
        let escape = escape::read(&text[start..]);
        from = start + escape.length;
        Some((start..from, escape.character))
    })
}

fn quoted(raw: &str) -> Cow<'_, str> {
    let mut value = String::new();
    let mut copied = 0;
    for (bytes, character) in escapes(raw) {
        // An invalid escape is copied with the text around it.
        let Some(character) = character else {
            continue;
        };
        value.push_str(&raw[copied..bytes.start]);
        value.push(character);
        copied = bytes.end;
    }
    if copied == 0 {
        Cow::Borrowed(raw)
    } else {
        Cow::Owned(value + &raw[copied..])
    }
}

/// <https://spec.graphql.org/September2025/#BlockStringValue()>
fn block(raw: &str) -> Cow<'_, str> {
    let bytes = raw.as_bytes();
    let Some(first) = bytes.iter().position(|&byte| !is_blank(byte)) else {
        return Cow::Borrowed("");
    };
    let last = bytes
        .iter()
        .rposition(|&byte| !is_blank(byte))
        .unwrap_or(first);
    // Blank lines go at both ends, but a line with text keeps the spaces around it.
    let start = bytes[..first]
        .iter()
        .rposition(|&byte| is_line_break(byte))
        .map_or(0, |at| at + 1);
    let end = bytes[last..]
        .iter()
        .position(|&byte| is_line_break(byte))
        .map_or(raw.len(), |at| last + at);
    let on_opening_line = start == 0;
    if memchr3(b'\n', b'\r', b'\\', &bytes[first..end]).is_none() {
        // One line without an escape is a slice of the text. Only the opening line stays indented.
        let start = if on_opening_line { 0 } else { first };
        return Cow::Borrowed(&raw[start..end]);
    }
    Cow::Owned(dedent(&raw[start..end], on_opening_line))
}

/// The line of the opening quotes neither counts towards the common indentation nor loses it.
fn dedent(text: &str, on_opening_line: bool) -> String {
    let exempt = usize::from(on_opening_line);
    let common = lines(text)
        .skip(exempt)
        .filter_map(indentation)
        .min()
        .unwrap_or(0);
    let mut value = String::with_capacity(text.len());
    for (number, line) in lines(text).enumerate() {
        if number > 0 {
            value.push('\n');
        }
        value.push_str(if number < exempt {
            line
        } else {
            line.get(common..).unwrap_or_default()
        });
    }
    if value.contains('\\') {
        value.replace("\\\"\"\"", BLOCK_QUOTE)
    } else {
        value
    }
}

/// `None` for a blank line.
fn indentation(line: &str) -> Option<usize> {
    line.bytes().position(|byte| !is_blank(byte))
}

/// Unlike [`str::lines`], this ends a line at a lone `\r` too.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut remaining = Some(text);
    std::iter::from_fn(move || {
        let rest = remaining.take()?;
        let Some(at) = memchr2(b'\n', b'\r', rest.as_bytes()) else {
            return Some(rest);
        };
        let break_length = if rest[at..].starts_with("\r\n") { 2 } else { 1 };
        remaining = Some(&rest[at + break_length..]);
        Some(&rest[..at])
    })
}

fn is_line_break(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t' || is_line_break(byte)
}
