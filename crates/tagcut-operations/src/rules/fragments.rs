//! <https://spec.graphql.org/September2025/#sec-Validation.Fragments>

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Type, TypeKind};
use tagcut_syntax::ast;
use tagcut_validator::uses::Scope;

use crate::checker::Checker;
use crate::document::Habitat;
use crate::model::{Spread, is_composite};
use crate::{client_syntax, codes};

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
    if let Some(rival) = meant.rival {
        // Each of them is checked by itself. To follow one could only give false errors.
        checker.definitions[checker.current].is_complete = false;
        checker.ambiguous.insert(name.text());
        checker.report(ambiguity(checker, name, target, rival));
        return None;
    }
    check_possible(checker, parent, checker.definitions[target].ty, name);
    checker.definitions[checker.current]
        .spreads
        .push(Spread { target, name });
    Some(target)
}

fn ambiguity(checker: &Checker<'_>, name: ast::Name<'_>, one: usize, other: usize) -> Diagnostic {
    let document = checker.document_of(checker.current);
    // Code, and a bundler's aliases, have ways to tell them apart that cannot be seen from here.
    let (code, help) = if document.habitat == Habitat::Code {
        (
            &codes::AMBIGUOUS_FRAGMENT,
            "interpolate the one that is meant, or rename one",
        )
    } else if document.has_lost_import {
        (
            &codes::AMBIGUOUS_FRAGMENT,
            "`#import` it by a relative path, or define the alias in tsconfig.json",
        )
    } else {
        (
            &codes::DUPLICATE_FRAGMENT,
            "`#import` the file of the one that is meant, or rename one",
        )
    };
    Diagnostic::new(code, format!("`{name}` could be either of two fragments"))
        .at(name.location(), "")
        .with_related(checker.definitions[one].location(), "this one")
        .with_related(checker.definitions[other].location(), "or this one")
        .with_help(help)
}

fn unknown_fragment<'a>(checker: &mut Checker<'a>, name: ast::Name<'a>) {
    let is_of_a_list = client_syntax::list_of_fragment(name.text())
        .is_some_and(|list| checker.lists.contains(list));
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
    if let Some((parent, ty)) = parent.zip(ty)
        && let Some(fault) = impossibility(checker, parent, ty, &at.location())
    {
        checker.report(fault);
    }
}

/// Notes a fragment on `ty` in a selection on `parent`, and says so if it can never apply.
pub(super) fn impossibility<'a>(
    checker: &mut Checker<'a>,
    parent: Type<'a>,
    ty: Type<'a>,
    at: &Location,
) -> Option<Diagnostic> {
    // An object type is its own only possible type, so it is the cheaper one to start from.
    let (one, other) = if ty.kind() == TypeKind::Object {
        (ty, parent)
    } else {
        (parent, ty)
    };
    if ty == parent {
        return None;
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
        return None;
    }
    let message = format!("a fragment on `{ty}` can never apply to `{parent}`");
    let diagnostic = Diagnostic::new(&codes::IMPOSSIBLE_SPREAD, message);
    Some(diagnostic.at(at.clone(), "no visible object type is both"))
}

pub(super) fn check_fragment_uses(checker: &mut Checker<'_>) {
    let spread = checker
        .definitions
        .iter()
        .flat_map(|definition| &definition.spreads);
    let mut used: FxHashSet<_> = spread.map(|spread| spread.name.text()).collect();
    used.extend(&checker.ambiguous);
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
