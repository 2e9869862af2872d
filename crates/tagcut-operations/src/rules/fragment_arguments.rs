//! The arguments of fragments in Relay and Houdini. They are checked as variables are.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::TypeRef;
use tagcut_syntax::ast;
use tagcut_validator::codes::{
    INPUT_TYPE_EXPECTED, INVALID_VALUE, MISSING_ARGUMENT, UNKNOWN_ARGUMENT,
};
use tagcut_validator::uses::{Scope, check_default, check_literal};

use crate::checker::Checker;
use crate::clients::{self, Parameter};
use crate::model::FragmentArgument;

/// Reads the arguments that the current definition declares.
pub(super) fn declare<'a>(checker: &mut Checker<'a>, fragment: ast::FragmentDefinition<'a>) {
    let declares = |it: &ast::Directive<'a>| {
        clients::declares_arguments(it.name().text()) && checker.is_of_a_client(it.name().text())
    };
    let declarations: Vec<_> = fragment.directives().filter(declares).collect();
    for written in declarations.into_iter().flat_map(clients::parameters) {
        let ty = resolve_type(checker, written);
        if let Some((default, ty)) = written.default.zip(ty) {
            check_default(checker, default, ty);
        }
        let current = checker.current;
        checker.definitions[current]
            .arguments
            .insert(written.name.text(), FragmentArgument { written, ty });
    }
}

fn resolve_type<'a>(checker: &mut Checker<'a>, parameter: Parameter<'a>) -> Option<TypeRef<'a>> {
    let (name, quoted_types) = (parameter.name, checker.quoted_types);
    let parsed = parameter.ty.and_then(|text| {
        Some((
            text,
            clients::quoted_type(quoted_types.get(&*clients::type_text(text))?)?,
        ))
    });
    let Some((text, written)) = parsed else {
        let diagnostic = Diagnostic::new(
            &INVALID_VALUE,
            format!("the argument `{name}` needs a type"),
        );
        checker.report(
            diagnostic
                .at(name.location(), "")
                .with_help(format!("write for example `{name}: {{type: \"Int\"}}`")),
        );
        return None;
    };
    let named = checker.find_type_at(written.name().text(), text.span())?;
    if !named.is_input() {
        let diagnostic = Diagnostic::new(
            &INPUT_TYPE_EXPECTED,
            format!("the argument `{name}` needs an input type"),
        );
        checker.report(diagnostic.at(
            text.location(),
            format!("this is {}", named.kind().describe()),
        ));
        return None;
    }
    checker.view.schema().resolve(written)
}

/// Whether a field of the current definition is given one of that definition's own arguments.
pub(super) fn are_passed_to(checker: &Checker<'_>, field: ast::Field<'_>) -> bool {
    let declared = &checker.definitions[checker.current].arguments;
    let is_declared = |value: ast::Value<'_>| {
        value
            .text()
            .strip_prefix('$')
            .is_some_and(|it| declared.contains_key(it))
    };
    !declared.is_empty()
        && field
            .arguments()
            .flat_map(|argument| argument.value().descendants())
            .any(is_declared)
}

/// Checks what a spread gives to its fragment, which is `None` if that is unknown.
pub(super) fn check_given<'a>(
    checker: &mut Checker<'a>,
    spread: ast::FragmentSpread<'a>,
    directives: ast::Directives<'a>,
    target: Option<usize>,
) {
    let passes = |it: &ast::Directive<'a>| {
        clients::passes_arguments(it.name().text()) && checker.is_of_a_client(it.name().text())
    };
    let passing: Vec<_> = directives.clone().filter(passes).collect();
    let Some(target) = target else {
        return passing
            .into_iter()
            .for_each(|directive| checker.note_variables(directive.arguments()));
    };
    for given in passing.iter().flat_map(|directive| directive.arguments()) {
        match checker.definitions[target]
            .arguments
            .get(given.name().text())
            .copied()
        {
            Some(FragmentArgument {
                ty: Some(ty),
                written,
            }) => check_argument(checker, given.value(), ty, written),
            Some(_) => given
                .value()
                .descendants()
                .for_each(|value| checker.variable(value, None, None)),
            None => {
                checker.report(unknown_argument(checker, spread, given, target));
                given
                    .value()
                    .descendants()
                    .for_each(|value| checker.variable(value, None, None));
            }
        }
    }
    let is_given = |name: &str| {
        directives
            .clone()
            .any(|directive| directive.argument(name).is_some())
    };
    let is_required = |it: &FragmentArgument<'a>| {
        it.ty.is_some_and(TypeRef::is_non_null)
            && it.written.default.is_none()
            && !it.written.has_provider
    };
    let missing = checker.definitions[target]
        .arguments
        .iter()
        .filter(|(name, it)| is_required(it) && !is_given(name));
    if let Some(name) = missing
        .map(|(_, it)| it.written.name)
        .min_by_key(|name| name.span())
    {
        let diagnostic = Diagnostic::new(
            &MISSING_ARGUMENT,
            format!(
                "the fragment `{}` needs the argument `{name}`",
                spread.name()
            ),
        );
        checker.report(
            diagnostic
                .at(spread.name().location(), "")
                .with_related(name.location(), "declared here"),
        );
    }
}

fn check_argument<'a>(
    checker: &mut Checker<'a>,
    value: ast::Value<'a>,
    ty: TypeRef<'a>,
    parameter: Parameter<'a>,
) {
    check_literal(checker, value, ty);
    let current = checker.current;
    if let Some(usage) = checker.definitions[current]
        .variable_uses
        .last_mut()
        .filter(|it| it.value.span() == value.span())
    {
        usage.has_fallback = parameter.default.is_some();
    }
}

fn unknown_argument<'a>(
    checker: &Checker<'a>,
    spread: ast::FragmentSpread<'a>,
    given: ast::Argument<'a>,
    target: usize,
) -> Diagnostic {
    let (name, declared) = (
        given.name(),
        checker.definitions[target].arguments.keys().copied(),
    );
    Diagnostic::new(
        &UNKNOWN_ARGUMENT,
        format!("the fragment `{}` has no argument `{name}`", spread.name()),
    )
    .at(name.location(), "")
    .with_suggestion(checker.suggester().nearest(name.text(), declared))
}
