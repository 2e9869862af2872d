//! The arguments of fragments in Relay and Houdini. They are checked as variables are.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::TypeRef;
use tagcut_syntax::ast;
use tagcut_validator::codes::{
    INPUT_TYPE_EXPECTED, INVALID_VALUE, MISSING_ARGUMENT, UNKNOWN_ARGUMENT,
};
use tagcut_validator::uses::{Scope, check_default, check_literal};

use crate::checker::Checker;
use crate::client_syntax::{self, Parameter};
use crate::model::{Definition, FragmentArgument};

fn parameters<'a>(
    checker: &Checker<'a>,
    fragment: ast::FragmentDefinition<'a>,
) -> Vec<Parameter<'a>> {
    let declares = |it: &ast::Directive<'a>| {
        client_syntax::declares_arguments(it.name().text())
            && checker.is_of_a_client(it.name().text())
    };
    let declarations = fragment.directives().filter(declares);
    declarations.flat_map(client_syntax::parameters).collect()
}

/// Reads the arguments of a fragment that is never sent, whose types may be the client's own.
pub(super) fn declare_untyped<'a>(
    checker: &mut Checker<'a>,
    fragment: ast::FragmentDefinition<'a>,
) {
    for written in parameters(checker, fragment) {
        let arguments = &mut checker.definitions[checker.current].arguments;
        arguments.insert(written.name.text(), FragmentArgument { written, ty: None });
    }
}

/// Reads the arguments that the current definition declares.
pub(super) fn declare<'a>(checker: &mut Checker<'a>, fragment: ast::FragmentDefinition<'a>) {
    for written in parameters(checker, fragment) {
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
    let name = parameter.name;
    let quoted_types = checker.quoted_types;
    let written = parameter
        .ty
        .and_then(|text| quoted_types.get(&*client_syntax::type_text(text)))
        .and_then(client_syntax::quoted_type);
    let (Some(text), Some(written)) = (parameter.ty, written) else {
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
    if super::local::is_local_type(checker, written.name().text()) {
        return None;
    }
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
        client_syntax::passes_arguments(it.name().text())
            && checker.is_of_a_client(it.name().text())
    };
    let passing: Vec<_> = directives.clone().filter(passes).collect();
    let Some(target) = target else {
        for directive in passing {
            checker.note_variables(directive.arguments());
        }
        return;
    };
    for given in passing.iter().flat_map(|directive| directive.arguments()) {
        let declared = &checker.definitions[target].arguments;
        match declared.get(given.name().text()).copied() {
            Some(FragmentArgument {
                ty: Some(ty),
                written,
            }) => check_argument(checker, given.value(), ty, written),
            Some(_) => checker.note_local_variables_in(given.value()),
            None => {
                checker.report(unknown_argument(checker, spread, given, target));
                checker.note_variables_in(given.value());
            }
        }
    }
    if let Some(name) = first_missing(&checker.definitions[target], directives) {
        let fragment = spread.name();
        let message = format!("the fragment `{fragment}` needs the argument `{name}`");
        let diagnostic = Diagnostic::new(&MISSING_ARGUMENT, message)
            .at(fragment.location(), "")
            .with_related(name.location(), "declared here");
        checker.report(diagnostic);
    }
}

/// The first required argument of a fragment that none of a spread's directives gives.
fn first_missing<'a>(
    fragment: &Definition<'a>,
    directives: ast::Directives<'a>,
) -> Option<ast::Name<'a>> {
    let is_required = |it: &&FragmentArgument<'a>| {
        it.ty.is_some_and(TypeRef::is_non_null)
            && it.written.default.is_none()
            && !it.written.has_provider
    };
    let is_given = |name: &str| directives.clone().any(|it| it.argument(name).is_some());
    let required = fragment.arguments.values().filter(is_required);
    required
        .map(|it| it.written.name)
        .filter(|name| !is_given(name.text()))
        .min_by_key(|name| name.span())
}

fn check_argument<'a>(
    checker: &mut Checker<'a>,
    value: ast::Value<'a>,
    ty: TypeRef<'a>,
    parameter: Parameter<'a>,
) {
    check_literal(checker, value, ty);
    // If the value is a variable, the argument's default stands in when that is absent.
    let uses = &mut checker.definitions[checker.current].variable_uses;
    if let Some(usage) = uses.last_mut()
        && usage.value.span() == value.span()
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
    let name = given.name();
    let declared = checker.definitions[target].arguments.keys().copied();
    Diagnostic::new(
        &UNKNOWN_ARGUMENT,
        format!("the fragment `{}` has no argument `{name}`", spread.name()),
    )
    .at(name.location(), "")
    .with_suggestion(checker.suggester().nearest(name.text(), declared))
}
