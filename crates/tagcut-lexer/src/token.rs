use logos::Logos;
use tagcut_diagnostics::Span;

use crate::scan;

/// A kind of token and where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    kind: TokenKind,
    span: Span,
}

impl Token {
    #[inline]
    pub(crate) fn new(kind: TokenKind, span: Span) -> Self {
        Self { kind, span }
    }

    /// What the token is.
    #[inline]
    pub fn kind(self) -> TokenKind {
        self.kind
    }

    /// The bytes of the token.
    #[inline]
    pub fn span(self) -> Span {
        self.span
    }
}

/// What a token is. Keywords are plain names, since GraphQL reserves none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// U+FEFF.
    ByteOrderMark,
    /// A run of spaces and tabs.
    Whitespace,
    /// `\n`, `\r\n` or `\r`.
    LineTerminator,
    /// `#` and the rest of its line.
    Comment,
    /// `,`
    Comma,
    /// `!`
    Bang,
    /// `$`
    Dollar,
    /// `&`
    Ampersand,
    /// `(`
    LeftParen,
    /// `)`
    RightParen,
    /// `...`
    Spread,
    /// `:`
    Colon,
    /// `=`
    Equals,
    /// `@`
    At,
    /// `[`
    LeftBracket,
    /// `]`
    RightBracket,
    /// `{`
    LeftBrace,
    /// `|`
    Pipe,
    /// `}`
    RightBrace,
    /// A name or keyword.
    Name,
    /// An integer.
    Int,
    /// A number with a fraction or an exponent.
    Float,
    /// A string between `"` and `"`.
    String,
    /// A string between `"""` and `"""`.
    BlockString,
    /// The end of the text. Only [`Lexer::next_significant`](crate::Lexer::next_significant) yields it.
    End,
    /// Something that starts as a number and is not one, such as `007` or `1.e3`.
    InvalidNumber,
    /// A string with an escape sequence that means nothing.
    InvalidString,
    /// A string that is never closed.
    UnterminatedString,
    /// Characters that start no token.
    Unknown,
}

impl TokenKind {
    /// Whether the grammar ignores tokens of this kind.
    #[inline]
    pub fn is_trivia(self) -> bool {
        matches!(
            self,
            Self::ByteOrderMark
                | Self::Whitespace
                | Self::LineTerminator
                | Self::Comment
                | Self::Comma
        )
    }

    /// Whether this is malformed text, which [`Token::diagnose`] explains.
    #[inline]
    pub fn is_malformed(self) -> bool {
        matches!(
            self,
            Self::InvalidNumber | Self::InvalidString | Self::UnterminatedString | Self::Unknown
        )
    }
}

/// The lexical grammar. It is apart from [`TokenKind`] so that `logos` stays out of the public interface.
///
/// <https://spec.graphql.org/September2025/#sec-Appendix-Grammar-Summary.Lexical-Tokens>
#[derive(Logos, Clone, Copy)]
pub(crate) enum Rule {
    #[token("\u{feff}", |_| TokenKind::ByteOrderMark)]
    #[regex(r"[ \t]+", |_| TokenKind::Whitespace)]
    #[regex(r"\n|\r\n?", |_| TokenKind::LineTerminator)]
    #[token("#", scan::comment)]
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
    #[regex("-?(0|[1-9][0-9]*)", |lexer| scan::number_boundary(lexer, TokenKind::Int))]
    #[regex(
        r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)",
        |lexer| scan::number_boundary(lexer, TokenKind::Float)
    )]
    #[token("\"", scan::string)]
    #[token("\"\"\"", scan::block_string)]
    #[regex(
        r"[\x00-\x08\x0B\x0C\x0E-\x1F%'*+\-./;<>?\\^`~\x7F-\u{FEFE}\u{FF00}-\u{10FFFF}]",
        scan::unknown
    )]
    Token(TokenKind),
}
