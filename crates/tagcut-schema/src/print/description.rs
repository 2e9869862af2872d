//! Prints descriptions as block strings, unless a block would change the value.

use tagcut_syntax::Quoted;
use tagcut_syntax::ast::StringValue;

use super::Printer;

const QUOTES: &str = "\"\"\"";

/// A longer line gets its quotes on lines of their own, as graphql-js prints it.
const LONGEST_INLINE: usize = 70;

impl Printer<'_> {
    #[inline]
    pub(super) fn description(&mut self, description: Option<StringValue<'_>>, depth: usize) {
        let Some(description) = description else {
            return;
        };
        self.indent(depth);
        if is_written_as_printed(description.text(), depth) {
            self.out.push_str(description.text());
            return self.out.push('\n');
        }
        let value = description.value();
        if is_plain_line(&value) {
            self.plain_line(&value, depth);
        } else if survives_a_block(&value) {
            self.block(&value.replace(QUOTES, "\\\"\"\""), depth);
        } else {
            self.write(Quoted(&value));
        }
        self.out.push('\n');
    }

    #[inline]
    fn plain_line(&mut self, line: &str, depth: usize) {
        self.out.push_str(QUOTES);
        if line.len() <= LONGEST_INLINE {
            self.out.push_str(line);
        } else {
            self.new_line(depth);
            self.out.push_str(line);
            self.new_line(depth);
        }
        self.out.push_str(QUOTES);
    }

    fn block(&mut self, text: &str, depth: usize) {
        self.out.push_str(QUOTES);
        for line in text.split('\n') {
            self.new_line(if line.is_empty() { 0 } else { depth });
            self.out.push_str(line);
        }
        self.new_line(depth);
        self.out.push_str(QUOTES);
    }

    #[inline]
    fn new_line(&mut self, depth: usize) {
        self.out.push('\n');
        self.indent(depth);
    }
}

/// Most schemas come from a printer with the same conventions, and then a description needs no
/// decoding.
#[inline]
fn is_written_as_printed(written: &str, depth: usize) -> bool {
    let Some(inside) = between(written, QUOTES) else {
        return false;
    };
    if inside.len() <= LONGEST_INLINE {
        return is_plain_line(inside);
    }
    let line = match depth {
        0 => between(inside, "\n"),
        1 => between(inside, "\n  "),
        _ => between(inside, "\n    "),
    };
    line.is_some_and(|line| line.len() > LONGEST_INLINE && is_plain_line(line))
}

/// What a text has inside, if it starts and ends with `delimiter`.
#[inline]
fn between<'t>(text: &'t str, delimiter: &str) -> Option<&'t str> {
    text.strip_prefix(delimiter)?.strip_suffix(delimiter)
}

/// One line that can be copied between quotes as it is.
#[inline]
fn is_plain_line(value: &str) -> bool {
    let bytes = value.as_bytes();
    // The last chunk overlaps the one before.
    let has_special = match bytes.last_chunk() {
        Some(last) => has_special(last) || bytes.as_chunks().0.iter().any(has_special),
        None => value.bytes().any(is_special),
    };
    !has_special && !value.is_empty() && !value.starts_with(' ')
}

#[inline]
fn has_special(chunk: &[u8; 16]) -> bool {
    // Without an early exit, the loop becomes vector instructions.
    let mut found = 0;
    for &byte in chunk {
        found |= u8::from(is_special(byte));
    }
    found != 0
}

#[inline]
fn is_special(byte: u8) -> bool {
    (byte < b' ') | (byte == b'"') | (byte == b'\\')
}

/// A block loses blank lines at its ends and the indentation common to its lines, and cannot escape
/// controls.
fn survives_a_block(value: &str) -> bool {
    let is_blank = |line: &str| line.trim_start_matches([' ', '\t']).is_empty();
    let is_flush = |line: &str| !line.is_empty() && !line.starts_with([' ', '\t']);
    let mut lines = value.split('\n');
    let has_blank_end =
        lines.clone().next().is_none_or(is_blank) || lines.clone().next_back().is_none_or(is_blank);
    let is_control = |byte: u8| byte < b' ' && byte != b'\n' && byte != b'\t';
    !has_blank_end && lines.any(is_flush) && !value.bytes().any(is_control)
}
