//! <https://spec.graphql.org/September2025/#sec-Single-Root-Field>

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{OperationKind, Type};
use tagcut_syntax::ast::{self, Selection};
use tagcut_validator::uses::Scope;

use super::local::is_local;
use crate::checker::Checker;
use crate::codes;

pub(super) fn check_subscriptions(checker: &mut Checker<'_>) {
    for index in 0..checker.definitions.len() {
        let definition = &checker.definitions[index];
        if let (Some(operation), Some(root)) = (definition.operation(), definition.ty)
            && operation.kind() == OperationKind::Subscription
            && let Some(fault) = root_fault(checker, index, operation, root)
        {
            checker.report(fault);
        }
    }
}

fn root_fault<'a>(
    checker: &Checker<'a>,
    index: usize,
    operation: ast::OperationDefinition<'a>,
    root: Type<'a>,
) -> Option<Diagnostic> {
    // A type condition that is an error of its own is taken to apply.
    let applies = |name: ast::Name<'a>| {
        let ty = checker.view.type_named(name.text());
        ty.is_none_or(|ty| root.is_subtype_of(ty))
    };
    let mut first = None;
    let mut visited = FxHashSet::default();
    let mut is_complete = checker.definitions[index].is_complete;
    let mut stack = vec![(checker.definitions[index].document, operation.selections())];
    while let Some((document, mut selections)) = stack.pop() {
        let Some(selection) = selections.next() else {
            continue;
        };
        stack.push((document, selections));
        let mut directives = selection.directives();
        if let Some(condition) =
            directives.find(|it| matches!(it.name().text(), "skip" | "include"))
        {
            let message = "the root selection of a subscription cannot be conditional";
            return Some(fault(condition.location(), message));
        }
        if is_local(checker, selection.directives()) {
            continue;
        }
        match selection {
            Selection::Field(field) => {
                let first = *first.get_or_insert(field);
                if let Some(fault) = field_fault(field, first) {
                    return Some(fault);
                }
            }
            Selection::InlineFragment(inline) => {
                if inline.type_condition().is_none_or(applies) {
                    stack.push((document, inline.selections()));
                }
            }
            Selection::FragmentSpread(spread) => {
                let Some(target) = checker.fragment_named(document, spread.name().text()) else {
                    continue;
                };
                if !visited.insert(target) {
                    continue;
                }
                let target = &checker.definitions[target];
                is_complete &= target.is_complete;
                if let Some(fragment) = target.fragment()
                    && applies(fragment.type_condition())
                {
                    stack.push((target.document, fragment.selections()));
                }
            }
        }
    }
    // A syntax error may have taken the field.
    if first.is_some() || !is_complete {
        return None;
    }
    let location = checker.definitions[index].location();
    Some(fault(location, "this subscription selects no root field"))
}

/// `first` is the first root field, which may be `field` itself.
fn field_fault(field: ast::Field<'_>, first: ast::Field<'_>) -> Option<Diagnostic> {
    if field.name().text().starts_with("__") {
        let message = "a subscription cannot select an introspection field at its root";
        return Some(fault(field.name().location(), message));
    }
    let key = field.response_name();
    let first_key = first.response_name();
    if key.text() == first_key.text() {
        return None;
    }
    let message = "a subscription can select only one root field";
    let diagnostic = fault(key.location(), message).with_related(first_key.location(), "the first");
    Some(diagnostic.with_help("make it two subscriptions"))
}

fn fault(at: Location, message: &str) -> Diagnostic {
    Diagnostic::new(&codes::INVALID_SUBSCRIPTION_ROOT, message).at(at, "")
}
