//! Reads the tokens that make up nearly all of a schema without entering the state machine.
//!
//! [`Rule`](crate::grammar::Rule) is the grammar. Anything in the least unusual is left to it, and
//! a test holds the two to the same tokens.

use memchr::memchr;

use crate::TokenKind;

/// A kind, and a start and end in one integer so that all of it is returned in registers. `Unknown`
/// stands for a token that is left to the grammar.
pub(crate) type Found = (TokenKind, u64);

/// Skips white space and commas from `offset`, and reads the token there.
#[inline(never)]
pub(crate) fn common_token(text: &[u8], mut offset: usize) -> Found {
    loop {
        match text.get(offset) {
            Some(b' ' | b'\n' | b',' | b'\r' | b'\t') => offset += 1,
            Some(b'"') => return string(&text[offset..], offset),
            Some(&byte) if byte.is_ascii_alphabetic() => return name(&text[offset..], offset),
            Some(&byte) => return found(PUNCTUATORS[usize::from(byte)], offset, 1),
            None => return found(TokenKind::End, offset, 0),
        }
    }
}

#[inline]
pub(crate) fn found(kind: TokenKind, start: usize, length: usize) -> Found {
    (kind, start as u64 | ((start + length) as u64) << 32)
}

static PUNCTUATORS: [TokenKind; 256] = {
    let mut table = [TokenKind::Unknown; 256];
    table[b':' as usize] = TokenKind::Colon;
    table[b'!' as usize] = TokenKind::Bang;
    table[b'@' as usize] = TokenKind::At;
    table[b'=' as usize] = TokenKind::Equals;
    table[b'&' as usize] = TokenKind::Ampersand;
    table[b'|' as usize] = TokenKind::Pipe;
    table[b'(' as usize] = TokenKind::LeftParen;
    table[b')' as usize] = TokenKind::RightParen;
    table[b'[' as usize] = TokenKind::LeftBracket;
    table[b']' as usize] = TokenKind::RightBracket;
    table[b'{' as usize] = TokenKind::LeftBrace;
    table[b'}' as usize] = TokenKind::RightBrace;
    table
};

/// Looks at eight bytes at once. A loop over bytes would mispredict the end of nearly every name.
#[inline(never)]
fn name(rest: &[u8], start: usize) -> Found {
    let mut length = 0;
    while let Some(&chunk) = rest.get(length..).and_then(<[u8]>::first_chunk) {
        let others = not_in_names(u64::from_le_bytes(chunk));
        if others != 0 {
            return found(
                TokenKind::Name,
                start,
                length + others.trailing_zeros() as usize / 8,
            );
        }
        length += 8;
    }
    found(TokenKind::Unknown, start, 0)
}

/// A one in each byte, and the top bit of each byte.
const EACH: u64 = u64::MAX / 255;
const TOP: u64 = EACH * 0x80;

/// Sets the top bit of each byte that is not an ASCII letter, a digit or `_`.
#[inline]
fn not_in_names(bytes: u64) -> u64 {
    let low = bytes & !TOP;
    // Setting the bit `0x20` turns a capital into its small letter.
    let is_in_name = between(low | (EACH * 0x20), b'a', b'z')
        | between(low, b'0', b'9')
        | between(low, b'_', b'_');
    (!is_in_name | bytes) & TOP
}

/// Sets the top bit of each byte that is in the range. The top bits must be clear at first.
#[inline]
fn between(bytes: u64, lowest: u8, highest: u8) -> u64 {
    at_least(bytes, lowest) & !at_least(bytes, highest + 1)
}

/// With the top bits cleared, adding carries into a byte's own top bit and no further.
#[inline]
fn at_least(bytes: u64, lowest: u8) -> u64 {
    bytes + EACH * u64::from(0x80 - lowest)
}

/// Takes a string that has no quote inside it, and no escape that could matter.
#[inline(never)]
fn string(rest: &[u8], start: usize) -> Found {
    if let Some(inside) = rest.strip_prefix(b"\"\"\"") {
        if let Some(end) = memchr(b'"', inside)
            && inside[end..].starts_with(b"\"\"\"")
            && !inside[..end].ends_with(b"\\")
        {
            return found(TokenKind::BlockString, start, end + 6);
        }
    } else {
        let end = rest[1..]
            .iter()
            .position(|byte| matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
        if let Some(end) = end
            && rest[end + 1] == b'"'
        {
            return found(TokenKind::String, start, end + 2);
        }
    }
    found(TokenKind::Unknown, start, 0)
}
