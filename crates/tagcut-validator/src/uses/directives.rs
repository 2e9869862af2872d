use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Directive, DirectiveLocation};
use tagcut_syntax::ast;

use super::arguments::check_arguments;
use super::scope::Scope;
use crate::codes;

/// Checks the directives on one thing, each given with its definition: their location, repetition
/// and arguments.
#[inline]
pub fn check_directives<'a>(
    scope: &mut impl Scope<'a>,
    directives: impl Iterator<Item = (ast::Directive<'a>, Directive<'a>)>,
    location: DirectiveLocation,
) {
    // Most things have one directive that cannot repeat, at most, and then the map is never
    // allocated.
    let mut first = None;
    let mut others = FxHashMap::default();
    for (applied, definition) in directives {
        if !definition.allows(location) && definition.is_complete() {
            scope.report(misplaced(applied, definition, location));
        } else if !definition.is_repeatable() && definition.is_complete() {
            let earlier = match first.get_or_insert((definition, applied)) {
                (same, earlier) if *same == definition => *earlier,
                _ => *others.entry(definition).or_insert(applied),
            };
            if !std::ptr::eq(earlier.text(), applied.text()) {
                scope.report(repeated(applied, earlier));
            }
        }
        match null_reason(applied, definition) {
            Some(fault) => scope.report(fault),
            None => check_arguments(scope, *definition, applied.name(), applied.arguments()),
        }
    }
}

/// Editions before September 2025 allowed it, and servers still print it.
#[inline]
fn null_reason(applied: ast::Directive<'_>, definition: Directive<'_>) -> Option<Diagnostic> {
    let is_built_in =
        definition.origin() == tagcut_schema::Origin::BuiltIn && definition.name() == "deprecated";
    if !is_built_in {
        return None;
    }
    let reason = applied.argument("reason")?;
    if !reason.is_null() || applied.arguments().count() != 1 {
        return None;
    }
    let diagnostic = Diagnostic::new(
        &codes::NULL_DEPRECATION_REASON,
        "the reason of a deprecation cannot be null",
    );
    Some(
        diagnostic
            .at(reason.location(), "read as no reason")
            .with_help("write `@deprecated`, or give a reason"),
    )
}

#[cold]
fn misplaced(
    applied: ast::Directive<'_>,
    definition: Directive<'_>,
    location: DirectiveLocation,
) -> Diagnostic {
    let mut allowed = Vec::new();
    for &other in DirectiveLocation::ALL {
        if definition.allows(other) {
            allowed.push(other.keyword());
        }
    }
    Diagnostic::new(
        &codes::MISPLACED_DIRECTIVE,
        format!("`{definition}` cannot be used on {location}"),
    )
    .at(applied.name().location(), "")
    .with_help(format!("it is defined `on {}`", allowed.join(" | ")))
}

#[cold]
fn repeated(applied: ast::Directive<'_>, earlier: ast::Directive<'_>) -> Diagnostic {
    Diagnostic::new(
        &codes::REPEATED_DIRECTIVE,
        format!("`@{}` is applied twice", applied.name()),
    )
    .at(applied.location(), "again here")
    .with_related(earlier.location(), "first here")
    .with_help("remove one, or define the directive as `repeatable`")
}
