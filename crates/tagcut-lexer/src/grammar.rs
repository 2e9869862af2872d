//! The state machine, and the searches that find the ends of some tokens better than it does.

use logos::Logos;
use memchr::{memchr, memchr2};

use crate::escape;
use crate::token::TokenKind;

/// The lexical grammar. It is apart from [`TokenKind`] so that `logos` stays out of the public
/// interface.
///
/// <https://spec.graphql.org/September2025/#sec-Appendix-Grammar-Summary.Lexical-Tokens>
#[derive(Logos, Clone, Copy)]
pub(crate) enum Rule {
    #[token("\u{feff}", |_| TokenKind::ByteOrderMark)]
    #[regex(r"[ \t]+", |_| TokenKind::Whitespace)]
    #[regex(r"\n|\r\n?", |_| TokenKind::LineTerminator)]
    #[token("#", comment)]
    #[token(",", |_| TokenKind::Comma)]
    #[token("!", |_| TokenKind::Bang)]
    #[token("$", |_| TokenKind::Dollar)]
    #[token("&", |_| TokenKind::Ampersand)]
    #[token("(", |_| TokenKind::LeftParen)]
    #[token(")", |_| TokenKind::RightParen)]
    #[token("...", |_| TokenKind::Spread)]
    #[token(":", |_| TokenKind::Colon)]
    #[token("=", |_| TokenKind::Equals)]
    #[token("@", |_| TokenKind::At)]
    #[token("[", |_| TokenKind::LeftBracket)]
    #[token("]", |_| TokenKind::RightBracket)]
    #[token("{", |_| TokenKind::LeftBrace)]
    #[token("|", |_| TokenKind::Pipe)]
    #[token("}", |_| TokenKind::RightBrace)]
    #[regex("[_A-Za-z][_0-9A-Za-z]*", |_| TokenKind::Name)]
    #[regex("-?(0|[1-9][0-9]*)", |lexer| number_boundary(lexer, TokenKind::Int))]
    #[regex(
        r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)",
        |lexer| number_boundary(lexer, TokenKind::Float)
    )]
    #[token("\"", string)]
    #[token("\"\"\"", block_string)]
    #[regex(
        r"[\x00-\x08\x0B\x0C\x0E-\x1F%'*+\-./;<>?\\^`~\x7F-\u{FEFE}\u{FF00}-\u{10FFFF}]",
        unknown
    )]
    Token(TokenKind),
}

type Lexer<'a> = logos::Lexer<'a, Rule>;

fn comment(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
    TokenKind::Comment
}

/// A number may not run into a digit, a dot or a name. All of such a run becomes one malformed
/// token.
fn number_boundary(lexer: &mut Lexer<'_>, kind: TokenKind) -> TokenKind {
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

fn string(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder();
    let mut at = 0;
    let mut kind = TokenKind::String;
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
                let escape = escape::read(&rest[at..]);
                if escape.character.is_none() {
                    kind = TokenKind::InvalidString;
                }
                at += escape.length;
            }
            Some(_) => at += 1,
        }
    }
}

#[inline]
fn block_string(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder().as_bytes();
    let mut from = 0;
    while let Some(found) = memchr(b'"', &rest[from..]) {
        let quote = from + found;
        if !rest[quote..].starts_with(b"\"\"\"") {
            from = quote + 1;
        } else if rest[..quote].ends_with(b"\\") {
            // `\"""` is the one escape of a block string.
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
fn unknown(lexer: &mut Lexer<'_>) -> TokenKind {
    let rest = lexer.remainder();
    let end = rest.find(|character| " \t\r\n,#\"!$&():=@[]{|}".contains(character));
    lexer.bump(end.unwrap_or(rest.len()));
    TokenKind::Unknown
}
