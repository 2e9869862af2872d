//! <https://spec.graphql.org/September2025/#sec-Validation.Variables>

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{DirectiveLocation, TypeRef};
use tagcut_syntax::ast;
use tagcut_validator::codes::INPUT_TYPE_EXPECTED;
use tagcut_validator::uses::{Scope, check_default};

use super::directives::check_directives;
use super::variable_summary::{Summary, summaries};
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

impl<'a> Declared<'a> {
    fn provider(&self) -> Provider<'a> {
        Provider {
            ty: self.ty,
            default: self.syntax.default_value(),
            declared_at: self.syntax.ty().location(),
        }
    }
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
    let written = variable.ty();
    let Some(named) = checker.find_type(written.name()) else {
        return;
    };
    let Some(ty) = input_type(checker, written) else {
        let message = format!("the variable `${}` needs an input type", variable.name());
        let label = format!("this is {}", named.kind().describe());
        let diagnostic = Diagnostic::new(&INPUT_TYPE_EXPECTED, message);
        checker.report(diagnostic.at(written.name().location(), label));
        return;
    };
    if let Some(default) = variable.default_value() {
        check_default(checker, default, ty);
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
    for index in 0..checker.definitions.len() {
        check_own_arguments(checker, index);
    }
    let spreads = spreads_to_variables(checker);
    let mut graph = Graph {
        summaries: summaries(checker, &spreads),
        reached_by: vec![usize::MAX; spreads.len()],
        spreads,
    };
    for index in 0..checker.definitions.len() {
        if let Some(operation) = checker.definitions[index].operation() {
            check_operation(checker, index, operation, &mut graph);
        }
    }
}

/// The ways from operations to the uses of variables. Each list has an entry per definition.
struct Graph<'a> {
    spreads: Vec<Vec<usize>>,
    summaries: Vec<Option<Summary<'a>>>,
    /// The last operation that reached it.
    reached_by: Vec<usize>,
}

/// Takes the uses of a fragment's own arguments out of those that an operation must declare.
fn check_own_arguments(checker: &mut Checker<'_>, index: usize) {
    let definition = &mut checker.definitions[index];
    if definition.arguments.is_empty() {
        return;
    }
    let mut found = Vec::new();
    for usage in &definition.variable_uses {
        let Some(argument) = definition.arguments.get(usage.name) else {
            continue;
        };
        let declared_at = match argument.written.ty {
            Some(ty) => ty.location(),
            None => argument.written.name.location(),
        };
        let provider = Provider {
            ty: argument.ty,
            default: argument.written.default,
            declared_at,
        };
        found.extend(mismatch(&provider, usage));
    }
    definition
        .variable_uses
        .retain(|usage| !definition.arguments.contains_key(usage.name));
    for diagnostic in found {
        checker.report(diagnostic);
    }
}

/// Per definition, the fragments that it spreads and that lead to a variable. Each operation walks
/// all of those.
fn spreads_to_variables(checker: &Checker<'_>) -> Vec<Vec<usize>> {
    let spreaders = checker.spreaders();
    let mut matters: Vec<_> = checker
        .definitions
        .iter()
        .map(|it| !it.variable_uses.is_empty() || !it.is_complete)
        .collect();
    let mut stack: Vec<_> = (0..matters.len()).filter(|&index| matters[index]).collect();
    while let Some(index) = stack.pop() {
        for &spreader in &spreaders[index] {
            if !matters[spreader] {
                matters[spreader] = true;
                stack.push(spreader);
            }
        }
    }
    let mut spreads = vec![Vec::new(); checker.definitions.len()];
    for (definition, targets) in checker.definitions.iter().zip(&mut spreads) {
        let mut seen = FxHashSet::default();
        for spread in &definition.spreads {
            if matters[spread.target] && seen.insert(spread.target) {
                targets.push(spread.target);
            }
        }
    }
    spreads
}

