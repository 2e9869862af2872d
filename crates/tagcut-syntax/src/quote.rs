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
        for (at, special) in self
            .0
            .char_indices()
            .filter(|&(_, c)| c == '"' || c == '\\' || c.is_control())
        {
            f.write_str(&self.0[written..at])?;
            match special {
                '"' => f.write_str("\\\""),
                '\\' => f.write_str("\\\\"),
                '\n' => f.write_str("\\n"),
                '\r' => f.write_str("\\r"),
                '\t' => f.write_str("\\t"),
                _ => write!(f, "\\u{:04X}", special as u32),
            }?;
            written = at + special.len_utf8();
        }
        f.write_str(&self.0[written..])?;
        f.write_char('"')
    }
}
