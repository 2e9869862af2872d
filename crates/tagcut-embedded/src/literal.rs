//! The text of a string or template, with the way back from each part of it to the file.

use std::ops::Range;

use tagcut_diagnostics::{Location, Source, Span};

use crate::extraction::Embedded;

/// It is valid as a field, as a value and as part of a name.
const STAND_IN: &str = "__typename";

pub(crate) struct Literal<'f> {
    file: &'f Source,
    text: String,
    anchors: Vec<Anchor>,
    holes: Vec<Location>,
}

/// Offsets in the text and in the file, from which the two run alike.
struct Anchor {
    in_text: usize,
    in_file: usize,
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
            self.anchor_at(range.end - rest.len());
            let Some((plain, escape)) = rest.split_once('\\') else {
                self.text.push_str(rest);
                return;
            };
            self.text.push_str(plain);
            let (character, after) = unescape(escape);
            self.text.extend(character);
            rest = after;
        }
    }

    /// Adds a `${…}`. Between definitions it is taken for a fragment, which is then found by its
    /// name.
    pub(crate) fn interpolate(&mut self, range: Range<usize>, stands_alone: bool) {
        self.anchor_at(range.start);
        if !stands_alone && takes_a_definition(&self.text) {
            self.text.push(' ');
            return;
        }
        self.text.push_str(STAND_IN);
        self.holes.push(self.location(range));
    }

    pub(crate) fn finish(self, range: Range<usize>, id: Option<String>) -> Embedded {
        let location = self.location(range);
        let file = self.file.clone();
        let anchors = self.anchors;
        let source = Source::derived(self.file.name(), self.text, move |_, span| {
            let start = offset_in_file(&file, &anchors, span.start())?;
            let end = offset_in_file(&file, &anchors, span.end())?;
            Some(file.location(Span::new(start, end)))
        });
        Embedded {
            source,
            location,
            holes: self.holes,
            id,
        }
    }

    fn anchor_at(&mut self, in_file: usize) {
        self.anchors.push(Anchor {
            in_text: self.text.len(),
            in_file,
        });
    }

    fn location(&self, range: Range<usize>) -> Location {
        self.file
            .location(Span::new(range.start as u32, range.end as u32))
    }
}

fn offset_in_file(file: &Source, anchors: &[Anchor], in_text: u32) -> Option<u32> {
    let in_text = in_text as usize;
    let next = anchors.partition_point(|anchor| anchor.in_text <= in_text);
    let anchor = anchors.get(next.checked_sub(1)?)?;
    let mut in_file = anchor.in_file + in_text - anchor.in_text;
    // A stand-in may be longer than the interpolation that it stands for.
    if let Some(next) = anchors.get(next) {
        in_file = in_file.min(next.in_file);
    }
    Some(file.text().floor_char_boundary(in_file) as u32)
}

/// Whether some GraphQL ends between two definitions, or in a comment there.
fn takes_a_definition(text: &str) -> bool {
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
