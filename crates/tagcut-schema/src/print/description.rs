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

/// Most schemas come from a printer with the same conventions, and then a description needs no decoding.
#[inline]
fn is_written_as_printed(written: &str, depth: usize) -> bool {
    let Some(inside) = written
        .strip_prefix(QUOTES)
        .and_then(|rest| rest.strip_suffix(QUOTES))
    else {
        return false;
    };
    if inside.len() <= LONGEST_INLINE {
        return is_plain_line(inside);
    }
    let line = match depth {
        0 => inside
            .strip_prefix('\n')
            .and_then(|rest| rest.strip_suffix('\n')),
        1 => inside
            .strip_prefix("\n  ")
            .and_then(|rest| rest.strip_suffix("\n  ")),
        _ => inside
            .strip_prefix("\n    ")
            .and_then(|rest| rest.strip_suffix("\n    ")),
    };
    line.is_some_and(|line| line.len() > LONGEST_INLINE && is_plain_line(line))
}

/// One line that can be copied between quotes as it is.
#[inline]
fn is_plain_line(value: &str) -> bool {
    let is_special = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    // Whole chunks without an early exit become vector instructions. The last one overlaps the one before.
    let has_special = |chunk: &[u8; 16]| {
        chunk
            .iter()
            .fold(0, |found, &byte| found | u8::from(is_special(byte)))
            != 0
    };
    let bytes = value.as_bytes();
    let is_special = match bytes.last_chunk() {
        Some(last) => has_special(last) || bytes.as_chunks().0.iter().any(has_special),
        None => value.bytes().any(is_special),
    };
    !is_special && !value.is_empty() && !value.starts_with(' ')
}

/// A block loses blank lines at its ends and the indentation common to its lines, and cannot escape controls.
fn survives_a_block(value: &str) -> bool {
    let is_blank = |line: &str| line.trim_start_matches([' ', '\t']).is_empty();
    let is_flush = |line: &str| !line.is_empty() && !line.starts_with([' ', '\t']);
    let mut lines = value.split('\n');
    !lines.clone().next().is_none_or(is_blank)
        && !lines.clone().next_back().is_none_or(is_blank)
        && lines.any(is_flush)
        && !value
            .bytes()
            .any(|byte| byte < b' ' && byte != b'\n' && byte != b'\t')
}
