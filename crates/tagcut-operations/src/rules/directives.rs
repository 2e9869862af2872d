//! <https://spec.graphql.org/September2025/#sec-Validation.Directives>, with those that the schema
//! need not define.

use tagcut_contract::internal::Dialect;
use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_schema::{DirectiveLocation, Element};
use tagcut_syntax::ast;
use tagcut_validator::codes::{MISPLACED_DIRECTIVE, UNKNOWN_ARGUMENT, UNKNOWN_DIRECTIVE};
use tagcut_validator::uses::{self, Scope};

use crate::checker::Checker;
use crate::client_syntax;

pub(super) fn check_directives<'a>(
    checker: &mut Checker<'a>,
    applied: ast::Directives<'a>,
    location: DirectiveLocation,
) {
    let view = checker.view;
    for directive in applied.clone() {
        let name = directive.name();
        match view.directive_named(name.text()) {
            Some(known) => {
                checker.note_use(*known, name.span());
                super::added::to_directive(checker, name, *known);
            }
            None if checker.is_of_a_client(name.text()) => {
                note_variables_of_client(checker, directive, location);
            }
            None if name.text() == "defer" && is_routers_own(checker, "defer") => {
                check_defer(checker, directive, location);
            }
            None => {
                unknown_directive(checker, name);
                checker.note_variables(directive.arguments());
            }
        }
    }
    let known = applied.filter_map(|it| Some((it, view.directive_named(it.name().text())?)));
    uses::check_directives(checker, known, location);
}

fn note_variables_of_client<'a>(
    checker: &mut Checker<'a>,
    directive: ast::Directive<'a>,
    location: DirectiveLocation,
) {
    // The spread's own rule checks the arguments that it passes to its fragment.
    let passes_arguments = location == DirectiveLocation::FragmentSpread
        && client_syntax::passes_arguments(directive.name().text());
    if !passes_arguments {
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
    let is_on_fragment = matches!(
        location,
        DirectiveLocation::FragmentSpread | DirectiveLocation::InlineFragment
    );
    if !is_on_fragment {
        let message = format!("`@defer` cannot be used on {location}");
        let diagnostic = Diagnostic::new(&MISPLACED_DIRECTIVE, message)
            .at(directive.name().location(), "")
            .with_help("write `... @defer { … }` around it");
        checker.report(diagnostic);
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
        let field = checker.view.schema().element_at(model);
        if let Some(ty) = field.and_then(|field| field.type_ref()) {
            uses::check_literal(checker, argument.value(), ty);
        }
    }
}

fn unknown_directive<'a>(checker: &mut Checker<'a>, name: ast::Name<'a>) {
    let schema = checker.view.schema();
    if let Some(hidden) = schema.directive_named(name.text())
        && checker.is_hidden(*hidden)
    {
        checker.hidden(*hidden, name.location());
        return;
    }
    let is_directive = |it: Element<'a>| it.as_directive().is_some();
    let mut near = checker.nearest(name.text(), schema.definitions(), is_directive);
    if near.is_none() {
        let of_a_client = checker
            .suggester()
            .nearest(name.text(), client_syntax::directive_names());
        near = of_a_client.filter(|_| checker.reveals_hidden());
    }
    let diagnostic = Diagnostic::new(&UNKNOWN_DIRECTIVE, format!("unknown directive `@{name}`"))
        .at(name.location(), "");
    checker.report(match near {
        Some(near) => diagnostic.with_suggestion(Some(format!("@{near}"))),
        None if !checker.reveals_hidden() => diagnostic,
        None => diagnostic.with_advice(
            Help::from("if the client removes it before sending, ")
                .turn_on(Setting::Allow("UNKNOWN_DIRECTIVE")),
        ),
    });
}
