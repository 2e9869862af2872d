//! Walks each definition once, checking its fields and noting what the later rules need:
//! <https://spec.graphql.org/September2025/#sec-Validation.Fields>
//!
//! Recursion follows selection sets, whose depth the parser limits. Spreads are not entered.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{DirectiveLocation, Element, OperationKind, Type, TypeRef};
use tagcut_syntax::ast::{self, Selection};
use tagcut_validator::uses::{Scope, check_arguments};

use super::directives::check_directives;
use super::fragments::{check_possible, spread, type_condition};
use super::local::{self, is_local, note_local};
use super::variables::check_variable_definitions;
use super::{added, client_schema, fragment_arguments};
use crate::checker::Checker;
use crate::codes;
use crate::model::{Block, SelectedField, Syntax, is_composite};

pub(super) fn check_selections(checker: &mut Checker<'_>) {
    // A spread is checked against the type of its fragment, which may come later.
    for index in 0..checker.definitions.len() {
        checker.current = index;
        checker.definitions[index].ty = match checker.definitions[index].syntax {
            Syntax::Fragment(fragment) if checker.definitions[index].is_local => {
                fragment_arguments::declare_untyped(checker, fragment);
                None
            }
            _ if checker.definitions[index].is_local => None,
            Syntax::Operation(operation) => root_type(checker, operation, index),
            Syntax::Fragment(fragment) => {
                fragment_arguments::declare(checker, fragment);
                type_condition(checker, fragment.type_condition())
            }
        };
    }
    for index in 0..checker.definitions.len() {
        checker.current = index;
        let definition = &checker.definitions[index];
        let ty = definition.ty;
        let directives = definition.directives();
        let selections = definition.selections();
        if definition.is_local {
            for directive in directives {
                checker.note_local_variables(directive.arguments());
            }
            let fragment = checker.definitions[index].fragment();
            let parent = fragment.map_or("", |it| it.type_condition().text());
            client_schema::note_selections(checker, parent, selections);
            checker.blocks.push(Block::default());
            checker.definitions[index].block = checker.blocks.len() - 1;
            continue;
        }
        let location = match definition.operation() {
            Some(operation) => {
                check_variable_definitions(checker, operation);
                location_of(operation.kind())
            }
            None => DirectiveLocation::FragmentDefinition,
        };
        check_directives(checker, directives, location);
        checker.definitions[index].block = block(checker, ty, selections);
        if let Some((fragment, ty)) = checker.definitions[index].fragment().zip(ty) {
            added::to_fragment(checker, fragment, ty);
        }
    }
}

fn root_type<'a>(
    checker: &mut Checker<'a>,
    operation: ast::OperationDefinition<'a>,
    index: usize,
) -> Option<Type<'a>> {
    let kind = operation.kind();
    let location = checker.definitions[index].location();
    match checker.view.schema().root(kind) {
        Some(root) if checker.view.shows(root) => {
            checker.note_use(*root, location.span());
            return Some(root);
        }
        Some(root) if checker.reveals_hidden() => checker.hidden(*root, location),
        _ => {
            let diagnostic = Diagnostic::new(
                &codes::UNSUPPORTED_OPERATION,
                format!("the schema has no {kind} root"),
            );
            checker.report(diagnostic.at(location, ""));
        }
    }
    None
}

/// Checks a selection set, and returns its place among the blocks. Without a `parent`, fields go
/// unchecked.
pub(super) fn block<'a>(
    checker: &mut Checker<'a>,
    parent: Option<Type<'a>>,
    selections: ast::Selections<'a>,
) -> usize {
    let mut block = Block::default();
    add_selections(checker, parent, selections, &mut block);
    checker.blocks.push(block);
    checker.blocks.len() - 1
}

fn add_selections<'a>(
    checker: &mut Checker<'a>,
    parent: Option<Type<'a>>,
    selections: ast::Selections<'a>,
    block: &mut Block,
) {
    for selection in selections {
        match selection {
            _ if is_local(checker, selection.directives()) => note_local(checker, selection),
            Selection::InlineFragment(inline) if local::is_local_fragment(checker, inline) => {
                client_schema::note_selection(checker, "", selection);
            }
            Selection::Field(written)
                if let Some(own) = local::field_of(checker, parent, written) =>
            {
                client_schema::own_field(checker, selection, written, own);
            }
            Selection::Field(written) => {
                check_directives(checker, selection.directives(), DirectiveLocation::Field);
                block
                    .fields
                    .extend(field(checker, parent, written, selection.directives()));
            }
            Selection::FragmentSpread(written) => {
                check_directives(
                    checker,
                    selection.directives(),
                    DirectiveLocation::FragmentSpread,
                );
                let target = spread(checker, parent, written.name());
                fragment_arguments::check_given(checker, written, selection.directives(), target);
                block.spreads.extend(target);
                if let Some(ty) = target.and_then(|it| checker.definitions[it].ty) {
                    added::to_spread(checker, selection.directives(), ty);
                }
            }
            Selection::InlineFragment(inline) => {
                check_directives(
                    checker,
                    selection.directives(),
                    DirectiveLocation::InlineFragment,
                );
                let mut ty = parent;
                if let Some(name) = inline.type_condition() {
                    ty = type_condition(checker, name);
                    check_possible(checker, parent, ty, name);
                }
                add_selections(checker, ty, inline.selections(), block);
                if let Some((name, ty)) = inline.type_condition().zip(ty) {
                    added::to_inline_fragment(checker, ty, name.span());
                }
            }
        }
    }
}

