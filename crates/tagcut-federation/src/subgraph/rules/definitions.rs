//! A subgraph's own definitions of federation's directives and types may narrow them, but not differ.

use tagcut_diagnostics::{Diagnostic, Location, Source};
use tagcut_schema::{Directive, Element, InputValue, Origin, Type, TypeKind};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Definition};

use super::waivers::is_placeholder;
use crate::link::Spec;
use crate::subgraph::codes;
use crate::subgraph::model::Subgraph;

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let (federation, schema) = (subgraph.federation, subgraph.schema);
    let is_specified = |own: Element<'_>| {
        let (links, name) = (&federation.links, own.name());
        let source = if own.as_type().is_some() {
            links.source_of_type(name)
        } else {
            links.source_of_directive(name)
        };
        own.is_complete()
            && match source {
                Some((link, _)) if federation.is_version_1() => link.spec == Spec::Federation,
                Some((link, _)) => matches!(link.spec, Spec::Federation | Spec::Link),
                None => {
                    name == "_FieldSet"
                        || own
                            .as_directive()
                            .is_some_and(|it| subgraph.uses.name_of(it).is_some())
                }
            }
    };
    // Most subgraphs define nothing of federation's, and the last document is the one that was supplied.
    let supplied = schema
        .documents()
        .last()
        .map(|(document, _)| document.source());
    let is_written = |own: Element<'_>| match own.origin() {
        Origin::Prelude => Some(own.location().source()) != supplied,
        origin => origin == Origin::Schema,
    };
    if !schema
        .definitions()
        .any(|own| is_written(own) && is_specified(own))
    {
        return check_names_given_up(subgraph, diagnostics);
    }
    let specification = Document::parse_schema(Source::new("", federation.supplied_sdl()));
    for definition in specification.definitions() {
        match definition {
            Definition::Type(expected) => {
                let own = schema
                    .type_named(expected.name().text())
                    .filter(|&own| is_specified(*own));
                diagnostics.extend(own.and_then(|own| check_type(own, expected)));
            }
            Definition::Directive(expected) => {
                let own = schema
                    .directive_named(expected.name().text())
                    .filter(|&own| is_specified(*own));
                let own = own.filter(|&own| !is_placeholder(subgraph, own));
                diagnostics.extend(own.and_then(|own| check_directive(own, expected)));
            }
            _ => {}
        }
    }
    check_names_given_up(subgraph, diagnostics);
}

/// Once `@key` is imported, a `@federation__key` that the subgraph defines would pass for it and not be it.
fn check_names_given_up(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let (federation, schema) = (subgraph.federation, subgraph.schema);
    let Some(link) = federation.links.to(Spec::Federation) else {
        return;
    };
    let given_up = federation.entries().filter_map(|entry| {
        let own = schema.directive_named(&format!(
            "{}__{}",
            link.prefix,
            entry.name.strip_prefix('@')?
        ))?;
        subgraph
            .uses
            .name_of(own)
            .is_none()
            .then(|| (own, link.local_name(entry.name)))
    });
    for (own, local) in given_up {
        let mut applied = schema
            .applied_directives()
            .chain(schema.elements().flat_map(Element::applied_directives));
        if let Some(first) = applied.find(|applied| applied.definition() == Some(own)) {
            let message = format!("`{own}` is used, though it is imported as `{local}`");
            let diagnostic = Diagnostic::new(&crate::codes::INVALID_LINK_DIRECTIVE_USAGE, message)
                .at(first.location(), "")
                .with_related(own.location(), "defined here");
            diagnostics
                .push(diagnostic.with_help(format!("write `{local}`, and remove this definition")));
        }
    }
}

fn check_type(own: Type<'_>, expected: ast::TypeDefinition<'_>) -> Option<Diagnostic> {
    let has_same_values = own.members().len() == expected.enum_values().len()
        && expected
            .enum_values()
            .all(|value| own.member(value.name().text()).is_some());
    // Some subgraph libraries print `scalar link__Purpose`. Links are read from their text, so it loses nothing.
    let fault = if own.kind() == TypeKind::Scalar && own.name() == "link__Purpose" {
        return None;
    } else if own.kind() != expected.kind() {
        format!(
            "it must be {}, not {}",
            expected.kind().describe(),
            own.kind().describe()
        )
    } else if !has_same_values {
        "it has other values".to_owned()
    } else {
        return None;
    };
    let diagnostic = Diagnostic::new(
        &codes::TYPE_DEFINITION_INVALID,
        format!("`{own}` differs from federation's"),
    );
    Some(
        diagnostic
            .at(own.location(), fault)
            .with_help(format!("remove it, or write `{}`", expected.text())),
    )
}

