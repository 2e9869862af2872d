//! Turns byte offsets into an editor's positions, and back.

use tagcut::{Source, Span};

use crate::protocol::{Position, Range};

pub(crate) struct Lines {
    source: Source,
    /// `\n`, `\r\n` and `\r` each end a line.
    starts: Vec<usize>,
    /// With these, a position is found as fast in a schema that is all on one line.
    wide_characters: Vec<Wide>,
}

/// A character that has more bytes than units of UTF-16.
struct Wide {
    offset: u32,
    /// How many more bytes than units the text has, up to and with this character.
    surplus: u32,
}

impl Lines {
    /// For a text as the editor has sent it.
    pub(crate) fn new(source: Source) -> Self {
        let text = source.text();
        let mut starts = vec![0];
        let mut wide_characters = Vec::new();
        let mut surplus = 0;
        for (offset, character) in text.char_indices() {
            if character == '\n' || (character == '\r' && !text[offset..].starts_with("\r\n")) {
                starts.push(offset + 1);
            } else if !character.is_ascii() {
                surplus += (character.len_utf8() - character.len_utf16()) as u32;
                let offset = offset as u32;
                wide_characters.push(Wide { offset, surplus });
            }
        }
        Self {
            source,
            starts,
            wide_characters,
        }
    }

    /// An editor takes the byte-order mark off a file that it opens.
    pub(crate) fn of_saved(source: Source) -> Self {
        let mut lines = Self::new(source);
        if lines.source.text().starts_with('\u{feff}') {
            lines.starts[0] = '\u{feff}'.len_utf8();
        }
        lines
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let text = self.source.text();
        let offset = text.floor_char_boundary((offset as usize).max(self.starts[0]));
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position {
            line: line as u32,
            character: self.units_before(offset as u32)
                - self.units_before(self.starts[line] as u32),
        }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let count = self
            .wide_characters
            .partition_point(|it| it.offset < offset);
        offset
            - self.wide_characters[..count]
                .last()
                .map_or(0, |it| it.surplus)
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range {
            start: self.position(span.start()),
            end: self.position(span.end()),
        }
    }

    /// A position past the end of its line means that end, and one inside a character its start.
    pub(crate) fn offset(&self, position: Position) -> u32 {
        let text = self.source.text();
        let Some(&start) = self.starts.get(position.line as usize) else {
            return text.len() as u32;
        };
        let mut offset = start;
        let mut units = 0;
        for character in text[start..].chars() {
            units += character.len_utf16();
            if matches!(character, '\r' | '\n') || units > position.character as usize {
                break;
            }
            offset += character.len_utf8();
        }
        offset as u32
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }
}
