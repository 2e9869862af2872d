//! Tells an operation that nothing marks, in any language, by how it starts.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;
use tagcut_diagnostics::{Location, Source};

use crate::literal::location;

const KEYWORDS: [&str; 4] = ["query", "mutation", "subscription", "fragment"];

static FINDERS: LazyLock<[Finder<'static>; 4]> = LazyLock::new(|| KEYWORDS.map(Finder::new));

/// An operation or fragment that is not read as one.
pub struct Unchecked {
    /// Its keyword and name.
    pub location: Location,
    /// Empty if it has none.
    pub name: String,
}

/// The keyword and the name that a definition starts with.
struct Head {
    start: usize,
    name: Range<usize>,
}

/// Whether text in a superset of ASCII plainly holds an operation or a fragment.
pub fn holds_an_operation(text: &[u8]) -> bool {
    text.contains(&b'{') && heads(text).next().is_some()
}

/// The operations and fragments in a file of any language.
pub fn operations_in_text(file: &Source) -> Vec<Unchecked> {
    let mut heads: Vec<_> = heads(file.text().as_bytes()).collect();
    heads.sort_by_key(|head| head.start);
    heads.iter().map(|head| head.in_file(file)).collect()
}

impl Head {
    fn in_file(&self, file: &Source) -> Unchecked {
        Unchecked {
            location: location(file, self.start..self.name.end).original(),
            name: file.text()[self.name.clone()].to_owned(),
        }
    }
}

fn heads(text: &[u8]) -> impl Iterator<Item = Head> {
    let with_keywords = FINDERS
        .iter()
        .zip(KEYWORDS)
        .flat_map(move |(finder, keyword)| {
            let starts = finder.find_iter(text);
            let heads = starts.filter_map(move |start| head_at(text, start, keyword));
            heads.filter(|head| can_start_a_document(text, head))
        });
    let braces = memchr::memchr_iter(b'{', text);
    with_keywords.chain(braces.filter_map(|start| shorthand_at(text, start)))
}

/// A query without a keyword is plain only if it starts a string, and has a second level:
/// `"{ book { title` or `"{ book(id:`.
fn shorthand_at(text: &[u8], start: usize) -> Option<Head> {
    let mut before = text[..start].trim_ascii_end();
    let is_all_of_the_text = before.is_empty();
    let mut is_quoted = false;
    while let [rest @ .., b'"' | b'\'' | b'`'] = before {
        is_quoted = true;
        before = rest;
    }
    // Otherwise the quote closes a string, as in Swift's `if kind == "a" { run(with: b) }`.
    let opens = matches!(
        before.trim_ascii_end(),
        [.., b'=' | b'(' | b':' | b','] | [.., b'q', b'l']
    );
    let starts_a_string = is_all_of_the_text || (is_quoted && opens);
    if !starts_a_string {
        return None;
    }
    let mut cursor = Cursor::new(text, start + 1);
    cursor.name()?;
    let goes_on = if cursor.eat(b"(") {
        cursor.name().is_some() && cursor.eat(b":")
    } else {
        cursor.eat(b"{") && cursor.name().is_some() && !cursor.eat(b":")
    };
    let name = start + 1..start + 1;
    goes_on.then_some(Head { start, name })
}

/// Whether a head is at the start of a string or of a line.
fn can_start_a_document(text: &[u8], head: &Head) -> bool {
    let mut before = &text[..head.start];
    let mut starts_a_line = false;
    loop {
        match before {
            [rest @ .., b'\\', b'n' | b'r'] | [rest @ .., b'\n' | b'\r'] => {
                starts_a_line = true;
                before = rest;
            }
            [rest @ .., b'\\', b't'] | [rest @ .., b' ' | b'\t'] => before = rest,
            [] | [.., b'"' | b'\'' | b'`'] => return true,
            _ => break,
        }
    }
    // A bare `query {` is also a call with a block in Kotlin, Swift and Ruby.
    let is_bare = head.name.is_empty() && Cursor::new(text, head.name.end).eat(b"{");
    starts_a_line && !is_bare
}

/// `query Name {`, `query Name($`, `query Name @` or `fragment Name on Type {`
fn head_at(text: &[u8], start: usize, keyword: &str) -> Option<Head> {
    let end = start + keyword.len();
    if text.get(end).is_some_and(|&next| is_in_a_name(next)) {
        return None;
    }
    let mut cursor = Cursor::new(text, end);
    let name = cursor.name().unwrap_or(end..end);
    // Go declares a field as `query struct {`.
    if matches!(&text[name.clone()], b"struct" | b"interface") {
        return None;
    }
    if keyword == "fragment" {
        cursor.name().filter(|on| &text[on.clone()] == b"on")?;
        cursor.name()?;
    }
    let is_graphql = if cursor.eat(b"(") {
        // Dart and Kotlin put a backslash before the `$`.
        cursor.eat(b"\\");
        cursor.eat(b"$") && cursor.name().is_some() && cursor.eat(b":")
    } else if cursor.eat(b"@") {
        !name.is_empty() && cursor.name().is_some() && (cursor.eat(b"(") || cursor.eat(b"{"))
    } else {
        cursor.eat(b"{") && cursor.starts_a_selection()
    };
    is_graphql.then_some(Head { start, name })
}

struct Cursor<'t> {
    text: &'t [u8],
    offset: usize,
}

impl<'t> Cursor<'t> {
    fn new(text: &'t [u8], offset: usize) -> Self {
        Self { text, offset }
    }

    /// Passes over white space, escaped or not.
    fn skip_blanks(&mut self) {
        loop {
            match &self.text[self.offset..] {
                [b'\\', b'n' | b'r' | b't', ..] => self.offset += 2,
                [next, ..] if next.is_ascii_whitespace() => self.offset += 1,
                _ => return,
            }
        }
    }

    fn eat(&mut self, expected: &[u8]) -> bool {
        self.skip_blanks();
        let is_there = self.text[self.offset..].starts_with(expected);
        if is_there {
            self.offset += expected.len();
        }
        is_there
    }

    fn name(&mut self) -> Option<Range<usize>> {
        self.skip_blanks();
        let start = self.offset;
        let rest = self.text[start..].iter();
        self.offset += rest.take_while(|&&next| is_in_a_name(next)).count();
        (self.offset > start).then_some(start..self.offset)
    }

    /// A placeholder in a message, as in `query {name} failed`, has no space inside its braces.
    fn starts_a_selection(&mut self) -> bool {
        let start = self.offset;
        if self.eat(b"...") || self.eat(b"#") || self.eat(b"${") {
            return true;
        }
        let Some(name) = self.name() else {
            return false;
        };
        let is_a_placeholder = name.start == start
            && matches!(self.text.get(name.end), Some(b'}' | b'.' | b'!' | b'['));
        !is_a_placeholder
    }
}

fn is_in_a_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
