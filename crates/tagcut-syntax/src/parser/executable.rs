use tagcut_diagnostics::Span;
use tagcut_lexer::TokenKind;

use super::recovery::{Entries, ListEnd};
use super::value::Variables;
use super::{Failed, Parsed, Parser};
use crate::keyword::OperationKind;
use crate::records::{
    Children, DefinitionIndex, FragmentRecord, Head, OperationRecord, SelectionRecord, SelectionTag,
};

impl Parser<'_> {
    /// OperationDefinition : (Description? OperationType Name? VariablesDefinition? Directives?)?
    /// SelectionSet
    pub(super) fn operation_definition(
        &mut self,
        mut head: Head,
        keyword: Option<OperationKind>,
    ) -> DefinitionIndex {
        let reported = self.diagnostics.len();
        if keyword.is_some() {
            self.bump();
            if self.at(TokenKind::Name) {
                head.name = self.bump();
            }
        } else if head.description_end > head.span.start() {
            self.refuse(
                "a query without its keyword cannot have a description",
                "write `query` before the `{`",
            );
        }
        let mut variables = Children::default();
        self.header(|parser| {
            let declared = parser.variables_definition()?;
            head.directives = parser.directives_before_body()?;
            variables = declared;
            Ok(())
        });
        let selections = self.body();
        self.tree.operations.push(OperationRecord {
            head: self.close_head(head),
            kind: keyword.unwrap_or(OperationKind::Query),
            variables,
            selections,
            is_complete: self.diagnostics.len() == reported,
        });
        DefinitionIndex::Operation(self.tree.operations.len() as u32 - 1)
    }

    /// VariablesDefinition : `(` (Description? `$` Name `:` Type DefaultValue? Directives?)+ `)`
    fn variables_definition(&mut self) -> Parsed<Children> {
        let first = self.tree.input_values.len();
        if self.at(TokenKind::LeftParen) {
            self.bracketed(
                TokenKind::RightParen,
                Entries::Variables,
                Self::variable_definition,
            )
            .closed()?;
        }
        Ok(Children::since(first, &self.tree.input_values))
    }

    fn variable_definition(&mut self) -> Parsed<()> {
        let mut head = self.open_head();
        self.expect(TokenKind::Dollar, "a variable such as `$id`")?;
        head.name = self.expect(TokenKind::Name, "the name of a variable")?;
        self.input_value_after_name(head)
    }

    /// FragmentDefinition : Description? `fragment` FragmentName `on` NamedType Directives?
    /// SelectionSet
    pub(super) fn fragment_definition(&mut self, mut head: Head) -> Parsed<DefinitionIndex> {
        let reported = self.diagnostics.len();
        self.bump();
        if self.word() == "on" {
            return Err(self.refuse(
                "a fragment needs a name, and it cannot be `on`",
                "write `fragment Name on Type`",
            ));
        }
        head.name = self.expect(TokenKind::Name, "the name of the fragment")?;
        if !self.eat_keyword("on") {
            return Err(self.unexpected("`on`"));
        }
        let type_condition = self.expect(TokenKind::Name, "the name of a type")?;
        self.header(|parser| {
            head.directives = parser.directives_before_body()?;
            Ok(())
        });
        let selections = self.body();
        let is_complete = self.diagnostics.len() == reported;
        self.tree.fragments.push(FragmentRecord {
            head: self.close_head(head),
            type_condition,
            selections,
            is_complete,
        });
        Ok(DefinitionIndex::Fragment(
            self.tree.fragments.len() as u32 - 1,
        ))
    }

    /// A field set is the inside of a selection set. The braces may be given too.
    pub(super) fn field_set(&mut self, start: u32) {
        self.resume_after(start);
        let before = self.previous_end;
        if self.at(TokenKind::LeftBrace) {
            self.body();
        } else {
            while self.selection(1).is_ok() && !self.at(TokenKind::End) {}
        }
        if !self.at(TokenKind::End) && self.diagnostics.is_empty() {
            self.unexpected("the end of the selection");
        }
        // A field set with an error is skipped as a whole.
        if !self.diagnostics.is_empty() {
            while !self.at(TokenKind::End) {
                self.bump();
            }
            self.tree.selections.clear();
            self.record_skipped(before);
        }
    }

    fn directives_before_body(&mut self) -> Parsed<Children> {
        let directives = self.directives(Variables::Allowed)?;
        if self.at(TokenKind::LeftBrace) {
            Ok(directives)
        } else {
            Err(self.unexpected("`{`"))
        }
    }

    fn body(&mut self) -> Children {
        let first = self.tree.selections.len();
        if self.at(TokenKind::LeftBrace) {
            self.selection_set(1);
        }
        Children::since(first, &self.tree.selections)
    }

    /// SelectionSet : `{` Selection+ `}`
    fn selection_set(&mut self, depth: usize) -> ListEnd {
        self.bracketed(TokenKind::RightBrace, Entries::Selections, |parser| {
            parser.selection(depth)
        })
    }

    /// Selection : Field | FragmentSpread | InlineFragment
    fn selection(&mut self, depth: usize) -> Parsed<()> {
        // `fragment Name on Type` would pass for four fields after a missing `}`.
        if self.at_definition_after_missing_brace() {
            return Err(self.unexpected("`}`"));
        }
        let start = self.start();
        let mut record = if self.eat(TokenKind::Spread) {
            self.fragment_selection()?
        } else {
            self.field()?
        };
        record.directives = self.directives(Variables::Allowed)?;
        let has_body = match record.tag {
            SelectionTag::Field => self.at(TokenKind::LeftBrace),
            SelectionTag::FragmentSpread => false,
            SelectionTag::InlineFragment if self.at(TokenKind::LeftBrace) => true,
            SelectionTag::InlineFragment => return Err(self.unexpected("`{`")),
        };
        let inner_depth = if has_body { self.deeper(depth)? } else { depth };
        let index = self.tree.selections.len();
        self.tree.selections.push(record);
        if has_body && self.selection_set(inner_depth) == ListEnd::Unclosed {
            self.tree.selections.truncate(index);
            return Err(Failed);
        }
        let span = self.span_from(start);
        let next = self.tree.selections.len() as u32;
        let record = &mut self.tree.selections[index];
        record.span = span;
        record.next = next;
        Ok(())
    }

    /// Field, up to its directives : Alias? Name Arguments?
    fn field(&mut self) -> Parsed<SelectionRecord> {
        let first = self.expect(TokenKind::Name, "a field")?;
        let mut record = selection_record(SelectionTag::Field, first);
        if self.eat(TokenKind::Colon) {
            record.alias = first;
            record.name = self.expect(TokenKind::Name, "a field")?;
        }
        record.arguments = self.arguments(Variables::Allowed)?;
        Ok(record)
    }

    /// FragmentSpread or InlineFragment, from after the `...` up to the directives.
    fn fragment_selection(&mut self) -> Parsed<SelectionRecord> {
        if self.eat_keyword("on") {
            let condition = self.expect(TokenKind::Name, "the name of a type")?;
            Ok(selection_record(SelectionTag::InlineFragment, condition))
        } else if self.at(TokenKind::Name) {
            Ok(selection_record(SelectionTag::FragmentSpread, self.bump()))
        } else {
            let no_condition = Span::default();
            Ok(selection_record(SelectionTag::InlineFragment, no_condition))
        }
    }
}

fn selection_record(tag: SelectionTag, name: Span) -> SelectionRecord {
    SelectionRecord {
        span: Span::default(),
        alias: Span::default(),
        name,
        arguments: Children::default(),
        directives: Children::default(),
        next: 0,
        tag,
    }
}
