//! Named values: the arguments of a field or directive, and the fields of an input value.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::Element;
use tagcut_syntax::ast;

use super::Scope;
use super::values::{check_untyped, check_value};
use crate::codes;
use crate::context::list_a_few;

/// The code for each way in which a list of named values can be wrong.
#[derive(Clone, Copy)]
pub(super) struct Codes {
    pub unknown: &'static Code,
    pub repeated: &'static Code,
    pub missing: &'static Code,
    pub value: &'static Code,
}

impl Codes {
    pub(super) fn all(code: &'static Code) -> Self {
        Self {
            unknown: code,
            repeated: code,
            missing: code,
            value: code,
        }
    }
}

/// Checks the arguments given to a field or directive, `owner`, which is named at `name`.
#[inline]
pub fn check_arguments<'a>(
    scope: &mut impl Scope<'a>,
    owner: Element<'a>,
    name: ast::Name<'a>,
    given: ast::Arguments<'a>,
) {
    let codes = Codes {
        unknown: &codes::UNKNOWN_ARGUMENT,
        repeated: &codes::DUPLICATE_ARGUMENT,
        missing: &codes::MISSING_ARGUMENT,
        value: &codes::INVALID_VALUE,
    };
    check_named_values(scope, owner, || name.location(), given, codes);
}

/// Returns whether every name is known and given once.
#[inline]
pub(super) fn check_named_values<'a>(
    scope: &mut impl Scope<'a>,
    owner: Element<'a>,
    location: impl FnOnce() -> Location,
    given: ast::Arguments<'a>,
    codes: Codes,
) -> bool {
    let mut are_names_sound = check_unique(scope, given.clone(), codes.repeated);
    let (mut required_given, mut may_be_misspelt) = (0, false);
    for argument in given.clone() {
        match owner
            .member(argument.name().text())
            .and_then(Element::as_input_value)
        {
            Some(member) if scope.shows(*member) => {
                scope.note_use(*member, argument.name().span());
                required_given += usize::from(member.is_required());
                check_value(
                    scope,
                    argument.value(),
                    member.ty(),
                    Some(member),
                    codes.value,
                );
                continue;
            }
            Some(hidden) if scope.reveals_hidden() => {
                scope.report_hidden(*hidden, argument.name().span())
            }
            _ => may_be_misspelt |= report_unknown(scope, owner, argument, codes.unknown),
        }
        are_names_sound = false;
        check_untyped(scope, argument.value(), codes.value);
    }
    let may_lack_one = !are_names_sound || owner.required_members().nth(required_given).is_some();
    if may_lack_one && !may_be_misspelt {
        report_missing(scope, owner, location(), given, codes.missing);
    }
    are_names_sound
}

/// Returns whether no name is given twice.
#[inline]
pub(super) fn check_unique<'a>(
    scope: &mut impl Scope<'a>,
    given: ast::Arguments<'a>,
    code: &'static Code,
) -> bool {
    const FEW: usize = 8;
    let mut rest = given.clone();
    let is_plainly_unique = given.clone().nth(FEW).is_none()
        && std::iter::from_fn(|| rest.next().map(|it| rest.value_of(it.name().text())))
            .all(|later| later.is_none());
    if is_plainly_unique {
        return true;
    }
    let (mut first_uses, mut is_unique) = (FxHashMap::default(), true);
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

/// Returns whether the name may be a slip for a required one.
#[cold]
fn report_unknown<'a>(
    scope: &mut impl Scope<'a>,
    owner: Element<'a>,
    given: ast::Argument<'a>,
    code: &'static Code,
) -> bool {
    if !owner.is_complete() {
        return true;
    }
    let name = given.name();
    let names = owner.members().map(|member| {
        if scope.shows(member) {
            member.name()
        } else {
            ""
        }
    });
    let near = scope.suggester().nearest(name.text(), names);
    let diagnostic = Diagnostic::new(
        code,
        format!("`{owner}` has no {} `{name}`", member_noun(owner)),
    );
    scope.report(diagnostic.at(name.location(), "").with_suggestion(near));
    near.and_then(|near| owner.member(near))
        .is_some_and(Element::is_required)
}

#[cold]
fn report_missing<'a>(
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
    let help = first
        .type_syntax()
        .map(|ty| format!("`{}` has the type `{ty}` and no default", first.name()));
    scope.report(
        Diagnostic::new(code, message)
            .at(location, "")
            .with_help(help.unwrap_or_default()),
    );
}

fn member_noun(owner: Element<'_>) -> &'static str {
    owner
        .members()
        .next()
        .map_or("argument", |member| member.kind().noun())
}
