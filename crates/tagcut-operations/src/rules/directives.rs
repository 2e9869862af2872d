//! <https://spec.graphql.org/September2025/#sec-Validation.Directives>, with those that the schema need not define.

use tagcut_contract::internal::Dialect;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::DirectiveLocation;
use tagcut_syntax::ast;
use tagcut_validator::codes::{MISPLACED_DIRECTIVE, UNKNOWN_ARGUMENT, UNKNOWN_DIRECTIVE};
use tagcut_validator::uses::{self, Scope};

use crate::checker::Checker;
use crate::clients;

pub(super) fn check_directives<'a>(
    checker: &mut Checker<'a>,
    applied: ast::Directives<'a>,
    location: DirectiveLocation,
) {
    let view = checker.view;
    for directive in applied.clone() {
        let name = directive.name();
        match view.directive_named(name.text()) {
            Some(known) => checker.note_use(*known, name.span()),
            None if checker.is_of_a_client(name.text()) => {
                note_variables_of_client(checker, directive, location)
            }
            None if name.text() == "defer" && is_routers_own(checker, "defer") => {
                check_defer(checker, directive, location)
            }
            None => {
                unknown_directive(checker, name);
                checker.note_variables(directive.arguments());
            }
        }
    }
    uses::check_directives(
        checker,
        applied.filter_map(|it| Some((it, view.directive_named(it.name().text())?))),
        location,
    );
}

fn note_variables_of_client<'a>(
    checker: &mut Checker<'a>,
    directive: ast::Directive<'a>,
    location: DirectiveLocation,
) {
    // The spread's own rule checks those.
    if location != DirectiveLocation::FragmentSpread
        || !clients::passes_arguments(directive.name().text())
    {
        checker.note_local_variables(directive.arguments());
    }
}

fn is_routers_own(checker: &Checker<'_>, name: &str) -> bool {
    let schema = checker.evaluation.schema();
    schema.dialect() == Dialect::Supergraph && schema.directive_named(name).is_none()
}

/// `directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT`
fn check_defer<'a>(
    checker: &mut Checker<'a>,
    directive: ast::Directive<'a>,
    location: DirectiveLocation,
) {
    if !matches!(
        location,
        DirectiveLocation::FragmentSpread | DirectiveLocation::InlineFragment
    ) {
        let diagnostic = Diagnostic::new(
            &MISPLACED_DIRECTIVE,
            format!("`@defer` cannot be used on {location}"),
        );
        checker.report(
            diagnostic
                .at(directive.name().location(), "")
                .with_help("write `... @defer { … }` around it"),
        );
    }
    for argument in directive.arguments() {
        // Every schema has fields of these types.
        let model = match argument.name().text() {
            "if" => "__Type.isOneOf",
            "label" => "__Type.name",
            name => {
                let diagnostic = Diagnostic::new(
                    &UNKNOWN_ARGUMENT,
                    format!("`@defer` has no argument `{name}`"),
                );
                checker.report(diagnostic.at(argument.name().location(), ""));
                continue;
            }
        };
        if let Some(ty) = checker
            .view
            .schema()
            .element_at(model)
            .and_then(|field| field.type_ref())
        {
            uses::check_literal(checker, argument.value(), ty);
        }
    }
}

fn unknown_directive<'a>(checker: &mut Checker<'a>, name: ast::Name<'a>) {
    let schema = checker.view.schema();
    if let Some(hidden) = schema
        .directive_named(name.text())
        .filter(|it| checker.is_hidden(**it))
    {
        return checker.hidden(*hidden, name.location());
    }
    let of_a_client = || {
        checker
            .suggester()
            .nearest(name.text(), clients::directive_names())
            .filter(|_| checker.reveals_hidden())
    };
    let near = checker
        .nearest(name.text(), schema.definitions(), |it| {
            it.as_directive().is_some()
        })
        .or_else(of_a_client);
    let diagnostic = Diagnostic::new(&UNKNOWN_DIRECTIVE, format!("unknown directive `@{name}`"))
        .at(name.location(), "");
    checker.report(match near {
        Some(near) => diagnostic.with_suggestion(Some(format!("@{near}"))),
        None if !checker.reveals_hidden() => diagnostic,
        None => diagnostic
            .with_help("if the client removes it before sending, pass `--allow UNKNOWN_DIRECTIVE`"),
    });
}
