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
    // Per repeatable directive, a use that had no fault. A supergraph has thousands that are the
    // same to the letter.
    let mut faultless = vec![""; schema.definitions().len() + 1];
    for element in schema.elements() {
        let list = element.applied_directives();
        if list.len() == 0 {
            continue;
        }
        let location = element.directive_location();
        if list
            .clone()
            .all(|applied| is_known_good(applied, location, &faultless))
        {
            continue;
        }
        let reported = context.reported();
        check_list(context, list.clone(), location);
        if context.reported() > reported {
            continue;
        }
        for applied in list {
            if let Some(definition) = applied.definition()
                && definition.is_repeatable()
            {
                faultless[definition.id().index()] = applied.syntax().text();
            }
        }
    }
}

#[inline]
fn is_known_good(
    applied: AppliedDirective<'_>,
    location: DirectiveLocation,
    faultless: &[&str],
) -> bool {
    let Some(definition) = applied.definition() else {
        return false;
    };
    definition.allows(location) && faultless[definition.id().index()] == applied.syntax().text()
}

#[inline]
fn check_list<'a>(
    context: &mut Context<'a>,
    list: impl Iterator<Item = AppliedDirective<'a>> + Clone,
    location: DirectiveLocation,
) {
    for applied in list.clone() {
        if applied.definition().is_none() {
            context.unknown_directive(applied.name(), applied.syntax().name().location());
        }
    }
    let conventions = context.conventions;
    let checked = list.filter(|applied| !conventions.waives_uses(applied.name()));
    check_directives(
        context,
        checked.filter_map(|applied| Some((applied.syntax(), applied.definition()?))),
        location,
    );
}

/// A directive's definition may not use the directive, directly or through types and other
/// directives.
pub(super) fn check_cycles(context: &mut Context<'_>) {
    let mut own = Vec::new();
    for directive in context.schema.directives() {
        if directive.origin() != Origin::BuiltIn {
            own.push(*directive);
        }
    }
    for cycle in cycles::find(&own, add_used_by) {
        let (Some(&directive), Some(&last)) = (cycle.first(), cycle.last()) else {
            continue;
        };
        let closing = match last.applied_directive(directive.name()) {
            Some(applied) => applied.location(),
            None => last.location(),
        };
        let message = format!("the definition of `{directive}` uses itself");
        let diagnostic = Diagnostic::new(&codes::DIRECTIVE_CYCLE, message).at(closing, "used here");
        let mut steps = cycle;
        steps.retain(|&step| step.parent().is_some() && step != last);
        context.report(cycles::with_steps(diagnostic, &steps).with_help("remove this use"));
    }
}

/// Adds what an element's definition uses: its members, its input type and its directives.
fn add_used_by<'a>(element: Element<'a>, used: &mut Vec<Element<'a>>) {
    used.extend(element.members());
    if let Some(ty) = element.named_type()
        && ty.is_input()
        && ty.origin() != Origin::BuiltIn
    {
        used.push(*ty);
    }
    for applied in element.applied_directives() {
        used.extend(applied.definition().map(Element::from));
    }
}