/// One error, however many the differences, since one fix mends them all.
fn check_directive(
    own: Directive<'_>,
    expected: ast::DirectiveDefinition<'_>,
) -> Option<Diagnostic> {
    const SHOWN: usize = 5;
    let mut differences = argument_differences(own, expected);
    if own.is_repeatable() && !expected.is_repeatable() {
        differences.push((own.location(), "it must not be `repeatable`".to_owned()));
    }
    for (location, span) in own.syntax().locations() {
        if !expected.locations().any(|(allowed, _)| allowed == location) {
            differences.push((
                own.location().source().location(span),
                format!("it cannot be used on {location}"),
            ));
        }
    }
    let mut differences = differences.into_iter().take(SHOWN);
    let (location, first) = differences.next()?;
    let message = format!("the definition of `{own}` differs from federation's");
    let diagnostic =
        Diagnostic::new(&codes::DIRECTIVE_DEFINITION_INVALID, message).at(location, first);
    let diagnostic = differences.fold(diagnostic, |it, (location, other)| {
        it.with_related(location, other)
    });
    Some(diagnostic.with_help(format!("remove it, or write `{}`", expected.text())))
}

fn argument_differences(
    own: Directive<'_>,
    expected: ast::DirectiveDefinition<'_>,
) -> Vec<(Location, String)> {
    let required = expected
        .arguments()
        .filter(|it| it.ty().is_non_null() && it.default_value().is_none());
    let missing = required.filter(|it| own.member(it.name().text()).is_none());
    let mut differences: Vec<_> = missing
        .map(|it| {
            (
                own.location(),
                format!("it lacks the argument `{}`", it.name()),
            )
        })
        .collect();
    for argument in own.arguments() {
        let Some(wanted) = expected
            .arguments()
            .find(|it| it.name().text() == argument.name())
        else {
            differences.push((
                argument.location(),
                "federation has no such argument".to_owned(),
            ));
            continue;
        };
        let written = |value: Option<ast::Value<'_>>| {
            value.filter(|it| !it.is_null()).map(|it| it.to_string())
        };
        let default = written(wanted.default_value());
        if !has_fitting_type(argument, wanted.ty()) {
            differences.push((
                argument.syntax().ty().location(),
                format!("the type must be `{}`", wanted.ty()),
            ));
        } else if !argument.ty().is_non_null() && written(argument.default_value()) != default {
            let fault = default.map_or("it must have no default".to_owned(), |it| {
                format!("its default must be `{it}`")
            });
            differences.push((argument.location(), fault));
        }
    }
    differences
}

/// An optional argument may be made required, and anything but another custom scalar may stand for a custom scalar.
fn has_fitting_type(argument: InputValue<'_>, expected: ast::Type<'_>) -> bool {
    let is_custom_scalar =
        |ty: Type<'_>| ty.kind() == TypeKind::Scalar && ty.origin() != Origin::BuiltIn;
    let (named, mut own, mut wanted) = (
        argument.ty().named(),
        argument.ty().wrapping(),
        expected.wrapping(),
    );
    if !wanted.is_non_null() {
        own = own.nullable();
    }
    if !named.is_defined() || (named.name() == expected.name().text() && own == wanted) {
        return true;
    }
    while let Some(item) = wanted.item() {
        let Some(own_item) = own
            .item()
            .filter(|_| own.is_non_null() == wanted.is_non_null())
        else {
            return false;
        };
        (own, wanted) = (own_item, item);
    }
    let is_wrapped_further = own.is_list() || own.is_non_null() != wanted.is_non_null();
    argument
        .schema()
        .type_named(expected.name().text())
        .is_some_and(is_custom_scalar)
        && (own.is_non_null() || !wanted.is_non_null())
        && (is_wrapped_further || !is_custom_scalar(named))
}
