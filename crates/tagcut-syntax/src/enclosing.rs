//! Maps places in a string's content back to the file that has the string.

use tagcut_diagnostics::{Location, Source, Span};

pub(crate) struct EnclosingString {
    source: Source,
    /// Sorted, and the first is from 0.
    shifts: Vec<Shift>,
}

/// From an offset in the content on, how much further on the same bytes are in the file.
struct Shift {
    from: u32,
    by: u32,
}

impl EnclosingString {
    /// `token` is the string with its quotes, which is at `start` in the source.
    pub(crate) fn new(source: Source, start: u32, token: &str) -> Self {
        let is_block = token.starts_with("\"\"\"");
        let mut by = start + if is_block { 3 } else { 1 };
        let mut shifts = vec![Shift { from: 0, by }];
        // The content of a block string is its text as it is written.
        if !is_block {
            for (bytes, character) in tagcut_lexer::escapes(token) {
                let decoded_length = character.map_or(bytes.len(), char::len_utf8);
                by += (bytes.len() - decoded_length) as u32;
                let from = start + bytes.end as u32 - by;
                shifts.push(Shift { from, by });
            }
        }
        Self { source, shifts }
    }

    pub(crate) fn location(&self, span: Span) -> Location {
        let in_file = Span::new(self.in_file(span.start()), self.in_file(span.end()));
        self.source.location(in_file)
    }

    fn in_file(&self, offset: u32) -> u32 {
        let next = self.shifts.partition_point(|shift| shift.from <= offset);
        offset.saturating_add(self.shifts[next - 1].by)
    }
}
