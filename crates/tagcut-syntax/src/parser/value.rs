use tagcut_diagnostics::Span;
use tagcut_lexer::TokenKind;

use super::{Parsed, Parser};
use crate::records::{Children, ValueRecord, ValueTag};

/// The grammar's `[Const]` parameter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variables {
    Allowed,
    Refused,
}

impl Parser<'_> {
    /// Arguments : `(` (Name `:` Value)+ `)`
    #[inline]
    pub(super) fn arguments(&mut self, variables: Variables) -> Parsed<Children> {
        let first = self.tree.values.len();
        if self.eat(TokenKind::LeftParen) {
            self.named_value("an argument", variables, 0)?;
            while !self.eat(TokenKind::RightParen) {
                self.named_value("an argument or `)`", variables, 0)?;
            }
        }
        Ok(Children::since(first, &self.tree.values))
    }

    /// DefaultValue, after its `=`. Returns the index of the value.
    pub(super) fn default_value(&mut self) -> Parsed<u32> {
        let index = self.tree.values.len() as u32;
        self.value(Span::default(), Variables::Refused, 0)?;
        Ok(index)
    }

    /// Argument and ObjectField : Name `:` Value
    fn named_value(
        &mut self,
        expected: &'static str,
        variables: Variables,
        depth: usize,
    ) -> Parsed<()> {
        let name = self.expect(TokenKind::Name, expected)?;
        self.expect(TokenKind::Colon, "`:`")?;
        self.value(name, variables, depth)
    }

    /// Value : Variable | IntValue | FloatValue | StringValue | Name | ListValue | ObjectValue
    fn value(&mut self, name: Span, variables: Variables, depth: usize) -> Parsed<()> {
        let tag = match self.token.kind() {
            TokenKind::Name => ValueTag::Word,
            TokenKind::String | TokenKind::BlockString => ValueTag::String,
            TokenKind::Int => ValueTag::Int,
            TokenKind::Float => ValueTag::Float,
            TokenKind::LeftBracket => {
                return self.nested_value(name, ValueTag::List, variables, depth);
            }
            TokenKind::LeftBrace => {
                return self.nested_value(name, ValueTag::Object, variables, depth);
            }
            TokenKind::Dollar if variables == Variables::Allowed => ValueTag::Variable,
            TokenKind::Dollar => {
                return Err(self.refuse("a variable cannot be used here", "write a constant value"));
            }
            _ => return Err(self.unexpected("a value")),
        };
        let mut span = self.bump();
        if matches!(tag, ValueTag::Variable) {
            span = span.to(self.expect(TokenKind::Name, "the name of a variable")?);
        }
        self.tree.values.push(ValueRecord {
            name,
            span,
            next: self.tree.values.len() as u32 + 1,
            tag,
        });
        Ok(())
    }

    /// ListValue : `[` Value* `]`, and ObjectValue : `{` ObjectField* `}`
    fn nested_value(
        &mut self,
        name: Span,
        tag: ValueTag,
        variables: Variables,
        depth: usize,
    ) -> Parsed<()> {
        let depth = self.deeper(depth)?;
        let index = self.tree.values.len();
        let opening = self.bump();
        // A value goes before those inside it, so its end is filled in after them.
        self.tree.values.push(ValueRecord {
            name,
            span: opening,
            next: index as u32 + 1,
            tag,
        });
        if matches!(tag, ValueTag::List) {
            while !self.eat(TokenKind::RightBracket) {
                self.value(Span::default(), variables, depth)?;
            }
        } else {
            while !self.eat(TokenKind::RightBrace) {
                self.named_value("an input field or `}`", variables, depth)?;
            }
        }
        self.tree.values[index] = ValueRecord {
            name,
            span: self.span_from(opening.start()),
            next: self.tree.values.len() as u32,
            tag,
        };
        Ok(())
    }
}
