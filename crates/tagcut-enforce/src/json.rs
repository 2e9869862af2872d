//! Reads JSON without building it, so that every number and string can be passed on as it came.

use std::borrow::Cow;

use smallvec::SmallVec;
use wide::u8x16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Malformed,
    TooDeep,
}

pub(crate) type Read<T = ()> = Result<T, Fault>;

#[derive(Clone)]
pub(crate) struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// Whether the last thing read was `{` or `[`, after which no comma may come.
    has_just_opened: bool,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text: text.strip_prefix('\u{feff}').unwrap_or(text),
            at: 0,
            has_just_opened: false,
        }
    }

    /// The first byte of what comes next, or 0 at the end.
    #[inline]
    pub(crate) fn peek(&mut self) -> u8 {
        loop {
            match self.byte() {
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                other => return other,
            }
        }
    }

    pub(crate) fn finish(&mut self) -> Read {
        self.peek();
        if self.at == self.text.len() {
            Ok(())
        } else {
            Err(Fault::Malformed)
        }
    }

    /// Enters an object or a list.
    #[inline]
    pub(crate) fn open(&mut self, bracket: u8) -> Read {
        self.expect(bracket)?;
        self.has_just_opened = true;
        Ok(())
    }

    /// The key of an object's next member, whose value is to be read next. `None` leaves the object.
    #[inline]
    pub(crate) fn next_key(&mut self) -> Read<Option<Cow<'a, str>>> {
        if !self.next_member()? {
            return Ok(None);
        }
        self.key().map(Some)
    }

    /// Whether an object has another member, whose key is to be read next. If not, it leaves the
    /// object.
    #[inline]
    pub(crate) fn next_member(&mut self) -> Read<bool> {
        self.has_more(b'}')
    }

    pub(crate) fn key(&mut self) -> Read<Cow<'a, str>> {
        let key = self.decoded_string()?;
        self.expect(b':')?;
        Ok(key)
    }

    /// Reads a key without decoding it, if it is exactly `written`, with its quotes and its colon.
    #[inline]
    pub(crate) fn skip_key(&mut self, written: &str) -> bool {
        self.peek();
        if !self.text.as_bytes()[self.at..].starts_with(written.as_bytes()) {
            return false;
        }
        self.at += written.len();
        true
    }

    /// Whether a list has another item. If not, it leaves the list.
    #[inline]
    pub(crate) fn next_item(&mut self) -> Read<bool> {
        self.has_more(b']')
    }

    #[inline]
    pub(crate) fn decoded_string(&mut self) -> Read<Cow<'a, str>> {
        self.peek();
        let start = self.at;
        if self.skip_string()? {
            let decoded = serde_json::from_str(&self.text[start..self.at]);
            return decoded.map(Cow::Owned).map_err(|_| Fault::Malformed);
        }
        Ok(Cow::Borrowed(&self.text[start + 1..self.at - 1]))
    }

    /// The text of a whole value, which is checked.
    #[inline]
    pub(crate) fn value(&mut self) -> Read<&'a str> {
        self.value_within(usize::MAX)
    }

    #[inline]
    pub(crate) fn value_within(&mut self, most_depth: usize) -> Read<&'a str> {
        let first = self.peek();
        let start = self.at;
        if matches!(first, b'{' | b'[') {
            self.skip_nested(most_depth)?;
        } else {
            self.skip_scalar(first)?;
        }
        Ok(&self.text[start..self.at])
    }

    fn skip_nested(&mut self, most_depth: usize) -> Read {
        // The brackets that are still to close, since a value may be deeper than the call stack.
        let mut closers = SmallVec::<[u8; 32]>::new();
        loop {
            match self.peek() {
                opener @ (b'{' | b'[') if closers.len() < most_depth => {
                    closers.push(if opener == b'{' { b'}' } else { b']' });
                    self.open(opener)?;
                }
                b'{' | b'[' => return Err(Fault::TooDeep),
                first => self.skip_scalar(first)?,
            }
            loop {
                let Some(&closer) = closers.last() else {
                    return Ok(());
                };
                if !self.has_more(closer)? {
                    closers.pop();
                    continue;
                }
                if closer == b'}' {
                    self.peek();
                    self.skip_string()?;
                    self.expect(b':')?;
                }
                break;
            }
        }
    }

    #[inline]
    fn has_more(&mut self, closer: u8) -> Read<bool> {
        let is_first = std::mem::take(&mut self.has_just_opened);
        if self.peek() == closer {
            self.at += 1;
            return Ok(false);
        }
        if !is_first {
            self.expect(b',')?;
        }
        Ok(true)
    }

    #[inline]
    fn skip_scalar(&mut self, first: u8) -> Read {
        let word = match first {
            b'"' => return self.skip_string().map(drop),
            b'n' => "null",
            b't' => "true",
            b'f' => "false",
            _ => return self.skip_number(),
        };
        if !self.text.as_bytes()[self.at..].starts_with(word.as_bytes()) {
            return Err(Fault::Malformed);
        }
        self.at += word.len();
        Ok(())
    }

    fn skip_number(&mut self) -> Read {
        self.skip_one_of(b"-");
        if !self.skip_one_of(b"0") {
            self.skip_digits()?;
        }
        if self.skip_one_of(b".") {
            self.skip_digits()?;
        }
        if self.skip_one_of(b"eE") {
            self.skip_one_of(b"+-");
            self.skip_digits()?;
        }
        Ok(())
    }

    fn skip_digits(&mut self) -> Read {
        let start = self.at;
        while self.byte().is_ascii_digit() {
            self.at += 1;
        }
        if self.at > start {
            Ok(())
        } else {
            Err(Fault::Malformed)
        }
    }

    /// Returns whether it has an escape.
    #[inline(always)]
    fn skip_string(&mut self) -> Read<bool> {
        if !self.skip_one_of(b"\"") {
            return Err(Fault::Malformed);
        }
        let mut has_escape = false;
        loop {
            self.at += plain_length(&self.text.as_bytes()[self.at..]);
            if self.skip_one_of(b"\"") {
                return Ok(has_escape);
            }
            self.skip_escape()?;
            has_escape = true;
        }
    }

    #[cold]
    fn skip_escape(&mut self) -> Read {
        let length = match &self.text.as_bytes()[self.at..] {
            [
                b'\\',
                b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't',
                ..,
            ] => 2,
            [b'\\', b'u', rest @ ..]
                if rest
                    .get(..4)
                    .is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit)) =>
            {
                6
            }
            _ => return Err(Fault::Malformed),
        };
        self.at += length;
        Ok(())
    }

    #[inline]
    fn expect(&mut self, byte: u8) -> Read {
        if self.peek() != byte {
            return Err(Fault::Malformed);
        }
        self.at += 1;
        Ok(())
    }

    #[inline]
    fn skip_one_of(&mut self, bytes: &[u8]) -> bool {
        let is_there = bytes.contains(&self.byte());
        // Rust 1.95 miscompiles `self.at += usize::from(is_there)` here, in optimised builds only.
        if is_there {
            self.at += 1;
        }
        is_there
    }

    #[inline]
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }
}

