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
        let Some(description) = description else { return };
        let value = description.value();
        self.indent(depth);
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

/// One line that can be copied between quotes as it is.
#[inline]
fn is_plain_line(value: &str) -> bool {
    // No early exit, so that the loop is vectorised.
    let is_special = value.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\'));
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
        && !value.bytes().any(|byte| byte < b' ' && byte != b'\n' && byte != b'\t')
}
