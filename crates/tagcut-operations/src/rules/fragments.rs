//! <https://spec.graphql.org/September2025/#sec-Validation.Fragments>

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Type, TypeKind};
use tagcut_syntax::ast;
use tagcut_validator::uses::Scope;

use crate::checker::Checker;
use crate::document::{Habitat, signature};
use crate::model::{Spread, is_composite};
use crate::{clients, codes};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

pub(super) fn type_condition<'a>(
    checker: &mut Checker<'a>,
    name: ast::Name<'a>,
) -> Option<Type<'a>> {
    let ty = checker.find_type(name)?;
    if is_composite(ty) {
        return Some(ty);
    }
    let message = format!(
        "a fragment cannot be on `{ty}`, which is {}",
        ty.kind().describe()
    );
    let diagnostic =
        Diagnostic::new(&codes::INVALID_FRAGMENT_TYPE, message).at(name.location(), "");
    checker.report(
        diagnostic.with_help("only an output type with fields, or a union, can be selected from"),
    );
    None
}

/// Checks a spread in the current definition, and returns its fragment.
pub(super) fn spread<'a>(
    checker: &mut Checker<'a>,
    parent: Option<Type<'a>>,
    name: ast::Name<'a>,
) -> Option<usize> {
    let document = checker.definitions[checker.current].document;
    let Some(meant) = checker.fragments.find(document, name.text()) else {
        checker.definitions[checker.current].is_complete = false;
        unknown_fragment(checker, name);
        return None;
    };
    let target = meant.fragment;
    if meant.is_a_guess
        && let Some(rival) = rival_of(checker, target)
    {
        let diagnostic = Diagnostic::new(
            &codes::DUPLICATE_FRAGMENT,
            format!("`{name}` could be either of two fragments"),
        )
        .at(name.location(), "")
        .with_related(checker.definitions[target].location(), "this one")
        .with_related(checker.definitions[rival].location(), "or this one");
        checker.report(
            diagnostic.with_help("`#import` the file of the one that is meant, or rename one"),
        );
    }
    check_possible(checker, parent, checker.definitions[target].ty, name);
    checker.definitions[checker.current]
        .spreads
        .push(Spread { target, name });
    Some(target)
}

/// Another file's fragment of the same name that selects something else.
fn rival_of(checker: &Checker<'_>, target: usize) -> Option<usize> {
    let own = checker.definitions[target].fragment()?;
    let differs = |other: ast::FragmentDefinition<'_>| {
        other.text() != own.text()
            && signature(other.text(), other.tokens()) != signature(own.text(), own.tokens())
    };
    checker
        .fragments
        .all_named(own.name().text())
        .find(|&other| checker.definitions[other].fragment().is_some_and(differs))
}

fn unknown_fragment<'a>(checker: &mut Checker<'a>, name: ast::Name<'a>) {
    let is_of_a_list =
        clients::list_of_fragment(name.text()).is_some_and(|list| checker.lists.contains(list));
    if checker.has_skipped_text || (is_of_a_list && checker.has_client_syntax()) {
        return;
    }
    let names = checker
        .definitions
        .iter()
        .map(|it| it.fragment().map_or("", |fragment| fragment.name().text()));
    let diagnostic = Diagnostic::new(
        &codes::UNKNOWN_FRAGMENT,
        format!("unknown fragment `{name}`"),
    )
    .at(name.location(), "");
    checker.report(match checker.suggester().nearest(name.text(), names) {
        Some(near) => diagnostic.with_suggestion(Some(near)),
        None => diagnostic.with_help("if another file defines it, name that file too"),
    });
}

/// <https://spec.graphql.org/September2025/#sec-Fragment-Spread-Is-Possible>
pub(super) fn check_possible<'a>(
    checker: &mut Checker<'a>,
    parent: Option<Type<'a>>,
    ty: Option<Type<'a>>,
    at: ast::Name<'a>,
) {
    let (Some(parent), Some(ty)) = (parent, ty) else {
        return;
    };
    // An object type is its own only possible type, so it is the cheaper one to start from.
    let (one, other) = if ty.kind() == TypeKind::Object {
        (ty, parent)
    } else {
        (parent, ty)
    };
    if ty == parent {
        return;
    }
    let are_both_abstract = ty.kind() != TypeKind::Object && parent.kind() != TypeKind::Object;
    if are_both_abstract {
        checker.note_spread(ty, parent, at.span());
    }
    let view = checker.view;
    let overlaps = || {
        view.possible_types(one)
            .any(|object| object.is_subtype_of(other))
    };
    let is_possible = *checker
        .overlaps
        .entry((one, other))
        .or_insert_with(overlaps);
    if is_possible {
        return;
    }
    let message = format!("a fragment on `{ty}` can never apply to `{parent}`");
    checker.report(
        Diagnostic::new(&codes::IMPOSSIBLE_SPREAD, message)
            .at(at.location(), "no visible object type is both"),
    );
}

pub(super) fn check_fragment_uses(checker: &mut Checker<'_>) {
    let spread = checker
        .definitions
        .iter()
        .flat_map(|definition| &definition.spreads);
    let used: FxHashSet<_> = spread.map(|spread| spread.name.text()).collect();
    // In code, a fragment that nothing spreads is how a client reads its cache.
    let in_files = checker
        .definitions
        .iter()
        .filter(|it| checker.documents[it.document].habitat == Habitat::File);
    let names = in_files
        .filter_map(|definition| definition.fragment())
        .map(|fragment| fragment.name());
    let unused: Vec<_> = names
        .filter(|name| !checker.has_skipped_text && !used.contains(name.text()))
        .collect();
    for name in unused {
        let diagnostic = Diagnostic::new(
            &codes::UNUSED_FRAGMENT,
            format!("nothing spreads the fragment `{name}`"),
        );
        checker.report(
            diagnostic
                .at(name.location(), "")
                .with_help("remove it, or name the file that uses it too"),
        );
    }
    check_fragment_cycles(checker);
}

fn check_fragment_cycles(checker: &mut Checker<'_>) {
    let mut visits = vec![Visit::NotYet; checker.definitions.len()];
    let mut is_reported = vec![false; checker.definitions.len()];
    for start in 0..checker.definitions.len() {
        if visits[start] != Visit::NotYet {
            continue;
        }
        // Each open definition, with the number of the spread to follow next.
        let mut path = vec![(start, 0)];
        while let Some((index, next)) = path.pop() {
            let Some(&Spread { target, name }) = checker.definitions[index].spreads.get(next)
            else {
                visits[index] = Visit::Done;
                continue;
            };
            visits[index] = Visit::Open;
            path.push((index, next + 1));
            match visits[target] {
                Visit::NotYet => path.push((target, 0)),
                Visit::Open if !is_reported[target] => {
                    is_reported[target] = true;
                    let diagnostic = Diagnostic::new(
                        &codes::FRAGMENT_CYCLE,
                        format!("the fragment `{name}` spreads itself"),
                    )
                    .at(name.location(), "this spread closes the cycle")
                    .with_related(checker.definitions[target].location(), "which starts here");
                    checker.report(diagnostic);
                }
                _ => {}
            }
        }
    }
}
