use tagcut_diagnostics::Span;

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
    /// The end of the text. Only [`Lexer::next_significant`](crate::Lexer::next_significant) yields
    /// it.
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
