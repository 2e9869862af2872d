use std::fmt;

/// A line and a column, both counted from 1. Columns count Unicode scalar values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    line: u32,
    column: u32,
}

impl Position {
    pub(crate) fn new(line: u32, column: u32) -> Self {
        Self { line, column }
    }

    /// The line. `\n`, `\r\n` and `\r` each end one.
    pub fn line(self) -> u32 {
        self.line
    }

    /// The column. A leading byte-order mark takes none.
    pub fn column(self) -> u32 {
        self.column
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