/// Returns the field's place among the selected fields, unless it is an error.
fn field<'a>(
    checker: &mut Checker<'a>,
    parent: Option<Type<'a>>,
    field: ast::Field<'a>,
    directives: ast::Directives<'a>,
) -> Option<usize> {
    // Relay gives every record an `__id`.
    let parent = parent.filter(|_| field.name().text() != "__id" || !checker.has_client_syntax());
    let definition = parent.and_then(|parent| find_field(checker, parent, field.name()));
    let (Some(parent), Some(definition), Some(ty)) =
        (parent, definition, definition.and_then(Element::type_ref))
    else {
        checker.note_variables(field.arguments());
        block(checker, None, field.selections());
        return None;
    };
    checker.note_use(definition, field.name().span());
    let has = |name| {
        directives.clone().any(|it| it.name().text() == name) && checker.is_of_a_client(name)
    };
    // Relay supplies the arguments of a `@match`, and urql the selection of a `@populate`.
    let has_supplied_arguments = has("match");
    let has_supplied_selection = has("populate");
    if !has_supplied_arguments || !field.arguments().is_empty() {
        check_arguments(checker, definition, field.name(), field.arguments());
    }
    let needs_selection = is_composite(ty.named());
    let mut inner = None;
    if field.selections().is_empty() {
        // Empty braces are a syntax error already.
        let has_braces = field.text().ends_with('}');
        if needs_selection && !has_braces && !has_supplied_selection {
            checker.report(missing_selection(checker, field.name(), ty));
        }
    } else if needs_selection {
        inner = Some(block(checker, Some(ty.named()), field.selections()));
        added::to_field(checker, field, definition, directives);
    } else {
        checker.report(selection_on_leaf(field.name(), ty));
        inner = Some(block(checker, None, field.selections()));
    }
    let has_open_arguments = fragment_arguments::are_passed_to(checker, field);
    checker.fields.push(SelectedField {
        syntax: field,
        parent,
        ty,
        block: inner,
        has_open_arguments,
    });
    Some(checker.fields.len() - 1)
}

fn missing_selection<'a>(
    checker: &Checker<'a>,
    name: ast::Name<'a>,
    ty: TypeRef<'a>,
) -> Diagnostic {
    let message = format!("`{name}` has the type `{ty}`, so it must select fields");
    let first = checker.view.members(ty.named()).next();
    let example = first.map_or("__typename", Element::name);
    Diagnostic::new(&codes::MISSING_SELECTION, message)
        .at(name.location(), "")
        .with_help(format!("write for example `{name} {{ {example} }}`"))
}

fn selection_on_leaf(name: ast::Name<'_>, ty: TypeRef<'_>) -> Diagnostic {
    let message = format!("`{name}` has the type `{ty}`, which has no fields to select");
    Diagnostic::new(&codes::SELECTION_ON_LEAF, message)
        .at(name.location(), "")
        .with_help("remove the braces and what they hold")
}

fn find_field<'a>(
    checker: &mut Checker<'a>,
    parent: Type<'a>,
    name: ast::Name<'a>,
) -> Option<Element<'a>> {
    let view = checker.view;
    let may_be_meta =
        name.text() == "__typename" || view.root(OperationKind::Query) == Some(parent);
    let meta = || {
        view.schema()
            .meta_field(name.text())
            .filter(|_| may_be_meta)
            .map(Element::from)
    };
    match parent.member(name.text()).or_else(meta) {
        Some(field) if view.shows(field) => return Some(field),
        Some(field) if checker.is_hidden(field) => checker.hidden(field, name.location()),
        _ => unknown_field(checker, parent, name),
    }
    None
}

fn unknown_field<'a>(checker: &mut Checker<'a>, parent: Type<'a>, name: ast::Name<'a>) {
    const MOST_TYPES_TRIED: usize = 200;
    let message = format!("`{parent}` has no field `{name}`");
    let diagnostic = Diagnostic::new(&codes::UNKNOWN_FIELD, message).at(name.location(), "");
    let mut objects = checker.view.possible_types(parent).take(MOST_TYPES_TRIED);
    let owner = objects.find(|&object| checker.view.member(object, name.text()).is_some());
    if let Some(object) = owner {
        let help = format!("`{object}` has it: write `... on {object} {{ {name} }}`");
        checker.report(diagnostic.with_help(help));
    } else {
        let near = checker.nearest(name.text(), parent.members(), |_| true);
        checker.report(diagnostic.with_suggestion(near));
    }
}

fn location_of(kind: OperationKind) -> DirectiveLocation {
    match kind {
        OperationKind::Query => DirectiveLocation::Query,
        OperationKind::Mutation => DirectiveLocation::Mutation,
        OperationKind::Subscription => DirectiveLocation::Subscription,
    }
}
