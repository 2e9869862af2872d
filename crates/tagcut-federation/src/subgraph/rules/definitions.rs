//! A subgraph's own definitions of federation's directives and types may narrow them, but not
//! differ.

use tagcut_diagnostics::{Diagnostic, Location, Source};
use tagcut_schema::{Directive, Element, InputValue, Origin, Type, TypeKind};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Definition};

use super::waivers::is_placeholder;
use crate::link::Spec;
use crate::subgraph::codes;
use crate::subgraph::model::Subgraph;

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    // Most subgraphs define nothing of federation's, and need no copy of the specification.
    if writes_a_specified_definition(subgraph) {
        compare_with_specification(subgraph, diagnostics);
    }
    check_names_given_up(subgraph, diagnostics);
}

fn writes_a_specified_definition(subgraph: &Subgraph<'_>) -> bool {
    // The last document is the one that was supplied.
    let last = subgraph.schema.documents().last();
    let supplied = last.map(|(document, _)| document.source());
    let is_written = |own: Element<'_>| match own.origin() {
        Origin::Prelude => Some(own.location().source()) != supplied,
        origin => origin == Origin::Schema,
    };
    subgraph
        .schema
        .definitions()
        .any(|own| is_written(own) && is_specified(subgraph, own))
}

/// Whether a definition is whole, and stands for one of federation's or of `@link`'s.
fn is_specified<'a>(subgraph: &Subgraph<'a>, own: Element<'a>) -> bool {
    if !own.is_complete() {
        return false;
    }
    let federation = subgraph.federation;
    let source = match own.as_type() {
        Some(_) => federation.links.source_of_type(own.name()),
        None => federation.links.source_of_directive(own.name()),
    };
    match source {
        Some((link, _)) if federation.is_version_1() => link.spec == Spec::Federation,
        Some((link, _)) => matches!(link.spec, Spec::Federation | Spec::Link),
        None if own.name() == "_FieldSet" => true,
        None => own
            .as_directive()
            .is_some_and(|it| subgraph.uses.name_of(it).is_some()),
    }
}

fn compare_with_specification(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let schema = subgraph.schema;
    let specification = Document::parse_schema(Source::new("", subgraph.federation.supplied_sdl()));
    for definition in specification.definitions() {
        match definition {
            Definition::Type(expected) => {
                if let Some(own) = schema.type_named(expected.name().text())
                    && is_specified(subgraph, *own)
                    && !is_of_a_written_link(subgraph, own)
                {
                    diagnostics.extend(check_type(own, expected));
                }
            }
            Definition::Directive(expected) => {
                if let Some(own) = schema.directive_named(expected.name().text())
                    && is_specified(subgraph, *own)
                    && !is_placeholder(subgraph, own)
                {
                    diagnostics.extend(check_directive(own, expected));
                }
            }
            _ => {}
        }
    }
}

/// Apollo does not compare the link specification's enum in a subgraph that links that
/// specification and defines its directive.
fn is_of_a_written_link(subgraph: &Subgraph<'_>, own: Type<'_>) -> bool {
    let links = &subgraph.federation.links;
    let Some((link, "Purpose")) = links.source_of_type(own.name()) else {
        return false;
    };
    let directive = subgraph.schema.directive_named(&links.directive);
    let is_written =
        !link.is_implied() && directive.is_some_and(|it| it.origin() == Origin::Schema);
    link.spec == Spec::Link && is_written && own.kind() == TypeKind::Enum
}

