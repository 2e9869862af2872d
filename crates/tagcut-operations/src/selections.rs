//! Walks each definition once, checking its fields and noting what the later rules need:
//! <https://spec.graphql.org/September2025/#sec-Validation.Fields>
//!
//! Recursion follows selection sets, whose depth the parser limits. Spreads are not entered.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{DirectiveLocation, Element, OperationKind, Type, TypeKind};
use tagcut_syntax::ast::{self, Selection};
use tagcut_validator::uses::{Scope, check_arguments};

use crate::checker::Checker;
use crate::codes;
use crate::definitions::Syntax;
use crate::merging::{Block, SelectedField};

/// Whether a value of the type has fields to select.
pub(crate) fn is_composite(ty: Type<'_>) -> bool {
    ty.is_output() && !matches!(ty.kind(), TypeKind::Scalar | TypeKind::Enum)
}

impl<'a> Checker<'a> {
    pub(crate) fn check_selections(&mut self) {
        // A spread is checked against the type of its fragment, which may come later.
        for index in 0..self.definitions.len() {
            self.definitions[index].ty = match self.definitions[index].syntax {
                Syntax::Operation(operation) => self.root_type(operation, index),
                Syntax::Fragment(fragment) => self.type_condition(fragment.type_condition()),
            };
        }
        for index in 0..self.definitions.len() {
            self.current = index;
            let (directives, location, selections) = match self.definitions[index].syntax {
                Syntax::Operation(it) => {
                    self.check_variable_definitions(it);
                    (it.directives(), location_of(it.kind()), it.selections())
                }
                Syntax::Fragment(it) => (it.directives(), DirectiveLocation::FragmentDefinition, it.selections()),
            };
            self.check_directives(directives, location);
            self.definitions[index].block = self.block(self.definitions[index].ty, selections);
        }
    }

    fn root_type(&mut self, operation: ast::OperationDefinition<'a>, index: usize) -> Option<Type<'a>> {
        let (kind, location) = (operation.kind(), self.definitions[index].location());
        match self.view.schema().root(kind) {
            Some(root) if self.view.shows(root) => return Some(root),
            Some(root) if self.reveals_hidden() => self.hidden(*root, location),
            _ => {
                let diagnostic =
                    Diagnostic::new(&codes::UNSUPPORTED_OPERATION, format!("the schema has no {kind} root"));
                self.report(diagnostic.at(location, ""));
            }
        }
        None
    }

    /// Checks a selection set, and returns its place among the blocks. Without a `parent`, fields go unchecked.
    fn block(&mut self, parent: Option<Type<'a>>, selections: ast::Selections<'a>) -> usize {
        let mut block = Block::default();
        self.add_selections(parent, selections, &mut block);
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    fn add_selections(&mut self, parent: Option<Type<'a>>, selections: ast::Selections<'a>, block: &mut Block) {
        for selection in selections {
            match selection {
                Selection::Field(field) => {
                    self.check_directives(selection.directives(), DirectiveLocation::Field);
                    block.fields.extend(self.field(parent, field));
                }
                Selection::FragmentSpread(spread) => {
                    self.check_directives(selection.directives(), DirectiveLocation::FragmentSpread);
                    block.spreads.extend(self.spread(parent, spread.name()));
                }
                Selection::InlineFragment(inline) => {
                    self.check_directives(selection.directives(), DirectiveLocation::InlineFragment);
                    let ty = inline.type_condition().map_or(parent, |name| {
                        let ty = self.type_condition(name);
                        self.check_possible(parent, ty, name);
                        ty
                    });
                    self.add_selections(ty, inline.selections(), block);
                }
            }
        }
    }

    /// Returns the field's place among the selected fields, unless it is an error.
    fn field(&mut self, parent: Option<Type<'a>>, field: ast::Field<'a>) -> Option<usize> {
        let definition = parent.and_then(|parent| self.find_field(parent, field.name()));
        let (Some(parent), Some(definition), Some(ty)) = (parent, definition, definition.and_then(Element::type_ref))
        else {
            self.note_variables(field.arguments());
            self.block(None, field.selections());
            return None;
        };
        check_arguments(self, definition, field.name(), field.arguments());
        let (name, needs_selection) = (field.name(), is_composite(ty.named()));
        match (needs_selection, field.selections().is_empty()) {
            (true, true) if !field.text().ends_with('}') => {
                let message = format!("`{name}` has the type `{ty}`, so it must select fields");
                let first = self.view.members(ty.named()).next().map_or("__typename", Element::name);
                let diagnostic = Diagnostic::new(&codes::MISSING_SELECTION, message).at(name.location(), "");
                self.report(diagnostic.with_help(format!("write for example `{name} {{ {first} }}`")));
            }
            (false, false) => {
                let message = format!("`{name}` has the type `{ty}`, which has no fields to select");
                let diagnostic = Diagnostic::new(&codes::SELECTION_ON_LEAF, message).at(name.location(), "");
                self.report(diagnostic.with_help("remove the braces and what they hold"));
            }
            _ => {}
        }
        let block = (!field.selections().is_empty())
            .then(|| self.block(needs_selection.then(|| ty.named()), field.selections()));
        self.fields.push(SelectedField { syntax: field, parent, ty, block });
        Some(self.fields.len() - 1)
    }

    fn find_field(&mut self, parent: Type<'a>, name: ast::Name<'a>) -> Option<Element<'a>> {
        let view = self.view;
        let may_be_meta = name.text() == "__typename" || view.root(OperationKind::Query) == Some(parent);
        let meta = || view.schema().meta_field(name.text()).filter(|_| may_be_meta).map(Element::from);
        match parent.member(name.text()).or_else(meta) {
            Some(field) if view.shows(field) => return Some(field),
            Some(field) if self.is_hidden(field) => self.hidden(field, name.location()),
            _ => self.unknown_field(parent, name),
        }
        None
    }

    fn unknown_field(&mut self, parent: Type<'a>, name: ast::Name<'a>) {
        const MOST_TYPES_TRIED: usize = 200;
        let mut objects = self.view.possible_types(parent).take(MOST_TYPES_TRIED);
        let diagnostic =
            Diagnostic::new(&codes::UNKNOWN_FIELD, format!("`{parent}` has no field `{name}`")).at(name.location(), "");
        self.report(match objects.find(|&object| self.view.member(object, name.text()).is_some()) {
            Some(object) => diagnostic.with_help(format!("`{object}` has it: write `... on {object} {{ {name} }}`")),
            None => diagnostic.with_suggestion(self.nearest(name.text(), parent.members(), |_| true)),
        });
    }
}

fn location_of(kind: OperationKind) -> DirectiveLocation {
    match kind {
        OperationKind::Query => DirectiveLocation::Query,
        OperationKind::Mutation => DirectiveLocation::Mutation,
        OperationKind::Subscription => DirectiveLocation::Subscription,
    }
}
