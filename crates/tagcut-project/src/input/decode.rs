//! Bytes to text: UTF-8, or UTF-16 as PowerShell writes it. A legacy code page is never guessed.

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE};
use tagcut::{Diagnostic, Source, Span};

use crate::codes;
use crate::failure::Fallible;
use crate::files::Contents;

const SAVE_AS_UTF_8: &str = "save the file as UTF-8";

/// A UTF-8 byte-order mark stays in the text, so that a supergraph can be written back exactly.
pub(super) fn source(name: String, contents: Contents) -> Fallible<Source> {
    let bytes = match contents {
        Contents::Bytes(bytes) => bytes,
        Contents::Text(source) => return Ok(source),
        Contents::TooLarge => return Err(super::too_large(&name)),
    };
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=0xFF, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0xFF, ..] => {
            let message = format!(
                "`{name}` is UTF-32, going by its first bytes, and only UTF-8 and UTF-16 are read"
            );
            Err(Diagnostic::new(&codes::INVALID_ENCODING, message)
                .with_help(SAVE_AS_UTF_8)
                .into())
        }
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf_16(name, &bytes, UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf_16(name, &bytes, UTF_16BE),
        _ => utf_8(name, bytes),
    }
}

fn utf_8(name: String, bytes: Vec<u8>) -> Fallible<Source> {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Ok(Source::new(name, text)),
        Err(error) => error,
    };
    let (bytes, offset) = (error.as_bytes(), error.utf8_error().valid_up_to());
    let message = format!(
        "`{name}` is not UTF-8: the byte 0x{:02X} at offset {offset} starts no character",
        bytes[offset]
    );
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(offset + 200)]).into_owned();
    let help = format!("it may be in a legacy code page such as Windows-1252; {SAVE_AS_UTF_8}");
    Err(malformed(message, Source::new(name, shown), offset)
        .with_help(help)
        .into())
}

fn utf_16(name: String, bytes: &[u8], encoding: &'static Encoding) -> Fallible<Source> {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let mut text = String::with_capacity(
        decoder
            .max_utf8_buffer_length_without_replacement(bytes.len())
            .unwrap_or(0),
    );
    if let (DecoderResult::InputEmpty, _) =
        decoder.decode_to_string_without_replacement(bytes, &mut text, true)
    {
        return Ok(Source::new(name, text));
    }
    let message = format!("`{name}` is damaged UTF-16: it has half of a character");
    let offset = text.len();
    Err(
        malformed(message, Source::new(name, text + "\u{fffd}"), offset)
            .with_help(SAVE_AS_UTF_8)
            .into(),
    )
}

fn malformed(message: String, shown: Source, offset: usize) -> Diagnostic {
    let span = Span::new(
        offset as u32,
        (offset + char::REPLACEMENT_CHARACTER.len_utf8()) as u32,
    );
    Diagnostic::new(&codes::INVALID_ENCODING, message).at(shown.location(span), "")
}
