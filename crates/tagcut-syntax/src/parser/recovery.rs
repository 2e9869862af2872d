//! Reads bracketed lists, and finds the place to go on from after an error.

use tagcut_diagnostics::Span;
use tagcut_lexer::{Lexer, TokenKind};

use super::{Failed, Parsed, Parser};

/// What a bracketed list holds, which decides where its next entry seems to start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entries {
    /// `name: …` or `name(…`
    Typed,
    /// Enum values.
    Names,
    Selections,
    Variables,
}

/// How a bracketed list ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListEnd {
    Complete,
    /// An entry was skipped.
    Recovered,
    Unclosed,
}

impl ListEnd {
    /// Whether the list is complete. What follows an unclosed list is not part of its parent.
    pub(super) fn closed(self) -> Parsed<bool> {
        if self == Self::Unclosed {
            Err(Failed)
        } else {
            Ok(self == Self::Complete)
        }
    }
}

/// Where skipping a broken definition ends, at the latest.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Until {
    /// At its own `{`, or else at the next definition.
    Body,
    Definition,
    /// At the next definition after one token at least, so that the parser advances.
    LaterDefinition,
}

/// What a broken entry has passed so far: the brackets that are still open, and its last token.
struct Passed {
    previous: TokenKind,
    parentheses: u32,
    braces: u32,
}

impl Passed {
    fn pass(&mut self, kind: TokenKind) {
        self.previous = kind;
        match kind {
            TokenKind::LeftParen => self.parentheses += 1,
            TokenKind::LeftBrace => self.braces += 1,
            TokenKind::RightParen => self.parentheses = self.parentheses.saturating_sub(1),
            TokenKind::RightBrace => self.braces = self.braces.saturating_sub(1),
            _ => {}
        }
    }

    fn is_in_brackets(&self) -> bool {
        self.parentheses + self.braces > 0
    }
}

impl Parser<'_> {
    /// Reads one or more entries between the bracket at hand and `close`.
    #[inline]
    pub(super) fn bracketed(
        &mut self,
        close: TokenKind,
        entries: Entries,
        mut entry: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> ListEnd {
        let opening = self.bump();
        let mut list_end = ListEnd::Complete;
        loop {
            let before = self.previous_end;
            let reported = self.diagnostics.len();
            if entry(self).is_err() {
                let is_first_error = list_end == ListEnd::Complete;
                if self.ran_past_list(before, reported, is_first_error.then_some(opening))
                    || !self.skip_entry(before, close, entries)
                {
                    return ListEnd::Unclosed;
                }
                list_end = ListEnd::Recovered;
            }
            if self.eat(close) {
                return list_end;
            }
            // The earlier error was the missing `)`.
            if list_end == ListEnd::Recovered && self.at(TokenKind::RightBrace) {
                return ListEnd::Unclosed;
            }
        }
    }

    /// Whether the failed entry was really the next definition or the end of the file. If so, the
    /// error is the missing bracket, unless an earlier error in the list may have swallowed that.
    #[cold]
    fn ran_past_list(&mut self, before: u32, reported: usize, opening: Option<Span>) -> bool {
        let failed_after = self.previous_end;
        self.resume_after(before);
        if !self.at(TokenKind::End) && !self.at_definition(true) {
            self.resume_after(failed_after);
            return false;
        }
        self.diagnostics.truncate(reported);
        self.last_error_at = None;
        match opening {
            Some(opening) => self.unclosed(opening),
            None => self.last_error_at = Some(self.start()),
        }
        true
    }

    /// Skips the rest of a broken entry that began after `before`. Returns whether its list goes
    /// on.
    #[cold]
    fn skip_entry(&mut self, before: u32, close: TokenKind, entries: Entries) -> bool {
        let mut passed = self.passed_since(before);
        let goes_on = loop {
            let has_advanced = self.previous_end > before;
            match self.token.kind() {
                TokenKind::End => break false,
                TokenKind::RightBrace if passed.braces == 0 => {
                    break close == TokenKind::RightBrace;
                }
                TokenKind::RightParen
                    if passed.parentheses == 0 && close == TokenKind::RightParen =>
                {
                    break true;
                }
                _ if has_advanced && self.at_definition(true) => break false,
                _ if has_advanced
                    && !passed.is_in_brackets()
                    && self.at_entry(entries, passed.previous) =>
                {
                    break true;
                }
                _ => self.skip_token(&mut passed),
            }
        };
        self.record_skipped(before);
        goes_on
    }

    fn at_entry(&self, entries: Entries, previous: TokenKind) -> bool {
        use TokenKind::{
            At, BlockString, Colon, Dollar, Equals, LeftBracket, LeftParen, Name, Spread, String,
        };
        match (self.token.kind(), entries) {
            // What follows one of these is still a part of the broken entry.
            _ if matches!(previous, At | Dollar | Equals | Spread) => false,
            (Dollar, Entries::Variables) | (Spread, Entries::Selections) => true,
            (Name, Entries::Typed) => match self.peek().kind() {
                Colon | LeftParen => true,
                _ if previous == Colon => false,
                Name | LeftBracket if self.follows_a_comma() => true,
                _ => self.starts_line(self.token),
            },
            (Name, Entries::Names | Entries::Selections) => previous != Colon,
            (String | BlockString, Entries::Typed | Entries::Names) => self.starts_line(self.token),
            _ => false,
        }
    }

    fn follows_a_comma(&self) -> bool {
        let gap = Span::new(self.previous_end, self.start());
        self.slice(gap).starts_with(',')
    }

    /// Skips the rest of a broken definition, and records all after `before` as skipped.
    #[cold]
    pub(super) fn skip_definition(&mut self, before: u32, until: Until) {
        let mut passed = self.passed_since(before);
        loop {
            let has_advanced = until != Until::LaterDefinition || self.previous_end > before;
            let kind = self.token.kind();
            let at_body =
                until == Until::Body && kind == TokenKind::LeftBrace && !passed.is_in_brackets();
            if kind == TokenKind::End
                || at_body
                || (has_advanced && self.at_definition(passed.is_in_brackets()))
            {
                break;
            }
            self.skip_token(&mut passed);
            let closed_a_body = kind == TokenKind::RightBrace && !passed.is_in_brackets();
            if closed_a_body
                && self.starts_line(self.token)
                && self.peek().kind() == TokenKind::Name
            {
                break;
            }
        }
        self.record_skipped(before);
    }

    /// The tokens between `before` and here.
    fn passed_since(&self, before: u32) -> Passed {
        let mut passed = Passed {
            previous: TokenKind::End,
            parentheses: 0,
            braces: 0,
        };
        for token in Lexer::within(self.text, self.span_from(before)) {
            if !token.kind().is_trivia() {
                passed.pass(token.kind());
            }
        }
        passed
    }

    /// Malformed tokens are errors of their own, even in text that is passed over.
    fn skip_token(&mut self, passed: &mut Passed) {
        if !passed.previous.is_malformed()
            && let Some(malformed) = self.token.diagnose(self.source)
        {
            self.fail(malformed);
        }
        passed.pass(self.token.kind());
        self.bump();
    }

    /// Records the tokens after `before` as skipped, in place of any spans inside them.
    pub(super) fn record_skipped(&mut self, before: u32) {
        let first = Lexer::within(self.text, self.span_from(before)).next_significant();
        let span = self.span_from(first.span().start());
        let skipped = &mut self.tree.skipped;
        while skipped
            .last()
            .is_some_and(|last| last.start() >= span.start())
        {
            skipped.pop();
        }
        if !span.is_empty() {
            skipped.push(span);
        }
    }
}
