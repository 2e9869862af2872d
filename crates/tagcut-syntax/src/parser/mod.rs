//! A recursive-descent parser. Functions are named after the productions of
//! <https://spec.graphql.org/September2025/#sec-Appendix-Grammar-Summary.Document-Syntax>.
//!
//! A production that fails reports the error and returns [`Failed`]. The nearest list of members or
//! definitions then skips to its next entry: see [`recovery`].

mod directive;
mod document;
mod errors;
mod executable;
mod lookahead;
mod member;
mod recovery;
mod schema;
mod ty;
mod type_definition;
mod value;

use tagcut_diagnostics::{Diagnostic, Source, Span, Suggester};
use tagcut_lexer::{Lexer, Token, TokenKind};

use crate::codes;
use crate::options::ParseOptions;
use crate::records::{Head, Tree};

/// The spare room of a larger document lies on pages that are never touched.
const SMALL: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grammar {
    TypeSystem,
    Executable,
    FieldSet { start: u32 },
}

pub(crate) struct Output {
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) fn parse(source: &Source, grammar: Grammar, options: ParseOptions) -> Output {
    if source.text().len() > Source::MAX_BYTES {
        let message = format!(
            "`{}` is larger than the limit of {} MiB",
            source.name(),
            Source::MAX_BYTES >> 20
        );
        return Output {
            tree: Tree::default(),
            diagnostics: vec![Diagnostic::new(&codes::INPUT_TOO_LARGE, message)],
        };
    }
    let mut parser = Parser::new(source, grammar, options);
    match grammar {
        Grammar::TypeSystem | Grammar::Executable => parser.document(),
        Grammar::FieldSet { start } => parser.field_set(start),
    }
    if source.text().len() < SMALL {
        parser.tree.shrink();
    }
    Output {
        tree: parser.tree,
        diagnostics: parser.diagnostics,
    }
}

/// The error is already among the diagnostics.
struct Failed;

type Parsed<T> = Result<T, Failed>;

struct Parser<'a> {
    source: &'a Source,
    text: &'a str,
    grammar: Grammar,
    options: ParseOptions,
    lexer: Lexer<'a>,
    /// The next token to consume.
    token: Token,
    /// Where the last consumed token ends.
    previous_end: u32,
    tree: Tree,
    diagnostics: Vec<Diagnostic>,
    /// The token of the last error, which gets no second one.
    last_error_at: Option<u32>,
    /// Counted the first time that it matters.
    lacks_a_closing_brace: Option<bool>,
    suggester: Suggester,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, grammar: Grammar, options: ParseOptions) -> Self {
        let text = source.text();
        let mut lexer = Lexer::new(text);
        let token = lexer.next_significant();
        Self {
            source,
            text,
            grammar,
            options,
            lexer,
            token,
            previous_end: 0,
            tree: if grammar == Grammar::TypeSystem {
                Tree::for_schema(text.len())
            } else {
                Tree::default()
            },
            diagnostics: Vec::new(),
            last_error_at: None,
            lacks_a_closing_brace: None,
            suggester: Suggester::new(),
        }
    }

    /// Consumes the next token, whatever it is.
    #[inline]
    fn bump(&mut self) -> Span {
        let span = self.token.span();
        self.previous_end = span.end();
        self.token = self.lexer.next_significant();
        span
    }

    /// Continues reading from `previous_end`, which may lie behind.
    fn resume_after(&mut self, previous_end: u32) {
        self.lexer = Lexer::within(self.text, Span::new(previous_end, u32::MAX));
        self.token = self.lexer.next_significant();
        self.previous_end = previous_end;
    }

    #[inline]
    fn at(&self, kind: TokenKind) -> bool {
        self.token.kind() == kind
    }

    #[inline]
    fn eat(&mut self, kind: TokenKind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.bump();
        }
        is_there
    }

    #[inline]
    fn expect(&mut self, kind: TokenKind, expected: &'static str) -> Parsed<Span> {
        if self.at(kind) {
            Ok(self.bump())
        } else {
            Err(self.unexpected(expected))
        }
    }

    /// The text of the next token.
    #[inline]
    fn word(&self) -> &'a str {
        self.slice(self.token.span())
    }

    #[inline]
    fn slice(&self, span: Span) -> &'a str {
        self.text.get(span.range()).unwrap_or_default()
    }

    #[inline]
    fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.word() == keyword && self.eat(TokenKind::Name)
    }

    #[inline]
    fn start(&self) -> u32 {
        self.token.span().start()
    }

    #[inline]
    fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.previous_end)
    }

    /// Starts a definition or member, and reads its description.
    #[inline]
    fn open_head(&mut self) -> Head {
        let start = self.start();
        let is_described = matches!(
            self.token.kind(),
            TokenKind::String | TokenKind::BlockString
        );
        let description_end = if is_described {
            self.bump().end()
        } else {
            start
        };
        Head {
            span: Span::new(start, start),
            description_end,
            ..Head::default()
        }
    }

    #[inline]
    fn close_head(&self, head: Head) -> Head {
        Head {
            span: self.span_from(head.span.start()),
            ..head
        }
    }
}
