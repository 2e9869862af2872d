//! Says what is wrong with a malformed token.

use tagcut_diagnostics::{Diagnostic, Source, Span};

use crate::{Token, TokenKind, codes, escapes};

impl Token {
    /// Explains a malformed token of `source`. Any other token gives `None`.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn diagnose(self, source: &Source) -> Option<Diagnostic> {
        match self.kind() {
            TokenKind::InvalidNumber => Some(invalid_number(source, self.span())),
            TokenKind::InvalidString => invalid_escape(source, self.span()),
            TokenKind::UnterminatedString => Some(unterminated_string(source, self.span())),
            TokenKind::Unknown => unexpected_character(source, self.span()),
            _ => None,
        }
    }
}

fn part(whole: Span, offset: usize, length: usize) -> Span {
    let start = whole.start() + offset as u32;
    Span::new(start, start + length as u32)
}

fn invalid_number(source: &Source, span: Span) -> Diagnostic {
    let digits = source.slice(span).trim_start_matches('-').as_bytes();
    let help = match digits {
        [b'0', b'0'..=b'9', ..] => "remove the leading zero",
        [.., b'.'] => "put a digit after the dot, or remove it",
        _ => "a number looks like `12`, `-0.5` or `6.02e23`, and a name cannot start with a digit",
    };
    Diagnostic::new(&codes::INVALID_NUMBER, "invalid number")
        .at(source.location(span), "")
        .with_help(help)
}

fn invalid_escape(source: &Source, span: Span) -> Option<Diagnostic> {
    let text = source.slice(span);
    let (bytes, _) = escapes(text).find(|(_, character)| character.is_none())?;
    let help = if text[bytes.start..].starts_with("\\u") {
        "write a Unicode scalar value as `\\u00E9` or `\\u{1F600}`; \
         half of a surrogate pair cannot stand alone"
    } else {
        "write `\\\\` for a backslash; \
         the other escapes are `\\\"`, `\\/`, `\\b`, `\\f`, `\\n`, `\\r`, `\\t` and `\\u`"
    };
    let escape = source.location(part(span, bytes.start, bytes.len()));
    let diagnostic = Diagnostic::new(&codes::INVALID_ESCAPE, "invalid escape sequence");
    Some(diagnostic.at(escape, "").with_help(help))
}

fn unterminated_string(source: &Source, span: Span) -> Diagnostic {
    let (quote, help) = if source.slice(span).starts_with("\"\"\"") {
        (3, "close it with `\"\"\"`")
    } else {
        (
            1,
            "close it with `\"` on the same line, or use `\"\"\"` for several lines",
        )
    };
    Diagnostic::new(&codes::UNTERMINATED_STRING, "this string is never closed")
        .at(source.location(part(span, 0, quote)), "opened here")
        .with_help(help)
}

fn unexpected_character(source: &Source, span: Span) -> Option<Diagnostic> {
    let character = source.slice(span).chars().next()?;
    let shown = match character {
        _ if character.is_ascii_graphic() => format!("`{character}`"),
        _ if character.is_alphanumeric() => format!("`{character}` (U+{:04X})", character as u32),
        _ => format!("U+{:04X}", character as u32),
    };
    let help = match character {
        '\'' | '`' | '\u{2018}'..='\u{201F}' => "strings take straight double quotes: `\"`",
        '<' | '>' if span.range().len() >= 7 => "this is the marker of a merge conflict",
        '/' => "comments start with `#`",
        ';' => "nothing needs to end a field or a definition",
        '?' => "a type is nullable unless it ends in `!`",
        '.' => "a spread has three dots, and a number needs a digit before its dot",
        _ if character.is_whitespace() => "replace it with a plain space",
        _ if character.is_alphanumeric() || character == '-' => {
            "names are made of ASCII letters, digits and `_`"
        }
        _ => "remove it, or put it in a string or a comment",
    };
    let message = format!("unexpected character {shown}");
    let place = source.location(part(span, 0, character.len_utf8()));
    let diagnostic = Diagnostic::new(&codes::UNEXPECTED_CHARACTER, message);
    Some(diagnostic.at(place, "").with_help(help))
}
