//! Finds the words in prose that look like code. There are few, so most words are never looked up.

use std::ops::Range;

use wide::i8x16;

/// The next word from `from` on that follows a backtick or `@`, has a `_` or an inner capital, or
/// runs into a dot and another word.
#[inline]
pub(super) fn next(text: &[u8], from: usize) -> Option<Range<usize>> {
    let signal = next_signal(text, from)?;
    let inside = if is_word_byte(text[signal]) {
        signal
    } else {
        signal + 1
    };
    let before = text[from..inside]
        .iter()
        .rev()
        .take_while(|&&byte| is_word_byte(byte));
    let after = text[inside..]
        .iter()
        .take_while(|&&byte| is_word_byte(byte));
    Some(inside - before.count()..inside + after.count())
}

const CHUNK: usize = 16;
/// A signal is three bytes long.
const WINDOW: usize = CHUNK + 2;

#[inline]
fn next_signal(text: &[u8], mut at: usize) -> Option<usize> {
    while let Some(window) = text.get(at..)?.first_chunk() {
        match signals(window) {
            0 => at += CHUNK,
            found => return Some(at + found.trailing_zeros() as usize),
        }
    }
    // No signal ends in a quote or a full stop, so for most texts a last window that overlaps will
    // do.
    if let Some(window @ [.., b'"' | b'.']) = text.last_chunk::<WINDOW>() {
        let found = signals(window) >> (at + WINDOW - text.len());
        return first_signal(found, at);
    }
    // What is left is shorter than a window. With spaces after it, it takes two at most.
    let mut padded = [b' '; CHUNK + WINDOW];
    padded[..text.len() - at].copy_from_slice(&text[at..]);
    let mut found = signals(padded.first_chunk()?);
    if text.len() - at > CHUNK {
        found |= signals(padded.last_chunk()?) << CHUNK;
    }
    first_signal(found, at)
}

/// The position of the first of the signals that were found from `at` on.
#[inline]
fn first_signal(found: u32, at: usize) -> Option<usize> {
    (found != 0).then_some(at + found.trailing_zeros() as usize)
}

/// A bit for each position where three bytes show a word to be code.
#[inline]
fn signals(window: &[u8; WINDOW]) -> u32 {
    let first = lanes(window, 0);
    let second = lanes(window, 1);
    let third = lanes(window, 2);
    let continues_as_code = second.simd_eq(all(b'_'))
        | between(second, b'A', b'Z')
        | (second.simd_eq(all(b'.')) & is_word(third));
    let opens_code = first.simd_eq(all(b'`')) | first.simd_eq(all(b'@'));
    ((is_word(first) & continues_as_code) | (opens_code & is_word(second))).to_bitmask()
}

#[inline]
fn lanes(window: &[u8; WINDOW], offset: usize) -> i8x16 {
    i8x16::from_array(std::array::from_fn(|lane| window[offset + lane] as i8))
}

#[inline]
fn all(byte: u8) -> i8x16 {
    i8x16::splat(byte as i8)
}

#[inline]
fn between(bytes: i8x16, lowest: u8, highest: u8) -> i8x16 {
    bytes.simd_gt(all(lowest - 1)) & bytes.simd_lt(all(highest + 1))
}

/// [`is_word_byte`] for every lane.
#[inline]
fn is_word(bytes: i8x16) -> i8x16 {
    // This bit turns a capital into its small letter.
    let is_letter = between(bytes | all(0x20), b'a', b'z');
    is_letter | between(bytes, b'0', b'9') | bytes.simd_eq(all(b'_'))
}

#[inline]
pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_a_word_at_every_distance_from_either_end() {
        for (code, word) in [
            ("aB", "aB"),
            ("a_", "a_"),
            ("`a", "a"),
            ("@a", "a"),
            ("a.b", "a"),
        ] {
            for (before, after) in
                (0..40).flat_map(|before| (0..40).map(move |after| (before, after)))
            {
                for end in ["", ".", "\""] {
                    let text = format!("{}{code}{}{end}", " ".repeat(before), " ".repeat(after));
                    assert_eq!(
                        super::next(text.as_bytes(), 0).map(|range| &text[range]),
                        Some(word),
                        "{text:?}"
                    );
                    assert_eq!(
                        super::next(text.as_bytes(), before + code.len()),
                        None,
                        "{text:?}"
                    );
                }
            }
        }
        assert_eq!(
            super::next(b"Plain words. Even two Sentences of them, have none.", 0),
            None
        );
    }
}
