//! <https://spec.graphql.org/September2025/#sec-Validation.Variables>

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{DirectiveLocation, TypeRef};
use tagcut_syntax::ast;
use tagcut_validator::codes::INPUT_TYPE_EXPECTED;
use tagcut_validator::uses::{Scope, check_default};

use super::directives::check_directives;
use crate::checker::Checker;
use crate::codes;
use crate::model::VariableUse;

struct Declared<'a> {
    syntax: ast::VariableDefinition<'a>,
    /// `None` if the type is an error.
    ty: Option<TypeRef<'a>>,
    is_used: bool,
    is_sent: bool,
}

/// What a use is held against: a variable, or an argument of a fragment.
struct Provider<'a> {
    ty: Option<TypeRef<'a>>,
    default: Option<ast::Value<'a>>,
    declared_at: Location,
}

pub(super) fn check_variable_definitions<'a>(
    checker: &mut Checker<'a>,
    operation: ast::OperationDefinition<'a>,
) {
    let mut first_names = FxHashMap::default();
    for variable in operation.variables() {
        let name = variable.name();
        let first = *first_names.entry(name.text()).or_insert(name);
        if first.span() != name.span() {
            checker.duplicate(
                &codes::DUPLICATE_VARIABLE,
                "variable",
                name,
                first.location(),
            );
        }
        check_directives(
            checker,
            variable.directives(),
            DirectiveLocation::VariableDefinition,
        );
    }
}

fn check_variable_type<'a>(checker: &mut Checker<'a>, variable: ast::VariableDefinition<'a>) {
    let (name, written) = (variable.name(), variable.ty());
    match (
        checker.find_type(written.name()),
        variable.default_value(),
        input_type(checker, written),
    ) {
        (Some(named), _, None) => {
            let diagnostic = Diagnostic::new(
                &INPUT_TYPE_EXPECTED,
                format!("the variable `${name}` needs an input type"),
            );
            checker.report(diagnostic.at(
                written.name().location(),
                format!("this is {}", named.kind().describe()),
            ));
        }
        (_, Some(default), Some(ty)) => check_default(checker, default, ty),
        _ => {}
    }
}

fn input_type<'a>(checker: &Checker<'a>, written: ast::Type<'a>) -> Option<TypeRef<'a>> {
    checker
        .view
        .schema()
        .resolve(written)
        .filter(|ty| checker.view.shows(ty.named()) && ty.named().is_input())
}

pub(super) fn check_variable_uses(checker: &mut Checker<'_>) {
    (0..checker.definitions.len()).for_each(|index| check_own_arguments(checker, index));
    let spreads = spreads_to_variables(checker);
    // Per definition, the last operation that reached it.
    let mut reached_by = vec![usize::MAX; checker.definitions.len()];
    for index in 0..checker.definitions.len() {
        if let Some(operation) = checker.definitions[index].operation() {
            check_operation(checker, index, operation, &spreads, &mut reached_by);
        }
    }
}

/// Takes the uses of a fragment's own arguments out of those that an operation must declare.
fn check_own_arguments(checker: &mut Checker<'_>, index: usize) {
    let definition = &mut checker.definitions[index];
    let mut found = Vec::new();
    definition.variable_uses.retain(|usage| {
        let Some(argument) = definition.arguments.get(usage.name) else {
            return true;
        };
        let declared_at = argument
            .written
            .ty
            .map_or_else(|| argument.written.name.location(), |ty| ty.location());
        found.extend(mismatch(
            &Provider {
                ty: argument.ty,
                default: argument.written.default,
                declared_at,
            },
            usage,
        ));
        false
    });
    found
        .into_iter()
        .for_each(|diagnostic| checker.report(diagnostic));
}

/// Per definition, the fragments that it spreads and that lead to a variable. Each operation walks all of those.
fn spreads_to_variables(checker: &Checker<'_>) -> Vec<Vec<usize>> {
    let spreaders = checker.spreaders();
    let mut matters: Vec<_> = checker
        .definitions
        .iter()
        .map(|it| !it.variable_uses.is_empty() || !it.is_complete)
        .collect();
    let mut stack: Vec<_> = (0..matters.len()).filter(|&index| matters[index]).collect();
    while let Some(index) = stack.pop() {
        stack.extend(
            spreaders[index]
                .iter()
                .filter(|&&spreader| !std::mem::replace(&mut matters[spreader], true)),
        );
    }
    let targets = |definition: &crate::model::Definition<'_>| {
        let mut seen = FxHashSet::default();
        definition
            .spreads
            .iter()
            .map(|spread| spread.target)
            .filter(|&target| matters[target] && seen.insert(target))
            .collect()
    };
    checker.definitions.iter().map(targets).collect()
}

