//! <https://spec.graphql.org/September2025/#sec-Type-System.Directives>

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{AppliedDirective, DirectiveLocation, Element, Origin};

use crate::context::Context;
use crate::uses::{Scope, check_directives};
use crate::{codes, cycles};

pub(super) fn check_applied(context: &mut Context<'_>) {
    let schema = context.schema;
    check_list(
        context,
        schema.applied_directives(),
        DirectiveLocation::Schema,
    );
    // Per repeatable directive, a use that had no fault. A supergraph has thousands that are the same to the letter.
    let mut faultless = vec![""; schema.definitions().len() + 1];
    for element in schema
        .elements()
        .filter(|element| element.applied_directives().len() > 0)
    {
        let (list, location) = (element.applied_directives(), element.directive_location());
        let is_known_good = |applied: AppliedDirective<'_>| {
            applied.definition().is_some_and(|it| {
                it.allows(location) && faultless[it.id().index()] == applied.syntax().text()
            })
        };
        if list.clone().all(is_known_good) {
            continue;
        }
        let reported = context.reported();
        check_list(context, list.clone(), location);
        for applied in list.filter(|_| context.reported() == reported) {
            let repeatable = applied
                .definition()
                .filter(|definition| definition.is_repeatable());
            repeatable
                .into_iter()
                .for_each(|it| faultless[it.id().index()] = applied.syntax().text());
        }
    }
}

#[inline]
fn check_list<'a>(
    context: &mut Context<'a>,
    list: impl Iterator<Item = AppliedDirective<'a>> + Clone,
    location: DirectiveLocation,
) {
    for unknown in list
        .clone()
        .filter(|applied| applied.definition().is_none())
    {
        context.unknown_directive(unknown.name(), unknown.syntax().name().location());
    }
    let conventions = context.conventions;
    let checked = list.filter(|applied| !conventions.waives_uses(applied.name()));
    check_directives(
        context,
        checked.filter_map(|applied| Some((applied.syntax(), applied.definition()?))),
        location,
    );
}

/// A directive's definition may not use the directive, directly or through types and other directives.
pub(super) fn check_cycles(context: &mut Context<'_>) {
    let own = context
        .schema
        .directives()
        .filter(|directive| directive.origin() != Origin::BuiltIn);
    let found = cycles::find(
        &own.map(Element::from).collect::<Vec<_>>(),
        |element, next| {
            next.extend(element.members());
            next.extend(
                element
                    .named_type()
                    .filter(|ty| ty.is_input() && ty.origin() != Origin::BuiltIn)
                    .map(Element::from),
            );
            next.extend(
                element
                    .applied_directives()
                    .filter_map(AppliedDirective::definition)
                    .map(Element::from),
            );
        },
    );
    for cycle in found {
        let (Some(&directive), Some(&last)) = (cycle.first(), cycle.last()) else {
            continue;
        };
        let closing = last
            .applied_directive(directive.name())
            .map_or_else(|| last.location(), |it| it.location());
        let diagnostic = Diagnostic::new(
            &codes::DIRECTIVE_CYCLE,
            format!("the definition of `{directive}` uses itself"),
        );
        let steps: Vec<_> = cycle
            .into_iter()
            .filter(|&step| step.parent().is_some() && step != last)
            .collect();
        context.report(
            cycles::with_steps(diagnostic.at(closing, "used here"), &steps)
                .with_help("remove this use"),
        );
    }
}
