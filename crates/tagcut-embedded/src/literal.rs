//! The text of a string or template, with the way back from each part of it to its file.

use std::ops::Range;

use tagcut_diagnostics::{Location, Source, Span};

use crate::extraction::Embedded;

/// It is valid as a field, as a value and as part of a name.
const STAND_IN: &str = "__typename";

#[derive(Default)]
pub(crate) struct Literal {
    text: String,
    pieces: Vec<Piece>,
    holes: Vec<Location>,
}

/// A stretch of the text that runs like a stretch of a file, but for an escape at its end.
struct Piece {
    in_text: Range<usize>,
    in_file: Location,
}

impl Literal {
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Adds a stretch of a file, whose escapes are those of JavaScript or JSON.
    pub(crate) fn push(&mut self, file: &Source, range: Range<usize>) {
        let mut rest = file.text().get(range.clone()).unwrap_or_default();
        while let Some((plain, escape)) = rest.split_once('\\') {
            let start = self.text.len();
            let (character, after) = unescape(escape);
            self.text.push_str(plain);
            self.text.extend(character);
            let in_file = range.end - rest.len()..range.end - after.len();
            self.close_piece(start, location(file, in_file));
            rest = after;
        }
        self.push_verbatim(file, range.end - rest.len()..range.end);
    }

    pub(crate) fn push_verbatim(&mut self, file: &Source, range: Range<usize>) {
        let start = self.text.len();
        self.text
            .push_str(file.text().get(range.clone()).unwrap_or_default());
        self.close_piece(start, location(file, range));
    }

    /// Adds a `${…}` that stands for definitions, which are checked where they are written.
    pub(crate) fn push_blank(&mut self, interpolation: Location) {
        let start = self.text.len();
        self.text.push(' ');
        self.close_piece(start, interpolation);
    }

    /// Adds a `${…}` whose text is not known.
    pub(crate) fn push_hole(&mut self, interpolation: Location) {
        let start = self.text.len();
        self.text.push_str(STAND_IN);
        self.close_piece(start, interpolation.clone());
        self.holes.push(interpolation);
    }

    pub(crate) fn finish(self, location: Location, id: Option<String>) -> Embedded {
        let pieces = self.pieces;
        let origin = move |_: &str, span| original(&pieces, span);
        Embedded {
            source: Source::derived(location.source().name(), self.text, origin),
            location,
            holes: self.holes,
            id,
        }
    }

    fn close_piece(&mut self, start: usize, in_file: Location) {
        let in_text = start..self.text.len();
        self.pieces.push(Piece { in_text, in_file });
    }
}

impl Piece {
    fn offset_in_file(&self, in_text: usize) -> u32 {
        let whole = self.in_file.span().range();
        if in_text >= self.in_text.end {
            return whole.end as u32;
        }
        // A stand-in may be longer than the interpolation that it stands for.
        let offset = whole.end.min(whole.start + in_text - self.in_text.start);
        self.in_file.source().text().floor_char_boundary(offset) as u32
    }
}

pub(crate) fn location(file: &Source, range: Range<usize>) -> Location {
    file.location(Span::new(range.start as u32, range.end as u32))
}

fn original(pieces: &[Piece], span: Span) -> Option<Location> {
    let piece_at = |offset: usize| {
        let after = pieces.partition_point(|piece| piece.in_text.start <= offset);
        pieces.get(after.checked_sub(1)?)
    };
    let range = span.range();
    let first = piece_at(range.start)?;
    let last = piece_at(range.end.saturating_sub(1).max(range.start))?;
    let file = first.in_file.source();
    let start = first.offset_in_file(range.start);
    let mut end = last.offset_in_file(range.end);
    // The span runs into a constant that is written elsewhere.
    if last.in_file.source() != file || end < start {
        end = first.in_file.span().end();
    }
    Some(file.location(Span::new(start, end)))
}

