//! Lists the operations and fragments, and checks their names:
//! <https://spec.graphql.org/September2025/#sec-Validation.Operations>

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_syntax::ast;
use tagcut_validator::uses::Scope;

use crate::checker::Checker;
use crate::codes;
use crate::model::{Definition, Syntax};

pub(super) fn gather_definitions(checker: &mut Checker<'_>) {
    for (document, parsed) in checker.documents.iter().enumerate() {
        let first = checker.definitions.len();
        for definition in parsed.syntax.definitions() {
            let (syntax, is_complete) = match definition {
                ast::Definition::Operation(operation) => {
                    (Syntax::Operation(operation), operation.is_complete())
                }
                ast::Definition::Fragment(fragment) => {
                    (Syntax::Fragment(fragment), fragment.is_complete())
                }
                _ => continue,
            };
            let is_complete = is_complete && parsed.holes.is_empty();
            checker.definitions.push(Definition {
                document,
                syntax,
                ty: None,
                block: 0,
                spreads: Vec::new(),
                arguments: FxHashMap::default(),
                is_local: false,
                variable_uses: Vec::new(),
                is_complete,
            });
            if let Syntax::Fragment(fragment) = syntax {
                add_fragment(checker, document, fragment);
            }
        }
        check_operation_names(checker, first);
    }
}

fn add_fragment<'a>(
    checker: &mut Checker<'a>,
    document: usize,
    fragment: ast::FragmentDefinition<'a>,
) {
    let index = checker.definitions.len() - 1;
    let name = fragment.name();
    let first = checker.fragments.add(document, fragment, index);
    if first != index {
        checker.duplicate(
            &codes::DUPLICATE_FRAGMENT,
            "fragment",
            name,
            checker.definitions[first].location(),
        );
    }
}

fn check_operation_names(checker: &mut Checker<'_>, first: usize) {
    let operations: Vec<_> = checker.definitions[first..]
        .iter()
        .filter_map(Definition::operation)
        .collect();
    let mut first_names = FxHashMap::default();
    for operation in &operations {
        if let Some(name) = operation.name() {
            let first = *first_names.entry(name.text()).or_insert(name);
            if first.span() != name.span() {
                checker.duplicate(
                    &codes::DUPLICATE_OPERATION,
                    "operation",
                    name,
                    first.location(),
                );
            }
        } else if operations.len() > 1 && operation.is_complete() {
            let message = "this operation has no name, and its file has other operations";
            let diagnostic = Diagnostic::new(&codes::ANONYMOUS_OPERATION_NOT_ALONE, message)
                .at(operation.location(), "")
                .with_help(format!("name it: `{} Name {{ … }}`", operation.kind()));
            checker.report(diagnostic);
        }
    }
}
