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
    let fault = |at: Location, message: &str| {
        Diagnostic::new(&codes::INVALID_SUBSCRIPTION_ROOT, message).at(at, "")
    };
    // A type condition that is an error of its own is taken to apply.
    let applies = |name: ast::Name<'a>| {
        let ty = checker.view.type_named(name.text());
        ty.is_none_or(|ty| root.is_subtype_of(ty))
    };
    let (mut first, mut visited) = (None::<ast::Field<'a>>, FxHashSet::default());
    let mut is_complete = checker.definitions[index].is_complete;
    let mut stack = vec![(checker.definitions[index].document, operation.selections())];
    while let Some((document, mut selections)) = stack.pop() {
        let Some(selection) = selections.next() else {
            continue;
        };
        stack.push((document, selections));
        if let Some(condition) = selection
            .directives()
            .find(|it| matches!(it.name().text(), "skip" | "include"))
        {
            return Some(fault(
                condition.location(),
                "the root selection of a subscription cannot be conditional",
            ));
        }
        match selection {
            _ if is_local(checker, selection.directives()) => {}
            Selection::Field(field) if field.name().text().starts_with("__") => {
                return Some(fault(
                    field.name().location(),
                    "a subscription cannot select an introspection field at its root",
                ));
            }
            Selection::Field(field) => {
                let first = first.get_or_insert(field).response_name();
                if first.text() != field.response_name().text() {
                    let second = fault(
                        field.response_name().location(),
                        "a subscription can select only one root field",
                    );
                    return Some(
                        second
                            .with_related(first.location(), "the first")
                            .with_help("make it two subscriptions"),
                    );
                }
            }
            Selection::InlineFragment(inline) if inline.type_condition().is_none_or(applies) => {
                stack.push((document, inline.selections()));
            }
            Selection::InlineFragment(_) => {}
            Selection::FragmentSpread(spread) => {
                let target = checker
                    .fragment_named(document, spread.name().text())
                    .filter(|&target| visited.insert(target));
                let Some(target) = target.map(|target| &checker.definitions[target]) else {
                    continue;
                };
                is_complete &= target.is_complete;
                let fragment = target
                    .fragment()
                    .filter(|fragment| applies(fragment.type_condition()));
                stack.extend(fragment.map(|fragment| (target.document, fragment.selections())));
            }
        }
    }
    (first.is_none() && is_complete).then(|| {
        fault(
            checker.definitions[index].location(),
            "this subscription selects no root field",
        )
    })
}
