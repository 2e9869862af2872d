//! Faults in the names of arguments, input fields and enum values: repeated, unknown or missing.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::Element;
use tagcut_syntax::ast;

use super::scope::Scope;
use crate::prose::list_a_few;

/// Returns whether no name is given twice.
#[inline]
pub(super) fn check_unique<'a>(
    scope: &mut impl Scope<'a>,
    given: ast::Arguments<'a>,
    code: &'static Code,
) -> bool {
    if is_short_and_unique(given.clone()) {
        return true;
    }
    let mut first_uses = FxHashMap::default();
    let mut is_unique = true;
    for name in given.map(ast::Argument::name) {
        let first = *first_uses.entry(name.text()).or_insert(name);
        if first.span() != name.span() {
            is_unique = false;
            let diagnostic = Diagnostic::new(code, format!("`{name}` is given twice"))
                .at(name.location(), "again here");
            scope.report(diagnostic.with_related(first.location(), "first here"));
        }
    }
    is_unique
}

/// Most lists are so short that comparing each pair is cheaper than a map.
#[inline]
fn is_short_and_unique(mut given: ast::Arguments<'_>) -> bool {
    const FEW: usize = 8;
    if given.clone().nth(FEW).is_some() {
        return false;
    }
    while let Some(argument) = given.next() {
        if given.value_of(argument.name().text()).is_some() {
            return false;
        }
    }
    true
}

/// The visible member that an unknown name may be a slip for.
pub(super) fn nearest_member<'a>(
    scope: &impl Scope<'a>,
    owner: Element<'a>,
    name: &str,
) -> Option<&'a str> {
    // A hidden one gives an empty name, so that passing over it counts against the suggester's
    // budget.
    let names = owner.members().map(|member| {
        if scope.shows(member) {
            member.name()
        } else {
            ""
        }
    });
    scope.suggester().nearest(name, names)
}

/// Returns whether the name may be a slip for a required one.
#[cold]
pub(super) fn report_unknown<'a>(
    scope: &mut impl Scope<'a>,
    owner: Element<'a>,
    given: ast::Argument<'a>,
    code: &'static Code,
) -> bool {
    if !owner.is_complete() {
        return true;
    }
    let name = given.name();
    let near = nearest_member(scope, owner, name.text());
    let diagnostic = Diagnostic::new(
        code,
        format!("`{owner}` has no {} `{name}`", member_noun(owner)),
    );
    scope.report(diagnostic.at(name.location(), "").with_suggestion(near));
    near.and_then(|near| owner.member(near))
        .is_some_and(Element::is_required)
}

#[cold]
pub(super) fn report_missing<'a>(
    scope: &mut impl Scope<'a>,
    owner: Element<'a>,
    location: Location,
    given: ast::Arguments<'a>,
    code: &'static Code,
) {
    let given: FxHashSet<_> = given.map(|argument| argument.name().text()).collect();
    let missing = owner
        .required_members()
        .filter(|member| !given.contains(member.name()));
    let Some(first) = missing.clone().next() else {
        return;
    };
    let message = format!(
        "`{owner}` needs the {} {}",
        member_noun(owner),
        list_a_few(missing)
    );
    let help = match first.type_syntax() {
        Some(ty) => format!("`{}` has the type `{ty}` and no default", first.name()),
        None => String::new(),
    };
    scope.report(
        Diagnostic::new(code, message)
            .at(location, "")
            .with_help(help),
    );
}

fn member_noun(owner: Element<'_>) -> &'static str {
    match owner.members().next() {
        Some(member) => member.kind().noun(),
        None => "argument",
    }
}
