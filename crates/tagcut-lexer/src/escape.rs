//! Escape sequences in quoted strings.

/// Reads the escape sequence that `text` starts with: its character, unless it is invalid, and its length in bytes.
///
/// <https://spec.graphql.org/September2025/#sec-String-Value.Escape-Sequences>
pub(crate) fn read(text: &str) -> (Option<char>, usize) {
    let character = match text[1..].chars().next() {
        Some(literal @ ('"' | '\\' | '/')) => literal,
        Some('b') => '\u{8}',
        Some('f') => '\u{c}',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('u') if text[2..].starts_with('{') => return braced(text),
        Some('u') => return fixed_width(text),
        None | Some('\n' | '\r') => return (None, 1),
        Some(other) => return (None, 1 + other.len_utf8()),
    };
    (Some(character), 2)
}

/// `\u{1F600}`
fn braced(text: &str) -> (Option<char>, usize) {
    let end = 3 + text[3..].bytes().take_while(u8::is_ascii_hexdigit).count();
    if !text[end..].starts_with('}') {
        return (None, end);
    }
    (
        u32::from_str_radix(&text[3..end], 16)
            .ok()
            .and_then(char::from_u32),
        end + 1,
    )
}

/// `\u00E9`, or a surrogate pair such as `\uD83D\uDE00`.
fn fixed_width(text: &str) -> (Option<char>, usize) {
    let Some(first) = code_unit(text) else {
        return (
            None,
            2 + text[2..].bytes().take_while(u8::is_ascii_hexdigit).count(),
        );
    };
    let units = std::iter::once(first).chain(code_unit(&text[6..]));
    match char::decode_utf16(units).next() {
        Some(Ok(character)) => (Some(character), 6 * character.len_utf16()),
        _ => (None, 6),
    }
}

fn code_unit(text: &str) -> Option<u16> {
    let digits = text
        .strip_prefix("\\u")?
        .get(..4)
        .filter(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()))?;
    u16::from_str_radix(digits, 16).ok()
}
