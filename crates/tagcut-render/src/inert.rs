//! Makes text from the input safe to put in a table of GitHub's Markdown.

use crate::text::line;

/// Only plain words stay outside code spans. Inside one, GitHub makes no mention, link, emoji or
/// HTML of anything.
pub fn inert(text: &str) -> String {
    let text = line(text);
    let is_balanced = text.matches('`').count().is_multiple_of(2);
    let mut all = String::new();
    for (position, part) in text.split('`').enumerate() {
        let is_in_backticks = is_balanced && position % 2 == 1;
        let next = if is_in_backticks {
            code(part)
        } else {
            words(part)
        };
        // Two spans that touched would make one, with backticks of another length.
        if all.ends_with('`') && next.starts_with('`') {
            all.push(' ');
        }
        all += &next;
    }
    all
}

fn words(text: &str) -> String {
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

fn word(word: &str) -> String {
    let core = word.trim_end_matches([',', ';', ':', '.', '?']);
    // GitHub links what may be the hash of a commit.
    let is_a_hash = core.len() >= 7 && core.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_prose = core
        .bytes()
        .all(|byte| byte.is_ascii_alphabetic() || matches!(byte, b'\'' | b'-'));
    let is_a_number = core.bytes().all(|byte| byte.is_ascii_digit());
    if (is_prose || is_a_number) && !is_a_hash {
        word.to_owned()
    } else {
        code(core) + &word[core.len()..]
    }
}

/// A `|` would end the table's cell even in a code span.
pub(crate) fn code(text: &str) -> String {
    if text.trim().is_empty() {
        String::new()
    } else {
        format!("`{}`", line(text).replace('`', "'").replace('|', "\u{a6}"))
    }
}
