//! The text of a string or template, with the way back from each part of it to the file.

use std::ops::Range;

use tagcut_diagnostics::{Location, Source, Span};

use crate::Embedded;

/// It is valid as a field, as a value and as part of a name.
const STAND_IN: &str = "__typename";

pub(crate) struct Literal<'f> {
    file: &'f Source,
    text: String,
    /// Offsets in the text and in the file, from which the two run alike.
    anchors: Vec<(usize, usize)>,
    holes: Vec<Location>,
}

impl<'f> Literal<'f> {
    pub(crate) fn new(file: &'f Source) -> Self {
        Self {
            file,
            text: String::new(),
            anchors: Vec::new(),
            holes: Vec::new(),
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Adds a stretch of the file, whose escapes are those of JavaScript or JSON.
    pub(crate) fn push(&mut self, range: Range<usize>) {
        let mut rest = self.file.text().get(range.clone()).unwrap_or_default();
        loop {
            self.anchors.push((self.text.len(), range.end - rest.len()));
            let Some((plain, escape)) = rest.split_once('\\') else {
                return self.text.push_str(rest);
            };
            self.text.push_str(plain);
            let (character, after) = unescape(escape);
            self.text.extend(character);
            rest = after;
        }
    }

    /// Adds a `${…}`. Between definitions it is taken for a fragment, which is then found by its name.
    pub(crate) fn interpolate(&mut self, range: Range<usize>, stands_alone: bool) {
        self.anchors.push((self.text.len(), range.start));
        if !stands_alone && takes_a_definition(&self.text) {
            return self.text.push(' ');
        }
        self.text.push_str(STAND_IN);
        self.holes.push(self.location(range));
    }

    pub(crate) fn finish(self, range: Range<usize>, id: Option<String>) -> Embedded {
        let (location, file, anchors) = (self.location(range), self.file.clone(), self.anchors);
        let source = Source::derived(self.file.name(), self.text, move |_, span| {
            let in_file = |offset: u32| {
                let next = anchors.partition_point(|&(at, _)| at <= offset as usize);
                let (in_text, in_file) = *anchors.get(next.checked_sub(1)?)?;
                let limit = anchors.get(next).map_or(usize::MAX, |&(_, at)| at);
                Some(
                    file.text()
                        .floor_char_boundary((in_file + offset as usize - in_text).min(limit))
                        as u32,
                )
            };
            Some(file.location(Span::new(in_file(span.start())?, in_file(span.end())?)))
        });
        Embedded {
            source,
            location,
            holes: self.holes,
            id,
        }
    }

    fn location(&self, range: Range<usize>) -> Location {
        self.file
            .location(Span::new(range.start as u32, range.end as u32))
    }
}

/// Whether some GraphQL ends between two definitions, or in a comment there.
fn takes_a_definition(text: &str) -> bool {
    let (mut depth, mut is_between) = (0_usize, true);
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
        if !next.is_whitespace() && !matches!(next, '#' | ',' | '\u{feff}') {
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
    let end = inside
        .match_indices(quote)
        .find(|&(at, _)| !inside[..at].ends_with('\\'));
    end.map_or(text.len(), |(at, _)| at + 2 * quote.len())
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
        Some('x' | 'u') => {
            return code_point(text).map_or((Some('\\'), text), |(character, rest)| {
                (Some(character), rest)
            });
        }
        Some('\r') => {
            return (
                None,
                characters
                    .as_str()
                    .strip_prefix('\n')
                    .unwrap_or(characters.as_str()),
            );
        }
        Some('\n' | '\u{2028}' | '\u{2029}') | None => return (None, characters.as_str()),
        Some(other) => other,
    };
    (Some(character), characters.as_str())
}

/// `x41`, `u0041`, `u{1F600}`, or the two halves of a surrogate pair.
fn code_point(text: &str) -> Option<(char, &str)> {
    let (first, rest) = code_unit(text)?;
    let second = rest
        .strip_prefix('\\')
        .and_then(code_unit)
        .filter(|(low, _)| (0xDC00..0xE000).contains(low));
    let (number, rest) = match second.filter(|_| (0xD800..0xDC00).contains(&first)) {
        Some((low, rest)) => (0x10000 + ((first - 0xD800) << 10) + (low - 0xDC00), rest),
        None => (first, rest),
    };
    Some((
        char::from_u32(number).unwrap_or(char::REPLACEMENT_CHARACTER),
        rest,
    ))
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
    let mut lines = text
        .lines()
        .map(str::trim_start)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let Some(first) = lines.next() else {
        return false;
    };
    let word = first
        .split(|it: char| !it.is_ascii_alphabetic())
        .next()
        .unwrap_or_default();
    let has_keyword =
        matches!(word, "query" | "mutation" | "subscription" | "fragment") && text.contains('{');
    has_keyword || (first.starts_with('{') && !first[1..].trim_start().starts_with(['"', '}']))
}
