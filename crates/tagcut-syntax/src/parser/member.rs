use tagcut_diagnostics::Span;
use tagcut_lexer::TokenKind;

use super::recovery::{Entries, ListEnd};
use super::value::Variables;
use super::{Failed, Parsed, Parser};
use crate::records::{Children, FieldRecord, Head, InputValueRecord};

/// The members between a pair of brackets.
pub(super) struct MemberList {
    pub members: Children,
    /// Whether none was lost to a syntax error.
    pub is_complete: bool,
}

impl MemberList {
    #[inline]
    pub(super) fn empty(is_complete: bool) -> Self {
        Self {
            members: Children::default(),
            is_complete,
        }
    }

    #[inline]
    pub(super) fn new(members: Children, list_end: ListEnd) -> Self {
        Self {
            members,
            is_complete: list_end == ListEnd::Complete,
        }
    }
}

impl Parser<'_> {
    /// FieldDefinition : Description? Name ArgumentsDefinition? `:` Type Directives?
    pub(super) fn field_definition(&mut self) -> Parsed<()> {
        let mut head = self.open_head();
        head.name = self.expect(TokenKind::Name, "a field")?;
        let arguments = self.arguments_definition()?;
        if !arguments.is_complete && !self.at(TokenKind::Colon) {
            return Err(self.directive_without_at(head.name));
        }
        let ty = self.type_annotation()?;
        if self.at(TokenKind::Equals) {
            return Err(self.refuse(
                "a field cannot have a default value",
                "only arguments and input fields can",
            ));
        }
        head.directives = self.directives(Variables::Refused)?;
        self.tree.fields.push(FieldRecord {
            head: self.close_head(head),
            ty,
            arguments: arguments.members,
            is_complete: arguments.is_complete,
        });
        Ok(())
    }

    /// `tag(name: "internal")` fails as a field in its arguments, and that one error is enough.
    #[cold]
    fn directive_without_at(&mut self, name: Span) -> Failed {
        let help = format!("if this is a directive, write `@{}`", self.slice(name));
        if let Some(error) = self.diagnostics.pop() {
            self.diagnostics.push(error.with_help(help));
        }
        Failed
    }

    /// ArgumentsDefinition : `(` InputValueDefinition+ `)`
    #[inline]
    pub(super) fn arguments_definition(&mut self) -> Parsed<MemberList> {
        if !self.at(TokenKind::LeftParen) {
            return Ok(MemberList::empty(true));
        }
        let first = self.tree.input_values.len();
        let argument = |parser: &mut Self| parser.input_value_definition("an argument");
        let is_complete = self
            .bracketed(TokenKind::RightParen, Entries::Typed, argument)
            .closed()?;
        Ok(MemberList {
            members: Children::since(first, &self.tree.input_values),
            is_complete,
        })
    }

    /// InputValueDefinition : Description? Name `:` Type DefaultValue? Directives?
    pub(super) fn input_value_definition(&mut self, what: &'static str) -> Parsed<()> {
        let mut head = self.open_head();
        head.name = self.expect(TokenKind::Name, what)?;
        self.input_value_after_name(head)
    }

    #[inline]
    pub(super) fn input_value_after_name(&mut self, mut head: Head) -> Parsed<()> {
        let ty = self.type_annotation()?;
        let default_value = if self.eat(TokenKind::Equals) {
            Some(self.default_value()?)
        } else {
            None
        };
        head.directives = self.directives(Variables::Refused)?;
        self.tree.input_values.push(InputValueRecord {
            head: self.close_head(head),
            ty,
            default_value,
        });
        Ok(())
    }

    /// TaggedMemberDefinition : Description? Name `:` Type Directives?
    ///
    /// A default value is read too, for the validator to refuse.
    pub(super) fn tagged_member_definition(&mut self) -> Parsed<()> {
        let mut head = self.open_head();
        head.name = self.expect(TokenKind::Name, "a member")?;
        if self.at(TokenKind::LeftParen) {
            return Err(self.refuse(
                "a member of a tagged type cannot have arguments",
                "remove them",
            ));
        }
        self.input_value_after_name(head)
    }

    /// EnumValuesDefinition : `{` EnumValueDefinition+ `}`
    pub(super) fn enum_values_definition(&mut self) -> MemberList {
        let first = self.tree.enum_values.len();
        let list_end = self.bracketed(
            TokenKind::RightBrace,
            Entries::Names,
            Self::enum_value_definition,
        );
        MemberList::new(Children::since(first, &self.tree.enum_values), list_end)
    }

    /// EnumValueDefinition : Description? EnumValue Directives?
    fn enum_value_definition(&mut self) -> Parsed<()> {
        let mut head = self.open_head();
        let word = self.word();
        if matches!(word, "true" | "false" | "null") {
            return Err(self.refuse(
                format!("`{word}` cannot be an enum value"),
                "write it in capitals",
            ));
        }
        if self.at_definition_after_missing_brace() {
            return Err(self.unexpected("`}`"));
        }
        head.name = self.expect(TokenKind::Name, "an enum value")?;
        head.directives = self.directives(Variables::Refused)?;
        self.tree.enum_values.push(self.close_head(head));
        Ok(())
    }
}
