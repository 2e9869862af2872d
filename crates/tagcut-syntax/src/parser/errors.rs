//! The wording of syntax errors.

use tagcut_diagnostics::{Diagnostic, Location, Span};
use tagcut_lexer::TokenKind;

use super::{Failed, Grammar, Parsed, Parser};
use crate::codes;
use crate::options::MAX_NESTING;

impl Parser<'_> {
    /// Reports that the next token is not what the grammar needs.
    #[cold]
    pub(super) fn unexpected(&mut self, expected: &str) -> Failed {
        let diagnostic = self.unexpected_token(expected);
        self.fail(diagnostic)
    }

    /// Like [`unexpected`](Self::unexpected), for a name that may be a misspelling of one of
    /// `words`.
    #[cold]
    pub(super) fn unexpected_word(
        &mut self,
        expected: &str,
        words: impl IntoIterator<Item = &'static str>,
    ) -> Failed {
        let suggestion = match self.token.kind() {
            TokenKind::Name => self.suggester.nearest(self.word(), words),
            _ => None,
        };
        let diagnostic = self.unexpected_token(expected).with_suggestion(suggestion);
        self.fail(diagnostic)
    }

    /// Reports an error at the next token that has a known fix.
    #[cold]
    pub(super) fn refuse(&mut self, message: impl Into<String>, help: &str) -> Failed {
        let diagnostic = Diagnostic::new(&codes::SYNTAX_ERROR, message)
            .at(self.here(), "")
            .with_help(help);
        self.fail(diagnostic)
    }

    #[cold]
    pub(super) fn fail(&mut self, diagnostic: Diagnostic) -> Failed {
        // A token gets one error at most.
        if self.last_error_at != Some(self.start()) {
            self.last_error_at = Some(self.start());
            self.diagnostics.push(diagnostic);
        }
        Failed
    }

    #[cold]
    pub(super) fn unclosed(&mut self, opening: Span) {
        let bracket = self.slice(opening);
        let closing = if bracket == "(" { ")" } else { "}" };
        let message = format!("this `{bracket}` is never closed");
        let diagnostic = Diagnostic::new(&codes::SYNTAX_ERROR, message)
            .at(self.source.location(opening), "opened here")
            .with_related(
                self.after_previous(),
                format!("expected `{closing}` after this"),
            );
        self.fail(diagnostic);
    }

    /// The depth inside one more bracket.
    #[inline]
    pub(super) fn deeper(&mut self, depth: usize) -> Parsed<usize> {
        if depth < MAX_NESTING {
            Ok(depth + 1)
        } else {
            Err(self.too_deep())
        }
    }

    #[cold]
    fn too_deep(&mut self) -> Failed {
        let message = format!("nested more than {MAX_NESTING} levels deep");
        self.fail(
            Diagnostic::new(&codes::NESTING_TOO_DEEP, message)
                .at(self.here(), "one level too many"),
        )
    }

    pub(super) fn here(&self) -> Location {
        self.source.location(self.token.span())
    }

    fn after_previous(&self) -> Location {
        self.source
            .location(Span::new(self.previous_end, self.previous_end))
    }

    fn unexpected_token(&self, expected: &str) -> Diagnostic {
        if let Some(malformed) = self.token.diagnose(self.source) {
            return malformed;
        }
        let found = match self.token.kind() {
            TokenKind::End if matches!(self.grammar, Grammar::FieldSet { .. }) => {
                "the end of the string".to_owned()
            }
            TokenKind::End => "the end of the file".to_owned(),
            TokenKind::String | TokenKind::BlockString => "a string".to_owned(),
            _ => format!("`{}`", self.word()),
        };
        let message = format!("expected {expected}, found {found}");
        let diagnostic = Diagnostic::new(&codes::SYNTAX_ERROR, message);
        let label = format!("expected {expected}");
        if self.at(TokenKind::End) {
            return diagnostic.at(self.after_previous(), label);
        }
        let is_missing_at_line_end =
            self.previous_end > 0 && expected.starts_with('`') && self.starts_line(self.token);
        if is_missing_at_line_end {
            diagnostic
                .at(self.after_previous(), label)
                .with_related(self.here(), "found this instead")
        } else {
            diagnostic.at(self.here(), label)
        }
    }
}
