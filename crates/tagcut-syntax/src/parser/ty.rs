use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_lexer::TokenKind;

use super::{Failed, Parsed, Parser};
use crate::codes;
use crate::records::TypeRecord;

impl Parser<'_> {
    /// `:` Type, where Type : (NamedType | `[` Type `]`) `!`?
    #[inline]
    pub(super) fn type_annotation(&mut self) -> Parsed<TypeRecord> {
        let colon = self.expect(TokenKind::Colon, "`:`")?;
        let first = self.token;
        let mut lists = 0;
        while self.at(TokenKind::LeftBracket) {
            lists = self.deeper(lists)?;
            self.bump();
        }
        let name = self.expect(TokenKind::Name, "a type")?;
        let reads_as_a_member =
            matches!(self.token.kind(), TokenKind::Colon | TokenKind::LeftParen);
        if reads_as_a_member && self.starts_line(first) {
            return Err(self.missing_type(colon));
        }
        self.eat(TokenKind::Bang);
        for _ in 0..lists {
            self.expect(TokenKind::RightBracket, "`]`")?;
            self.eat(TokenKind::Bang);
        }
        Ok(TypeRecord {
            span: self.span_from(first.span().start()),
            name,
        })
    }

    /// What passed for the type is the name of the next member.
    #[cold]
    fn missing_type(&mut self, colon: Span) -> Failed {
        self.resume_after(colon.end());
        let diagnostic = Diagnostic::new(&codes::SYNTAX_ERROR, "expected a type after `:`");
        self.fail(diagnostic.at(self.source.location(colon), "the type is missing"))
    }
}