fn check_operation<'a>(
    checker: &mut Checker<'a>,
    index: usize,
    operation: ast::OperationDefinition<'a>,
    spreads: &[Vec<usize>],
    reached_by: &mut [usize],
) {
    let mut declared = FxHashMap::default();
    for syntax in operation.variables() {
        declared.entry(syntax.name().text()).or_insert(Declared {
            syntax,
            ty: input_type(checker, syntax.ty()),
            is_used: false,
            is_sent: false,
        });
    }
    let (mut found, mut unknown, mut is_complete) = (Vec::new(), FxHashSet::default(), true);
    let mut stack = vec![index];
    while let Some(next) = stack.pop() {
        let definition = &checker.definitions[next];
        is_complete &= definition.is_complete;
        let targets = spreads[next].iter().copied();
        stack.extend(
            targets.filter(|&target| std::mem::replace(&mut reached_by[target], index) != index),
        );
        for usage in &definition.variable_uses {
            match declared.get_mut(usage.name) {
                Some(variable) => {
                    variable.is_used = true;
                    variable.is_sent |= usage.is_sent;
                    let (ty, syntax) = (variable.ty, variable.syntax);
                    found.extend(mismatch(
                        &Provider {
                            ty,
                            default: syntax.default_value(),
                            declared_at: syntax.ty().location(),
                        },
                        usage,
                    ));
                }
                None if operation.is_complete() && unknown.insert(usage.name) => {
                    found.push(unknown_variable(checker, index, operation, usage));
                }
                None => {}
            }
        }
    }
    // A variable that only the client reads is removed with its uses, and may have one of the client's own types.
    let is_sent = |syntax: &ast::VariableDefinition<'a>| {
        declared
            .get(syntax.name().text())
            .is_none_or(|it| it.is_sent || !it.is_used)
    };
    checker.current = index;
    operation
        .variables()
        .filter(is_sent)
        .for_each(|variable| check_variable_type(checker, variable));
    is_complete &= !operation
        .directives()
        .any(|it| it.name().text() == "DEPRECATED__relay_ignore_unused_variables_error");
    for variable in declared
        .values()
        .filter(|variable| is_complete && !variable.is_used)
    {
        let name = variable.syntax.name();
        let diagnostic = Diagnostic::new(
            &codes::UNUSED_VARIABLE,
            format!("the variable `${name}` is never used"),
        );
        found.push(diagnostic.at(name.location(), "").with_help("remove it"));
    }
    found
        .into_iter()
        .for_each(|diagnostic| checker.report(diagnostic));
}

fn unknown_variable<'a>(
    checker: &Checker<'a>,
    index: usize,
    operation: ast::OperationDefinition<'a>,
    usage: &VariableUse<'a>,
) -> Diagnostic {
    let name = usage.name;
    let diagnostic = Diagnostic::new(
        &codes::UNKNOWN_VARIABLE,
        format!("the variable `${name}` is not declared"),
    )
    .at(usage.value.location(), "")
    .with_related(checker.definitions[index].location(), "in this operation");
    match (
        checker
            .suggester()
            .nearest(name, operation.variables().map(|it| it.name().text())),
        usage.expected,
    ) {
        (Some(near), _) => diagnostic.with_suggestion(Some(format!("${near}"))),
        (None, Some(ty)) => diagnostic.with_help(format!("declare it: `${name}: {ty}`")),
        (None, None) => diagnostic,
    }
}

/// <https://spec.graphql.org/September2025/#IsVariableUsageAllowed()>
fn mismatch(variable: &Provider<'_>, usage: &VariableUse<'_>) -> Option<Diagnostic> {
    let (ty, expected) = (variable.ty?, usage.expected?);
    let is_one_of = usage
        .position
        .and_then(|position| position.parent()?.as_type())
        .is_some_and(|it| it.is_one_of());
    let has_default =
        variable.default.is_some_and(|default| !default.is_null()) || usage.has_fallback;
    let given = if has_default {
        ty.wrapping().non_null()
    } else {
        ty.wrapping()
    };
    let wanted = if is_one_of {
        expected.wrapping().non_null()
    } else {
        expected.wrapping()
    };
    if ty.named() == expected.named() && given.fits_in(wanted) {
        return None;
    }
    let (name, bang) = (
        usage.name,
        if is_one_of && !expected.is_non_null() {
            "!"
        } else {
            ""
        },
    );
    let message =
        format!("the variable `${name}` has the type `{ty}`, but `{expected}{bang}` is expected");
    let diagnostic = Diagnostic::new(&codes::VARIABLE_TYPE_MISMATCH, message)
        .at(
            usage.value.location(),
            if is_one_of {
                "the field of a `@oneOf` input cannot be null"
            } else {
                ""
            },
        )
        .with_related(variable.declared_at.clone(), "declared here");
    Some(diagnostic.with_help(format!("declare it as `${name}: {expected}{bang}`")))
}
