use tagcut_lexer::TokenKind;

use super::recovery::Until;
use super::value::Variables;
use super::{Failed, Parsed, Parser};
use crate::keyword::DirectiveLocation;
use crate::records::{Children, DefinitionIndex, DirectiveDefinitionRecord, DirectiveRecord, Head};

impl Parser<'_> {
    /// Directives : (`@` Name Arguments?)*
    #[inline]
    pub(super) fn directives(&mut self, variables: Variables) -> Parsed<Children> {
        let first = self.tree.directives.len();
        while self.at(TokenKind::At) {
            self.directive(variables)?;
        }
        Ok(Children::since(first, &self.tree.directives))
    }

    fn directive(&mut self, variables: Variables) -> Parsed<()> {
        let start = self.bump().start();
        let name = self.expect(TokenKind::Name, "the name of a directive")?;
        let arguments = self.arguments(variables)?;
        self.tree.directives.push(DirectiveRecord {
            span: self.span_from(start),
            name,
            arguments,
        });
        Ok(())
    }

    /// DirectiveDefinition : Description? `directive` `@` Name ArgumentsDefinition? Directives?
    /// `repeatable`? `on` DirectiveLocations
    ///
    /// DirectiveExtension : `extend` `directive` `@` Name Directives
    pub(super) fn directive_definition(
        &mut self,
        mut head: Head,
        is_extension: bool,
    ) -> Parsed<DefinitionIndex> {
        self.bump();
        self.expect(TokenKind::At, "`@`")?;
        head.name = self.expect(TokenKind::Name, "the name of a directive")?;
        let none = Children::default();
        let bare = DirectiveDefinitionRecord {
            head,
            arguments: none,
            locations: none,
            is_repeatable: false,
            is_extension,
            is_complete: false,
        };
        let mut record = match self.directive_after_name(bare) {
            Ok(whole) => whole,
            Err(Failed) => {
                self.skip_definition(head.name.end(), Until::Definition);
                bare
            }
        };
        record.head = self.close_head(record.head);
        let index = self.tree.directive_definitions.len() as u32;
        self.tree.directive_definitions.push(record);
        Ok(DefinitionIndex::Directive(index))
    }

    fn directive_after_name(
        &mut self,
        mut record: DirectiveDefinitionRecord,
    ) -> Parsed<DirectiveDefinitionRecord> {
        if record.is_extension {
            record.head.directives = self.directives(Variables::Refused)?;
            self.refuse_empty_extension(record.head.name);
            return Ok(DirectiveDefinitionRecord {
                is_complete: true,
                ..record
            });
        }
        let arguments = self.arguments_definition()?;
        record.arguments = arguments.members;
        record.is_complete = arguments.is_complete;
        record.head.directives = self.directives(Variables::Refused)?;
        record.is_repeatable = self.eat_keyword("repeatable");
        if !self.eat_keyword("on") {
            return Err(self.unexpected_word("`on`", ["repeatable"]));
        }
        record.locations = self.directive_locations()?;
        Ok(record)
    }

    /// DirectiveLocations : `|`? DirectiveLocation (`|` DirectiveLocation)*
    fn directive_locations(&mut self) -> Parsed<Children> {
        let first = self.tree.locations.len();
        self.eat(TokenKind::Pipe);
        loop {
            let Some(location) = DirectiveLocation::from_keyword(self.word()) else {
                let keywords = DirectiveLocation::ALL
                    .iter()
                    .map(|location| location.keyword());
                return Err(self.unexpected_word("a directive location", keywords));
            };
            let span = self.bump();
            self.tree.locations.push((location, span));
            if !self.eat(TokenKind::Pipe) {
                return Ok(Children::since(first, &self.tree.locations));
            }
        }
    }
}
