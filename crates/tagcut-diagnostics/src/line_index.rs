//! Maps byte offsets to lines and columns.
//!
//! The index keeps running totals per block of text rather than the start of every line. It is
//! built at memory speed, and a look-up reads one block however long the line is.

use crate::{Position, Span};

const BLOCK: usize = 512;

#[derive(Clone, Copy, Default)]
struct Totals {
    line_breaks: u32,
    characters: u32,
}

pub(crate) struct LineIndex {
    before_block: Vec<Totals>,
}

impl LineIndex {
    pub(crate) fn new(text: &str) -> Self {
        let mut before_block = Vec::with_capacity(text.len() / BLOCK + 1);
        let mut totals = Totals::default();
        for start in (0..=text.len()).step_by(BLOCK) {
            before_block.push(totals);
            let end = text.len().min(start + BLOCK);
            totals = advance(totals, text.as_bytes(), start, end);
        }
        Self { before_block }
    }

    pub(crate) fn position(&self, text: &str, offset: usize) -> Position {
        let here = self.totals_before(text, offset.min(text.len()));
        let line_start = self.start_after(text, here.line_breaks).unwrap_or_default();
        let before_line = self.totals_before(text, line_start);
        let column = here.characters.saturating_sub(before_line.characters);
        Position::new(here.line_breaks.saturating_add(1), column.saturating_add(1))
    }

    pub(crate) fn line_span(&self, text: &str, line: u32) -> Option<Span> {
        let start = self.start_after(text, line.checked_sub(1)?)?;
        let next = self.start_after(text, line).unwrap_or(text.len());
        let length = text[start..next].trim_end_matches(['\r', '\n']).len();
        Some(Span::new(start as u32, (start + length) as u32))
    }

    fn totals_before(&self, text: &str, offset: usize) -> Totals {
        let block = offset / BLOCK;
        advance(
            self.before_block[block],
            text.as_bytes(),
            block * BLOCK,
            offset,
        )
    }

    /// Where the line that follows this many line breaks starts.
    fn start_after(&self, text: &str, line_breaks: u32) -> Option<usize> {
        if line_breaks == 0 {
            // A byte-order mark is no part of the first line.
            let first_line = text.strip_prefix('\u{feff}').unwrap_or(text);
            return Some(text.len() - first_line.len());
        }
        let block = self
            .before_block
            .partition_point(|totals| totals.line_breaks < line_breaks)
            - 1;
        let block_start = block * BLOCK;
        let bytes = text.as_bytes();
        let mut remaining = line_breaks - self.before_block[block].line_breaks;
        for found in memchr::memchr2_iter(b'\n', b'\r', &bytes[block_start..]) {
            let at = block_start + found;
            if ends_line(bytes, at) {
                remaining -= 1;
                if remaining == 0 {
                    return Some(at + 1);
                }
            }
        }
        None
    }
}

/// `\r\n` is one line break, which is counted at its `\n`.
fn ends_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}

/// Adds at most one block to `totals`.
fn advance(totals: Totals, bytes: &[u8], start: usize, end: usize) -> Totals {
    let part = &bytes[start..end];
    let mut line_breaks = memchr::memchr_iter(b'\n', part).count();
    let mut characters = part.len();
    if !part.is_ascii() {
        // In UTF-8, the bytes `10xxxxxx` continue a character and all others start one.
        characters = part.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
    }
    if memchr::memchr(b'\r', part).is_some() {
        line_breaks = (start..end).filter(|&at| ends_line(bytes, at)).count();
    }
    Totals {
        line_breaks: totals.line_breaks.saturating_add(line_breaks as u32),
        characters: totals.characters.saturating_add(characters as u32),
    }
}

#[cfg(test)]
mod tests {
    use crate::Source;

    #[test]
    fn positions_agree_with_counting_from_the_start() {
        let text = format!(
            "a\r\nbé\rc\n\n{}\r\n{}x",
            "é".repeat(300),
            "y\r\n".repeat(200)
        );
        let source = Source::new("test", text.as_str());
        let mut line = 1;
        let mut column = 1;
        for (offset, character) in text.char_indices() {
            let position = source.position(offset as u32);
            assert_eq!(
                (position.line(), position.column()),
                (line, column),
                "at byte {offset}"
            );
            let ends_line =
                character == '\n' || (character == '\r' && !text[offset..].starts_with("\r\n"));
            if ends_line {
                line += 1;
                column = 1;
            } else {
                column += 1;
            }
        }
    }

    #[test]
    fn lines_leave_out_terminators_and_the_byte_order_mark() {
        let source = Source::new("test", "\u{feff}a\r\n\rb\n");
        let lines: Vec<_> = (1..)
            .map_while(|line| source.line_span(line))
            .map(|span| source.slice(span))
            .collect();
        assert_eq!(lines, ["a", "", "b", ""]);
        assert_eq!(source.position(3).column(), 1);
    }
}
