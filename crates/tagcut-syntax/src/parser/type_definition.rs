use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_lexer::TokenKind;

use super::lookahead::is_definition_keyword;
use super::member::MemberList;
use super::recovery::{Entries, Until};
use super::value::Variables;
use super::{Parsed, Parser};
use crate::codes;
use crate::keyword::TypeKind;
use crate::records::{Children, DefinitionIndex, Head, TypeDefinitionRecord};

impl Parser<'_> {
    /// TypeDefinition and TypeExtension, from the keyword on. All kinds have this shape, less some
    /// parts:
    ///
    /// keyword Name ImplementsInterfaces? Directives? (UnionMemberTypes | `{` member+ `}`)?
    pub(super) fn type_definition(
        &mut self,
        mut head: Head,
        kind: TypeKind,
        is_extension: bool,
    ) -> Parsed<DefinitionIndex> {
        let keyword = self.bump();
        head.name = self.expect(TokenKind::Name, "the name of a type")?;
        if kind == TypeKind::Tagged && !self.options.tagged_types {
            self.refuse_tagged_type(keyword);
        }
        let mut type_names = Children::default();
        let mut is_complete = self.header(|parser| {
            let first_name = parser.tree.type_names.len();
            parser.implements_interfaces(kind)?;
            let directives = parser.directives(Variables::Refused)?;
            parser.end_of_header(kind)?;
            head.directives = directives;
            type_names = Children::since(first_name, &parser.tree.type_names);
            Ok(())
        });
        let mut members = Children::default();
        if self.at(TokenKind::LeftBrace) {
            let body = self.type_body(kind);
            members = body.members;
            is_complete &= body.is_complete;
        } else if is_extension {
            self.refuse_empty_extension(head.name);
        }
        let head = self.close_head(head);
        self.tree.types.push(TypeDefinitionRecord {
            head,
            type_names,
            members,
            kind,
            is_extension,
            is_complete,
        });
        Ok(DefinitionIndex::Type(self.tree.types.len() as u32 - 1))
    }

    /// ImplementsInterfaces : `implements` `&`? NamedType (`&` NamedType)*
    fn implements_interfaces(&mut self, kind: TypeKind) -> Parsed<()> {
        if self.word() != "implements" {
            return Ok(());
        }
        if !matches!(kind, TypeKind::Object | TypeKind::Interface) {
            let message = format!("{} cannot implement an interface", kind.describe());
            return Err(self.refuse(message, "only object types and interfaces can"));
        }
        self.bump();
        self.eat(TokenKind::Ampersand);
        let mut has_warned = false;
        loop {
            let name = self.expect(TokenKind::Name, "the name of an interface")?;
            self.tree.type_names.push(name);
            if self.eat(TokenKind::Ampersand) {
                continue;
            }
            // The old syntax has no `&`, so a name is one more interface unless it starts a
            // definition or a field.
            let is_an_interface = self.at(TokenKind::Name)
                && !is_definition_keyword(self.word())
                && self.peek().kind() != TokenKind::Colon;
            if !is_an_interface {
                return Ok(());
            }
            if !has_warned {
                self.warn_of_legacy_implements(name);
                has_warned = true;
            }
        }
    }

    #[cold]
    fn warn_of_legacy_implements(&mut self, previous: Span) {
        let message = "interfaces are not separated by `&`";
        let help = format!("write `{} & {}`", self.slice(previous), self.word());
        let legacy = Diagnostic::new(&codes::LEGACY_IMPLEMENTS, message)
            .at(self.source.location(previous.to(self.token.span())), "")
            .with_help(help);
        self.diagnostics.push(legacy);
    }

    /// Reads a union's members, and refuses what would leave the body without its definition.
    fn end_of_header(&mut self, kind: TypeKind) -> Parsed<()> {
        if kind == TypeKind::Union && self.eat(TokenKind::Equals) {
            self.union_member_types()?;
        }
        let has_body = !matches!(kind, TypeKind::Scalar | TypeKind::Union);
        match self.token.kind() {
            TokenKind::LeftBrace if kind == TypeKind::Union => {
                Err(self.refuse("a union has no braces", "write its members as `= A | B`"))
            }
            TokenKind::LeftBrace if kind == TypeKind::Scalar => Err(self.refuse(
                "a scalar has no fields",
                "use `type` or `input` for a type with fields",
            )),
            TokenKind::LeftBrace | TokenKind::End | TokenKind::String | TokenKind::BlockString => {
                Ok(())
            }
            _ if !has_body || is_definition_keyword(self.word()) => Ok(()),
            _ => Err(self.unexpected_word("`{`", ["implements"])),
        }
    }

    /// UnionMemberTypes : `=` `|`? NamedType (`|` NamedType)*
    fn union_member_types(&mut self) -> Parsed<()> {
        self.eat(TokenKind::Pipe);
        loop {
            let before = self.previous_end;
            let name = self.expect(TokenKind::Name, "a member of the union")?;
            // After a stray `|` or `=`, the keyword of the next definition would pass for a member.
            if self.at(TokenKind::Name)
                && is_definition_keyword(self.slice(name))
                && !is_definition_keyword(self.word())
            {
                self.resume_after(before);
                return Err(self.unexpected("a member of the union"));
            }
            self.tree.type_names.push(name);
            if !self.eat(TokenKind::Pipe) {
                return Ok(());
            }
        }
    }

    fn type_body(&mut self, kind: TypeKind) -> MemberList {
        const CLOSE: TokenKind = TokenKind::RightBrace;
        if matches!(kind, TypeKind::Scalar | TypeKind::Union) {
            self.skip_definition(self.previous_end, Until::Definition);
            return MemberList::empty(false);
        }
        if self.empty_braces() {
            return MemberList::empty(true);
        }
        match kind {
            TypeKind::Enum => self.enum_values_definition(),
            TypeKind::InputObject | TypeKind::Tagged => {
                let first = self.tree.input_values.len();
                let list_end = match kind {
                    TypeKind::Tagged => {
                        self.bracketed(CLOSE, Entries::Typed, Self::tagged_member_definition)
                    }
                    _ => self.bracketed(CLOSE, Entries::Typed, |parser| {
                        parser.input_value_definition("an input field")
                    }),
                };
                MemberList::new(Children::since(first, &self.tree.input_values), list_end)
            }
            _ => {
                let first = self.tree.fields.len();
                let list_end = self.bracketed(CLOSE, Entries::Typed, Self::field_definition);
                MemberList::new(Children::since(first, &self.tree.fields), list_end)
            }
        }
    }

    /// Consumes `{}`, which the grammar lacks and many schemas have.
    fn empty_braces(&mut self) -> bool {
        // Looking at bytes first spares lexing the first description twice.
        let mut ahead = self.text.as_bytes()[self.token.span().range().end..].iter();
        let first = ahead.find(|byte| !byte.is_ascii_whitespace());
        let starts_a_member = first.is_some_and(|&byte| byte == b'"' || byte.is_ascii_alphabetic());
        if starts_a_member || self.peek().kind() != TokenKind::RightBrace {
            return false;
        }
        let opening = self.bump();
        let braces = opening.to(self.bump());
        let empty = Diagnostic::new(&codes::EMPTY_BRACES, "these braces hold nothing")
            .at(self.source.location(braces), "")
            .with_help("remove them, or add a member");
        self.diagnostics.push(empty);
        true
    }

    /// The type is read all the same, so that its uses give no further errors.
    #[cold]
    fn refuse_tagged_type(&mut self, keyword: Span) {
        // Once is enough for a file.
        self.options.tagged_types = true;
        let diagnostic = Diagnostic::new(
            &codes::TAGGED_TYPES_DISABLED,
            "tagged types are not standard GraphQL",
        )
        .at(self.source.location(keyword), "")
        .with_help("use an input type with `@oneOf`, which superseded them, or a union for output")
        .with_advice(Help::from("or turn them on with ").name(Setting::TaggedTypes));
        self.diagnostics.push(diagnostic);
    }
}
