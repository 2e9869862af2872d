//! Guesses from the tokens ahead and from layout. Valid input is never read by a guess.

use tagcut_lexer::{Lexer, Token, TokenKind};

use super::{Grammar, Parser};
use crate::keyword::{OperationKind, TypeKind};

impl Parser<'_> {
    /// The token after the next one.
    pub(super) fn peek(&self) -> Token {
        self.lexer.clone().next_significant()
    }

    pub(super) fn starts_line(&self, token: Token) -> bool {
        let before = self.text[..token.span().range().start].trim_end_matches([' ', '\t']);
        ends_line(before)
    }

    /// For lists where any name is a good entry. The guess is made only in a document that lacks a
    /// `}`.
    #[inline]
    pub(super) fn at_definition_after_missing_brace(&mut self) -> bool {
        is_definition_keyword(self.word())
            && self.at_definition(true)
            && self.lacks_a_closing_brace()
    }

    #[cold]
    fn lacks_a_closing_brace(&mut self) -> bool {
        *self
            .lacks_a_closing_brace
            .get_or_insert_with(|| opens_more_braces_than_it_closes(self.text))
    }

    /// Whether a definition seems to start here. `inside_brackets` asks for more evidence, since
    /// keywords are also good names for members.
    pub(super) fn at_definition(&self, inside_brackets: bool) -> bool {
        let mut lexer = self.lexer.clone();
        let is_described = matches!(
            self.token.kind(),
            TokenKind::String | TokenKind::BlockString
        );
        let keyword = if is_described {
            lexer.next_significant()
        } else {
            self.token
        };
        if keyword.kind() != TokenKind::Name || matches!(self.grammar, Grammar::FieldSet { .. }) {
            return false;
        }
        let word = self.slice(keyword.span());
        if !is_definition_keyword(word) {
            return false;
        }
        let second = lexer.next_significant();
        let third = lexer.next_significant();
        let second_word = self.slice(second.span());
        // Members are usually indented, and definitions are not.
        let is_unindented = ends_line(&self.text[..keyword.span().range().start]);
        let is_likely = !inside_brackets || is_unindented;
        let is_in_schema = self.grammar == Grammar::TypeSystem;
        match (word, second.kind()) {
            ("schema", TokenKind::LeftBrace) => is_in_schema || is_likely,
            ("schema" | "directive", TokenKind::At) => is_likely,
            ("extend", TokenKind::Name) => is_definition_keyword(second_word),
            ("fragment", TokenKind::Name) => is_likely || self.slice(third.span()) == "on",
            ("query" | "mutation" | "subscription", TokenKind::LeftBrace) => is_likely,
            (_, TokenKind::Name) => {
                let opens_body = matches!(self.slice(third.span()), "{" | "implements");
                is_likely || (is_in_schema && opens_body)
            }
            _ => false,
        }
    }
}

fn opens_more_braces_than_it_closes(text: &str) -> bool {
    let mut open = 0_i64;
    for token in Lexer::new(text) {
        match token.kind() {
            TokenKind::LeftBrace => open += 1,
            TokenKind::RightBrace => open -= 1,
            _ => {}
        }
    }
    open > 0
}

fn ends_line(text: &str) -> bool {
    text.is_empty() || text.ends_with(['\n', '\r', '\u{feff}'])
}

pub(super) fn is_definition_keyword(word: &str) -> bool {
    matches!(word, "schema" | "directive" | "extend" | "fragment")
        || TypeKind::from_keyword(word).is_some()
        || OperationKind::from_keyword(word).is_some()
}
