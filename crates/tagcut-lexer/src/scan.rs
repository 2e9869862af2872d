//! Finds the ends of the tokens that a search does better than a state machine.

use memchr::{memchr, memchr2};

use crate::token::Rule;
use crate::{TokenKind, escape};

type Lexer<'a> = logos::Lexer<'a, Rule>;

pub(crate) fn comment(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
    TokenKind::Comment
}

/// A number may not run into a digit, a dot or a name. All of such a run becomes one malformed token.
pub(crate) fn number_boundary(lexer: &mut Lexer<'_>, kind: TokenKind) -> TokenKind {
    let rest = lexer.remainder().bytes();
    let run = rest
        .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.')
        .count();
    lexer.bump(run);
    if run == 0 {
        kind
    } else {
        TokenKind::InvalidNumber
    }
}

pub(crate) fn string(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder();
    let (mut at, mut kind) = (0, TokenKind::String);
    loop {
        match rest.as_bytes().get(at) {
            Some(b'"') => {
                lexer.bump(at + 1);
                return kind;
            }
            None | Some(b'\n' | b'\r') => {
                lexer.bump(at);
                return TokenKind::UnterminatedString;
            }
            Some(b'\\') => {
                let (character, length) = escape::read(&rest[at..]);
                if character.is_none() {
                    kind = TokenKind::InvalidString;
                }
                at += length;
            }
            Some(_) => at += 1,
        }
    }
}

#[inline]
pub(crate) fn block_string(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder().as_bytes();
    let mut from = 0;
    while let Some(found) = memchr(b'"', &rest[from..]) {
        let quote = from + found;
        if !rest[quote..].starts_with(b"\"\"\"") {
            from = quote + 1;
        } else if rest[..quote].ends_with(b"\\") {
            from = quote + 3;
        } else {
            lexer.bump(quote + 3);
            return TokenKind::BlockString;
        }
    }
    lexer.bump(rest.len());
    TokenKind::UnterminatedString
}

/// Takes the rest of the word too, so that one slip is one token.
#[cold]
pub(crate) fn unknown(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder();
    lexer.bump(
        rest.find(|character| " \t\r\n,#\"!$&():=@[]{|}".contains(character))
            .unwrap_or(rest.len()),
    );
    TokenKind::Unknown
}
