//! Turns byte offsets into an editor's positions, and back.

use tagcut::{Source, Span};

use crate::protocol::{Position, Range};

pub(crate) struct Lines {
    source: Source,
    /// `\n`, `\r\n` and `\r` each end a line.
    starts: Vec<usize>,
}

impl Lines {
    /// For a text as the editor has sent it.
    pub(crate) fn new(source: Source) -> Self {
        let bytes = source.text().as_bytes();
        let mut starts = vec![0];
        for (offset, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n')) {
                starts.push(offset + 1);
            }
        }
        Self { source, starts }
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
        let before = &text[self.starts[line]..offset];
        let units = if before.is_ascii() {
            before.len()
        } else {
            before.encode_utf16().count()
        };
        Position {
            line: line as u32,
            character: units as u32,
        }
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