/// The number of bytes before a quote, a backslash or a control character. It looks at 16 at once.
#[inline]
fn plain_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    while let Some(chunk) = bytes[length..].first_chunk() {
        let chunk = u8x16::from_array(*chunk);
        let equal_to = |byte| chunk.simd_eq(u8x16::splat(byte));
        let controls = chunk.simd_eq(chunk.min(u8x16::splat(b' ' - 1)));
        let stops = (controls | equal_to(b'"') | equal_to(b'\\')).to_bitmask();
        if stops != 0 {
            return length + stops.trailing_zeros() as usize;
        }
        length += 16;
    }
    let is_plain = |byte: &&u8| !matches!(byte, b'"' | b'\\' | ..b' ');
    length + bytes[length..].iter().take_while(is_plain).count()
}

/// The keys of a JSON object, each with the text of its value. `None` for anything else.
pub fn members(json: &str) -> Option<Vec<(Cow<'_, str>, &str)>> {
    let mut reader = Reader::new(json);
    let mut members = Vec::new();
    reader.open(b'{').ok()?;
    while let Some(key) = reader.next_key().ok()? {
        members.push((key, reader.value().ok()?));
    }
    reader.finish().ok()?;
    Some(members)
}

/// The text of each item of a JSON list. `None` for anything else.
pub fn items(json: &str) -> Option<Vec<&str>> {
    let mut reader = Reader::new(json);
    let mut items = Vec::new();
    reader.open(b'[').ok()?;
    while reader.next_item().ok()? {
        items.push(reader.value().ok()?);
    }
    reader.finish().ok()?;
    Some(items)
}

/// The value of a JSON string. `None` for anything else.
pub fn string(json: &str) -> Option<Cow<'_, str>> {
    Reader::new(json).decoded_string().ok()
}

/// A text as a JSON string.
pub fn quoted(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

/// Writes the key of a member, after a comma unless it is the first. A GraphQL name has no escapes.
#[inline]
pub(crate) fn push_key(out: &mut String, name: &str) {
    push_comma(out);
    out.push('"');
    out.push_str(name);
    out.push_str("\":");
}

/// Writes a comma, unless a list or object has just been opened.
#[inline]
pub(crate) fn push_comma(out: &mut String) {
    if !matches!(out.as_bytes().last(), Some(b'{' | b'[') | None) {
        out.push(',');
    }
}
