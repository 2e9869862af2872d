//! Makes text from the input safe and short enough to show.

/// Controls move a terminal's cursor, and direction marks reorder what a reader sees.
pub(crate) fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{200E}' | '\u{200F}'
        )
}

/// The character itself, or a picture of it if it is unsafe.
pub(crate) fn shown(character: char) -> char {
    match character {
        '\0'..='\u{1F}' => {
            char::from_u32(0x2400 + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ if is_unsafe(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// One safe line, with the middle left out of a very long one.
pub fn line(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 300;
    if text.len() <= 2 * KEPT_AT_EACH_END {
        return text.chars().map(shown).collect();
    }
    let start = &text[..text.floor_char_boundary(KEPT_AT_EACH_END)];
    let end = &text[text.ceil_char_boundary(text.len() - KEPT_AT_EACH_END)..];
    start
        .chars()
        .chain(['…'])
        .chain(end.chars())
        .map(shown)
        .collect()
}
