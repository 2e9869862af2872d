use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_lexer::TokenKind;

use super::lookahead::is_definition_keyword;
use super::recovery::Until;
use super::{Failed, Grammar, Parsed, Parser};
use crate::codes;
use crate::keyword::{OperationKind, TypeKind};
use crate::records::{DefinitionIndex, Head};

const TYPE_SYSTEM_KEYWORDS: [&str; 9] = [
    "type",
    "input",
    "enum",
    "interface",
    "union",
    "scalar",
    "schema",
    "directive",
    "extend",
];

impl Parser<'_> {
    /// Document : Definition+
    pub(super) fn document(&mut self) {
        if self.at(TokenKind::End) {
            let empty = Diagnostic::new(&codes::EMPTY_DOCUMENT, "this file holds no definition");
            self.diagnostics
                .push(empty.at(self.source.location(Span::new(0, 0)), ""));
        }
        while !self.at(TokenKind::End) {
            let before = self.previous_end;
            let seems_to_continue = self.seems_to_continue_previous();
            match self.definition() {
                Ok(definition) => self.tree.definitions.push(definition),
                Err(Failed) => {
                    if seems_to_continue {
                        self.doubt_previous_definition();
                    }
                    self.skip_definition(before, Until::LaterDefinition);
                }
            }
        }
    }

    fn definition(&mut self) -> Parsed<DefinitionIndex> {
        let head = self.open_head();
        if self.grammar == Grammar::TypeSystem {
            self.type_system_definition(head)
        } else {
            self.executable(head)
        }
    }

    /// TypeSystemDefinitionOrExtension
    fn type_system_definition(&mut self, head: Head) -> Parsed<DefinitionIndex> {
        let is_extension = self.word() == "extend";
        if is_extension {
            if head.description_end > head.span.start() {
                self.refuse(
                    "an extension cannot have a description",
                    "move it to the definition, or make it a `#` comment",
                );
            }
            self.bump();
        }
        let word = self.word();
        match (TypeKind::from_keyword(word), word) {
            (Some(kind), _) => self.type_definition(head, kind, is_extension),
            (None, "schema") => Ok(self.schema_definition(head, is_extension)),
            (None, "directive") => self.directive_definition(head, is_extension),
            _ if is_extension => {
                Err(self.unexpected_word("the kind of definition to extend", TYPE_SYSTEM_KEYWORDS))
            }
            (None, "{" | "fragment" | "query" | "mutation" | "subscription") => {
                Err(self.operation_in_schema())
            }
            _ => Err(self.unexpected_word("a definition", TYPE_SYSTEM_KEYWORDS)),
        }
    }

    /// ExecutableDefinition
    fn executable(&mut self, head: Head) -> Parsed<DefinitionIndex> {
        let word = self.word();
        match (OperationKind::from_keyword(word), word) {
            (Some(kind), _) => Ok(self.operation_definition(head, Some(kind))),
            (None, "{") => Ok(self.operation_definition(head, None)),
            (None, "fragment") => self.fragment_definition(head),
            _ if is_definition_keyword(word) => {
                let message = "found a type-system definition among operations";
                let diagnostic = Diagnostic::new(&codes::DEFINITION_IN_OPERATIONS, message)
                    .at(self.here(), "")
                    .with_advice(
                        Help::from("give schema files with ")
                            .name(Setting::Schema)
                            .text(", and only client documents as operations"),
                    );
                Err(self.misplaced_definition(diagnostic))
            }
            _ => Err(self.unexpected_word(
                "an operation or a fragment",
                ["query", "mutation", "subscription", "fragment"],
            )),
        }
    }

    #[cold]
    fn operation_in_schema(&mut self) -> Failed {
        let what = if self.word() == "fragment" {
            "a fragment"
        } else {
            "an operation"
        };
        let message = format!("found {what} in a schema file");
        let diagnostic = Diagnostic::new(&codes::OPERATION_IN_SCHEMA, message)
            .at(self.here(), "a schema holds only type-system definitions")
            .with_help(
                "keep client documents out of the schema, and check them with `tagcut operations`",
            );
        self.misplaced_definition(diagnostic)
    }

    fn misplaced_definition(&mut self, diagnostic: Diagnostic) -> Failed {
        let failed = self.fail(diagnostic);
        // Otherwise recovery would take `type` for the start of another definition.
        if self.eat_keyword("extend") {
            self.bump();
        }
        failed
    }

    /// Text that fails to be a definition is often the rest of the one before, cut off by a wrong
    /// bracket.
    #[inline]
    fn seems_to_continue_previous(&self) -> bool {
        !self.at(TokenKind::Name) || !is_definition_keyword(self.word())
    }

    fn doubt_previous_definition(&mut self) {
        let tree = &mut self.tree;
        let Some(&previous) = tree.definitions.last() else {
            return;
        };
        let is_complete = match previous {
            DefinitionIndex::Schema(index) => &mut tree.schemas[index as usize].is_complete,
            DefinitionIndex::Type(index) => &mut tree.types[index as usize].is_complete,
            DefinitionIndex::Directive(index) => {
                &mut tree.directive_definitions[index as usize].is_complete
            }
            DefinitionIndex::Operation(index) => &mut tree.operations[index as usize].is_complete,
            DefinitionIndex::Fragment(index) => &mut tree.fragments[index as usize].is_complete,
        };
        *is_complete = false;
    }

    /// Runs the part of a definition before its body. If it fails, skips to the body and returns
    /// `false`.
    #[inline]
    pub(super) fn header(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<()>) -> bool {
        let before = self.previous_end;
        let is_complete = parse(self).is_ok();
        if !is_complete {
            self.skip_definition(before, Until::Body);
        }
        is_complete
    }

    /// An extension must add something.
    pub(super) fn refuse_empty_extension(&mut self, name: Span) {
        let ends_at_its_name = self.previous_end == name.end();
        let has_an_error_here = self.last_error_at == Some(self.start());
        if ends_at_its_name && !has_an_error_here {
            let diagnostic = Diagnostic::new(&codes::SYNTAX_ERROR, "this extension adds nothing")
                .at(self.source.location(name), "")
                .with_help("give it a member or a directive, or remove it");
            self.fail(diagnostic);
        }
    }
}