/// Whether some GraphQL ends between two definitions, or in a comment there.
pub(crate) fn takes_a_definition(text: &str) -> bool {
    let mut depth = 0_usize;
    let mut is_between = true;
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let length = match next {
            '#' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '"' => string_length(rest),
            _ => next.len_utf8(),
        };
        match next {
            '{' | '(' => depth += 1,
            '}' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_trivia = next.is_whitespace() || matches!(next, '#' | ',' | '\u{feff}');
        if !is_trivia {
            is_between = next == '}' && depth == 0;
        }
        rest = &rest[length..];
    }
    is_between
}

fn string_length(text: &str) -> usize {
    let quote = if text.starts_with("\"\"\"") {
        "\"\"\""
    } else {
        "\""
    };
    let inside = &text[quote.len()..];
    for (at, _) in inside.match_indices(quote) {
        let is_escaped = inside[..at].ends_with('\\');
        if !is_escaped {
            return at + 2 * quote.len();
        }
    }
    text.len()
}

/// What follows a backslash: the character that it gives, if any, and the text after it.
fn unescape(text: &str) -> (Option<char>, &str) {
    let mut characters = text.chars();
    let character = match characters.next() {
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('b') => '\u{8}',
        Some('f') => '\u{c}',
        Some('v') => '\u{b}',
        Some('0') => '\0',
        Some('x' | 'u') => match code_point(text) {
            Some((character, rest)) => return (Some(character), rest),
            None => return (Some('\\'), text),
        },
        // A backslash before a line break joins the two lines.
        Some('\r') => {
            let rest = characters.as_str();
            return (None, rest.strip_prefix('\n').unwrap_or(rest));
        }
        Some('\n' | '\u{2028}' | '\u{2029}') | None => return (None, characters.as_str()),
        Some(other) => other,
    };
    (Some(character), characters.as_str())
}

/// `x41`, `u0041`, `u{1F600}`, or the two halves of a surrogate pair.
fn code_point(text: &str) -> Option<(char, &str)> {
    const HIGH_SURROGATES: Range<u32> = 0xD800..0xDC00;
    const LOW_SURROGATES: Range<u32> = 0xDC00..0xE000;
    let (mut number, mut rest) = code_unit(text)?;
    if HIGH_SURROGATES.contains(&number)
        && let Some((low, after_pair)) = rest.strip_prefix('\\').and_then(code_unit)
        && LOW_SURROGATES.contains(&low)
    {
        number = 0x10000 + ((number - HIGH_SURROGATES.start) << 10) + (low - LOW_SURROGATES.start);
        rest = after_pair;
    }
    let character = char::from_u32(number).unwrap_or(char::REPLACEMENT_CHARACTER);
    Some((character, rest))
}

fn code_unit(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = match (text.strip_prefix("u{"), text.strip_prefix('u')) {
        (Some(braced), _) => braced.split_once('}')?,
        (_, Some(four)) => four.split_at_checked(4)?,
        _ => text.strip_prefix('x')?.split_at_checked(2)?,
    };
    Some((u32::from_str_radix(digits, 16).ok()?, rest))
}

/// Whether text starts as a document does, rather than as a URL or a name.
pub(crate) fn looks_like_graphql(text: &str) -> bool {
    let Some(first) = first_significant_line(text) else {
        return false;
    };
    if let Some(inside) = first.strip_prefix('{') {
        let is_json = inside.trim_start().starts_with(['"', '}']);
        return !is_json;
    }
    let mut words = first.split(|character: char| !character.is_ascii_alphabetic());
    let has_keyword = matches!(
        words.next(),
        Some("query" | "mutation" | "subscription" | "fragment")
    );
    has_keyword && text.contains('{')
}

/// The first line that is neither blank nor a comment, without its indentation.
pub(crate) fn first_significant_line(text: &str) -> Option<&str> {
    let mut lines = text.lines().map(str::trim_start);
    lines.find(|line| !line.is_empty() && !line.starts_with('#'))
}
