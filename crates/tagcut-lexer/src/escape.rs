//! Escape sequences in quoted strings.

pub(crate) struct Escape {
    /// `None` if the sequence is invalid.
    pub character: Option<char>,
    /// In bytes, with the backslash.
    pub length: usize,
}

impl Escape {
    fn valid(character: char, length: usize) -> Self {
        Self {
            character: Some(character),
            length,
        }
    }

    fn invalid(length: usize) -> Self {
        Self {
            character: None,
            length,
        }
    }
}

/// Reads the escape sequence that `text` starts with.
///
/// <https://spec.graphql.org/September2025/#sec-String-Value.Escape-Sequences>
pub(crate) fn read(text: &str) -> Escape {
    let character = match text[1..].chars().next() {
        Some(literal @ ('"' | '\\' | '/')) => literal,
        Some('b') => '\u{8}',
        Some('f') => '\u{c}',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('u') if text[2..].starts_with('{') => return braced(text),
        Some('u') => return fixed_width(text),
        // The line break is left to end the string.
        None | Some('\n' | '\r') => return Escape::invalid(1),
        Some(other) => return Escape::invalid(1 + other.len_utf8()),
    };
    Escape::valid(character, 2)
}

/// `\u{1F600}`
fn braced(text: &str) -> Escape {
    let end = 3 + count_hex_digits(&text[3..]);
    if !text[end..].starts_with('}') {
        return Escape::invalid(end);
    }
    let number = u32::from_str_radix(&text[3..end], 16).ok();
    Escape {
        character: number.and_then(char::from_u32),
        length: end + 1,
    }
}

/// `\u00E9`, or a surrogate pair such as `\uD83D\uDE00`.
fn fixed_width(text: &str) -> Escape {
    let Some(first) = code_unit(text) else {
        return Escape::invalid(2 + count_hex_digits(&text[2..]));
    };
    let units = std::iter::once(first).chain(code_unit(&text[6..]));
    match char::decode_utf16(units).next() {
        Some(Ok(character)) => Escape::valid(character, 6 * character.len_utf16()),
        _ => Escape::invalid(6),
    }
}

fn code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4)?;
    // `from_str_radix` would take a leading `+` too.
    if count_hex_digits(digits) < 4 {
        return None;
    }
    u16::from_str_radix(digits, 16).ok()
}

fn count_hex_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_hexdigit).count()
}
