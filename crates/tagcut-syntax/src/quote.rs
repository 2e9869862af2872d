use std::fmt::{self, Write};

/// Displays text as a GraphQL string in `"`, escaped so that it reads back as the same text.
///
/// ```
/// assert_eq!(tagcut_syntax::Quoted("say \"hi\"\n").to_string(), r#""say \"hi\"\n""#);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut written = 0;
        for (at, character) in self.0.char_indices() {
            let needs_escape = character == '"' || character == '\\' || character.is_control();
            if !needs_escape {
                continue;
            }
            f.write_str(&self.0[written..at])?;
            match character {
                '"' => f.write_str("\\\""),
                '\\' => f.write_str("\\\\"),
                '\n' => f.write_str("\\n"),
                '\r' => f.write_str("\\r"),
                '\t' => f.write_str("\\t"),
                _ => write!(f, "\\u{:04X}", character as u32),
            }?;
            written = at + character.len_utf8();
        }
        f.write_str(&self.0[written..])?;
        f.write_char('"')
    }
}