/// Once `@key` is imported, a `@federation__key` that the subgraph defines would pass for it and
/// not be it.
fn check_names_given_up(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let federation = subgraph.federation;
    let schema = subgraph.schema;
    let Some(link) = federation.links.to(Spec::Federation) else {
        return;
    };
    for entry in federation.entries() {
        let Some(name) = entry.name.strip_prefix('@') else {
            continue;
        };
        let Some(own) = schema.directive_named(&format!("{}__{name}", link.prefix)) else {
            continue;
        };
        if subgraph.uses.name_of(own).is_some() {
            continue;
        }
        let local = link.local_name(entry.name);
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

pub(super) fn check_type(own: Type<'_>, expected: ast::TypeDefinition<'_>) -> Option<Diagnostic> {
    let has_same_values = own.members().len() == expected.enum_values().len()
        && expected
            .enum_values()
            .all(|value| own.member(value.name().text()).is_some());
    // Some subgraph libraries print `scalar link__Purpose`. Links are read from their text, so it
    // loses nothing.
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

/// One way in which a directive's definition differs from the specification's.
struct Difference {
    location: Location,
    label: String,
}

impl Difference {
    fn new(location: Location, label: impl Into<String>) -> Self {
        Self {
            location,
            label: label.into(),
        }
    }
}

/// One error, however many the differences, since one fix mends them all.
pub(super) fn check_directive(
    own: Directive<'_>,
    expected: ast::DirectiveDefinition<'_>,
) -> Option<Diagnostic> {
    const SHOWN: usize = 5;
    let mut differences = argument_differences(own, expected);
    if own.is_repeatable() && !expected.is_repeatable() {
        differences.push(Difference::new(
            own.location(),
            "it must not be `repeatable`",
        ));
    }
    for (location, span) in own.syntax().locations() {
        let is_allowed = expected.locations().any(|(allowed, _)| allowed == location);
        if !is_allowed {
            let place = own.location().source().location(span);
            let label = format!("it cannot be used on {location}");
            differences.push(Difference::new(place, label));
        }
    }
    let mut differences = differences.into_iter().take(SHOWN);
    let first = differences.next()?;
    let message = format!("the definition of `{own}` differs from federation's");
    let mut diagnostic = Diagnostic::new(&codes::DIRECTIVE_DEFINITION_INVALID, message)
        .at(first.location, first.label);
    for other in differences {
        diagnostic = diagnostic.with_related(other.location, other.label);
    }
    Some(diagnostic.with_help(format!("remove it, or write `{}`", expected.text())))
}

fn argument_differences(
    own: Directive<'_>,
    expected: ast::DirectiveDefinition<'_>,
) -> Vec<Difference> {
    let mut differences = Vec::new();
    for wanted in expected.arguments() {
        let is_required = wanted.ty().is_non_null() && wanted.default_value().is_none();
        if is_required && own.member(wanted.name().text()).is_none() {
            let label = format!("it lacks the argument `{}`", wanted.name());
            differences.push(Difference::new(own.location(), label));
        }
    }
    differences.extend(
        own.arguments()
            .filter_map(|argument| compare_argument(argument, expected)),
    );
    differences
}

fn compare_argument(
    argument: InputValue<'_>,
    expected: ast::DirectiveDefinition<'_>,
) -> Option<Difference> {
    let wanted = expected
        .arguments()
        .find(|it| it.name().text() == argument.name());
    let Some(wanted) = wanted else {
        let label = "federation has no such argument";
        return Some(Difference::new(argument.location(), label));
    };
    if !has_fitting_type(argument, wanted.ty()) {
        let label = format!("the type must be `{}`", wanted.ty());
        return Some(Difference::new(argument.syntax().ty().location(), label));
    }
    // A default of `null` is as good as none.
    let written =
        |value: Option<ast::Value<'_>>| value.filter(|it| !it.is_null()).map(|it| it.to_string());
    let default = written(wanted.default_value());
    if argument.ty().is_non_null() || written(argument.default_value()) == default {
        return None;
    }
    let label = match default {
        Some(default) => format!("its default must be `{default}`"),
        None => "it must have no default".to_owned(),
    };
    Some(Difference::new(argument.location(), label))
}

/// An optional argument may be made required, and anything but another custom scalar may stand for
/// a custom scalar.
fn has_fitting_type(argument: InputValue<'_>, expected: ast::Type<'_>) -> bool {
    let is_custom_scalar =
        |ty: Type<'_>| ty.kind() == TypeKind::Scalar && ty.origin() != Origin::BuiltIn;
    let named = argument.ty().named();
    let mut own = argument.ty().wrapping();
    let mut wanted = expected.wrapping();
    if !wanted.is_non_null() {
        own = own.nullable();
    }
    if !named.is_defined() || (named.name() == expected.name().text() && own == wanted) {
        return true;
    }
    while let Some(item) = wanted.item() {
        let Some(own_item) = own.item() else {
            return false;
        };
        if own.is_non_null() != wanted.is_non_null() {
            return false;
        }
        own = own_item;
        wanted = item;
    }
    let wanted_type = argument.schema().type_named(expected.name().text());
    let wants_custom_scalar = wanted_type.is_some_and(is_custom_scalar);
    let is_strict_enough = own.is_non_null() || !wanted.is_non_null();
    let is_wrapped_further = own.is_list() || own.is_non_null() != wanted.is_non_null();
    wants_custom_scalar && is_strict_enough && (is_wrapped_further || !is_custom_scalar(named))
}
