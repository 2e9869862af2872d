//! Splits GraphQL text into tokens, by the lexical grammar of the September 2025 specification.
//!
//! Every byte belongs to a token: white space and comments are tokens, and so is malformed text.
//!
//! ```
//! use tagcut_lexer::{Lexer, TokenKind};
//!
//! let text = "id: ID! # unique";
//! let tokens: Vec<_> = Lexer::new(text).map(|token| (token.kind(), &text[token.span().range()])).collect();
//! assert_eq!(tokens[0], (TokenKind::Name, "id"));
//! assert_eq!(tokens.last(), Some(&(TokenKind::Comment, "# unique")));
//! assert_eq!(tokens.iter().map(|(_, text)| *text).collect::<String>(), text);
//! ```

pub mod codes;
mod decode;
mod escape;
mod fault;
mod scan;
mod token;

use logos::Logos;
use tagcut_diagnostics::Span;

pub use decode::{decode_string, escapes};
use token::Rule;
pub use token::{Token, TokenKind};

/// An iterator over the tokens of a text. Spans are 32-bit, so text past 4 GiB is not read.
#[derive(Clone)]
pub struct Lexer<'a> {
    rules: logos::Lexer<'a, Rule>,
}

impl<'a> Lexer<'a> {
    /// Reads all of `text`.
    pub fn new(text: &'a str) -> Self {
        Self::within(text, Span::new(0, u32::MAX))
    }

    /// Reads the part of `text` under `span`. Token spans stay relative to the whole text.
    pub fn within(text: &'a str, span: Span) -> Self {
        let text = &text[..text.floor_char_boundary(span.end() as usize)];
        let mut rules = Rule::lexer(text);
        rules.bump(text.floor_char_boundary(span.start() as usize));
        Self { rules }
    }

    /// The next token that is not trivia, or [`TokenKind::End`]. This is the fast way to read for a parser.
    #[inline]
    pub fn next_significant(&mut self) -> Token {
        loop {
            let blanks = scan::blanks(self.rules.remainder().as_bytes());
            self.rules.bump(blanks);
            let token = self.next_or_end();
            if !token.kind().is_trivia() {
                return token;
            }
        }
    }

    #[inline]
    fn next_or_end(&mut self) -> Token {
        let kind = match self.rules.next() {
            Some(Ok(Rule::Token(kind))) => kind,
            Some(Err(())) => TokenKind::Unknown,
            None => TokenKind::End,
        };
        let range = self.rules.span();
        Token::new(kind, Span::new(range.start as u32, range.end as u32))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        Some(self.next_or_end()).filter(|token| token.kind() != TokenKind::End)
    }
}

impl std::fmt::Debug for Lexer<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lexer").field("offset", &self.rules.span().end).finish_non_exhaustive()
    }
}
