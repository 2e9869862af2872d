//! Maps places in a string's content back to the file that has the string.

use tagcut_diagnostics::{Location, Source, Span};

use crate::ast::StringValue;

pub(crate) struct EnclosingString {
    source: Source,
    /// From an offset in the content on, how much further on the same bytes are in the file. Sorted, and starts at 0.
    shifts: Vec<(u32, u32)>,
}

impl EnclosingString {
    pub(crate) fn new(string: StringValue<'_>) -> Self {
        let start = string.span().start();
        let mut shift = start + if string.is_block() { 3 } else { 1 };
        let mut shifts = vec![(0, shift)];
        for (bytes, character) in
            tagcut_lexer::escapes(if string.is_block() { "" } else { string.text() })
        {
            shift += (bytes.len() - character.map_or(bytes.len(), char::len_utf8)) as u32;
            shifts.push((start + bytes.end as u32 - shift, shift));
        }
        Self {
            source: string.location().source().clone(),
            shifts,
        }
    }

    pub(crate) fn location(&self, span: Span) -> Location {
        let in_file = |offset: u32| {
            let (_, shift) =
                self.shifts[self.shifts.partition_point(|&(from, _)| from <= offset) - 1];
            offset.saturating_add(shift)
        };
        self.source
            .location(Span::new(in_file(span.start()), in_file(span.end())))
    }
}