fn check_operation<'a>(
    checker: &mut Checker<'a>,
    index: usize,
    operation: ast::OperationDefinition<'a>,
    graph: &mut Graph<'a>,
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
    let mut found = Vec::new();
    let mut unknown = FxHashSet::default();
    let mut is_complete = true;
    let mut stack = vec![index];
    while let Some(next) = stack.pop() {
        let definition = &checker.definitions[next];
        let fits = |usage: &VariableUse<'a>| {
            let variable = declared.get(usage.name);
            variable.is_some_and(|it| mismatch(&it.provider(), usage).is_none())
        };
        // Only a fault is worth following to each place where it is.
        let summary = graph.summaries[next]
            .as_ref()
            .filter(|it| it.uses.iter().all(fits));
        let (uses, targets) = match summary {
            Some(summary) => (&summary.uses, &[][..]),
            None => (&definition.variable_uses, &graph.spreads[next][..]),
        };
        is_complete &= summary.map_or(definition.is_complete, |it| it.is_complete);
        for &target in targets {
            if graph.reached_by[target] != index {
                graph.reached_by[target] = index;
                stack.push(target);
            }
        }
        for usage in uses {
            match declared.get_mut(usage.name) {
                Some(variable) => {
                    variable.is_used = true;
                    variable.is_sent |= usage.is_sent;
                    found.extend(mismatch(&variable.provider(), usage));
                }
                None if operation.is_complete() && unknown.insert(usage.name) => {
                    found.push(unknown_variable(checker, index, operation, usage));
                }
                None => {}
            }
        }
    }
    checker.current = index;
    check_sent_types(checker, operation, &declared);
    if is_complete && !allows_unused_variables(operation) {
        let unused = declared.values().filter(|variable| !variable.is_used);
        found.extend(unused.map(|variable| unused_variable(variable.syntax.name())));
    }
    for diagnostic in found {
        checker.report(diagnostic);
    }
}

fn check_sent_types<'a>(
    checker: &mut Checker<'a>,
    operation: ast::OperationDefinition<'a>,
    declared: &FxHashMap<&str, Declared<'a>>,
) {
    for variable in operation.variables() {
        // A variable that only the client reads is removed with its uses, and may have one of the
        // client's own types.
        let declaration = declared.get(variable.name().text());
        let is_local = declaration.is_some_and(|it| it.is_used && !it.is_sent);
        if !is_local {
            check_variable_type(checker, variable);
        }
    }
}

fn allows_unused_variables(operation: ast::OperationDefinition<'_>) -> bool {
    operation
        .directives()
        .any(|it| it.name().text() == "DEPRECATED__relay_ignore_unused_variables_error")
}

fn unused_variable(name: ast::Name<'_>) -> Diagnostic {
    let message = format!("the variable `${name}` is never used");
    Diagnostic::new(&codes::UNUSED_VARIABLE, message)
        .at(name.location(), "")
        .with_help("remove it")
}

fn unknown_variable<'a>(
    checker: &Checker<'a>,
    index: usize,
    operation: ast::OperationDefinition<'a>,
    usage: &VariableUse<'a>,
) -> Diagnostic {
    let name = usage.name;
    let message = format!("the variable `${name}` is not declared");
    let diagnostic = Diagnostic::new(&codes::UNKNOWN_VARIABLE, message)
        .at(usage.value.location(), "")
        .with_related(checker.definitions[index].location(), "in this operation");
    let declared = operation.variables().map(|it| it.name().text());
    if let Some(near) = checker.suggester().nearest(name, declared) {
        return diagnostic.with_suggestion(Some(format!("${near}")));
    }
    match usage.expected {
        Some(ty) => diagnostic.with_help(format!("declare it: `${name}: {ty}`")),
        None => diagnostic,
    }
}

/// <https://spec.graphql.org/September2025/#IsVariableUsageAllowed()>
fn mismatch(variable: &Provider<'_>, usage: &VariableUse<'_>) -> Option<Diagnostic> {
    let ty = variable.ty?;
    let expected = usage.expected?;
    let is_one_of = usage.is_in_one_of();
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
    let name = usage.name;
    let needs_bang = is_one_of && !expected.is_non_null();
    let bang = if needs_bang { "!" } else { "" };
    let message =
        format!("the variable `${name}` has the type `{ty}`, but `{expected}{bang}` is expected");
    let label = if is_one_of {
        "the field of a `@oneOf` input cannot be null"
    } else {
        ""
    };
    let diagnostic = Diagnostic::new(&codes::VARIABLE_TYPE_MISMATCH, message)
        .at(usage.value.location(), label)
        .with_related(variable.declared_at.clone(), "declared here");
    Some(diagnostic.with_help(format!("declare it as `${name}: {expected}{bang}`")))
}
