//! Splits GraphQL text into tokens, by the lexical grammar of the September 2025 specification.
//!
//! Every byte belongs to a token: white space and comments are tokens, and so is malformed text.
//!
//! ```
//! use tagcut_lexer::{Lexer, TokenKind};
//!
//! let text = "id: ID! # unique";
//! let tokens: Vec<_> = Lexer::new(text)
//!     .map(|token| (token.kind(), &text[token.span().range()]))
//!     .collect();
//! assert_eq!(tokens[0], (TokenKind::Name, "id"));
//! assert_eq!(tokens.last(), Some(&(TokenKind::Comment, "# unique")));
//! assert_eq!(tokens.iter().map(|(_, text)| *text).collect::<String>(), text);
//! ```

pub mod codes;
mod decode;
mod escape;
mod fault;
mod grammar;
mod shortcut;
mod token;

use logos::Logos;
use tagcut_diagnostics::Span;

pub use decode::{decode_string, escapes};
use grammar::Rule;
pub use token::{Token, TokenKind};

/// An iterator over the tokens of a text. Spans are 32-bit, so text past 4 GiB is not read.
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    /// Always at the boundary of a character.
    offset: usize,
}

impl<'a> Lexer<'a> {
    /// Reads all of `text`.
    pub fn new(text: &'a str) -> Self {
        Self::within(text, Span::new(0, u32::MAX))
    }

    /// Reads the part of `text` under `span`. Token spans stay relative to the whole text.
    pub fn within(text: &'a str, span: Span) -> Self {
        let text = &text[..text.floor_char_boundary(span.end() as usize)];
        Self {
            text,
            offset: text.floor_char_boundary(span.start() as usize),
        }
    }

    /// The next token that is not trivia, or [`TokenKind::End`]. This is the fast way to read for a
    /// parser.
    #[inline]
    pub fn next_significant(&mut self) -> Token {
        let (mut kind, mut bounds) = shortcut::common_token(self.text.as_bytes(), self.offset);
        if kind == TokenKind::Unknown {
            (kind, bounds) = self.uncommon_token(bounds as u32 as usize);
        }
        self.offset = (bounds >> 32) as usize;
        Token::new(kind, Span::new(bounds as u32, (bounds >> 32) as u32))
    }

    #[cold]
    fn uncommon_token(&mut self, start: usize) -> shortcut::Found {
        self.offset = start;
        match self.find(|token| !token.kind().is_trivia()) {
            Some(token) => {
                let bytes = token.span().range();
                shortcut::found(token.kind(), bytes.start, bytes.len())
            }
            None => shortcut::found(TokenKind::End, self.offset, 0),
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let mut rules = Rule::lexer(&self.text[self.offset..]);
        let kind = match rules.next()? {
            Ok(Rule::Token(kind)) => kind,
            Err(()) => TokenKind::Unknown,
        };
        let start = self.offset;
        self.offset += rules.span().end;
        let span = Span::new(start as u32, self.offset as u32);
        Some(Token::new(kind, span))
    }
}

impl std::fmt::Debug for Lexer<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset)
            .finish_non_exhaustive()
    }
}
