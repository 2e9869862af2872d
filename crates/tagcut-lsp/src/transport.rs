//! Reads the messages of an editor. `lsp-server`'s own reader ends at the first malformed one.

use std::io::{BufRead, Read};

use lsp_server::Message;

const LENGTH: &str = "content-length:";

/// The next message, or why it is none. `None` at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> Option<serde_json::Result<Message>> {
    let length = read_headers(input)?;
    // Memory is taken as bytes arrive, whatever length the header claims.
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    let json = String::from_utf8_lossy(&body);
    let message = serde_json::from_str(&json);
    Some(message.or_else(|_| serde_json::from_str(&without_half_characters(&json))))
}

/// Passes over anything that comes before a length, to find the next message after a broken one.
fn read_headers(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

/// An editor's text may hold half of a surrogate pair. To drop that edit would put every later one
/// in the wrong place, so the half becomes U+FFFD, which is as long.
fn without_half_characters(json: &str) -> String {
    const ESCAPE: usize = r"\uD800".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let length = match (unit(rest), rest.get(ESCAPE..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * ESCAPE,
            (Some(0xD800..=0xDFFF), _) => {
                mended.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[ESCAPE..];
                continue;
            }
            _ if rest.starts_with(r"\\") => 2,
            _ => 1,
        };
        mended += &rest[..length];
        rest = &rest[length..];
    }
    mended + rest
}
