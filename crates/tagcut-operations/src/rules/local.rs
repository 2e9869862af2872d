//! What a client resolves by itself, under `@client`. The server never sees it, so it is not
//! checked.

use rustc_hash::FxHashSet;
use tagcut_syntax::ast::{Directives, Selection, Selections};

use crate::checker::Checker;
use crate::clients;
use crate::model::Spread;

pub(super) fn is_local(checker: &Checker<'_>, mut directives: Directives<'_>) -> bool {
    directives.any(|it| {
        clients::keeps_its_selection(it.name().text()) && checker.is_of_a_client(it.name().text())
    })
}

/// Marks the fragments that only local selections spread, and gathers the names of Houdini's lists.
pub(super) fn find_local_fragments(checker: &mut Checker<'_>) {
    let mut sent_from = Vec::new();
    let mut local_targets = Vec::new();
    for index in 0..checker.definitions.len() {
        sent_from.push(sort_spreads(checker, index, &mut local_targets));
    }
    let under_local = reach(&sent_from, local_targets);
    if under_local.is_empty() {
        return;
    }
    // A fragment is sent after all if something that is sent spreads it too.
    let others = (0..sent_from.len()).filter(|index| !under_local.contains(index));
    let sent = reach(&sent_from, others.collect());
    for &index in under_local.difference(&sent) {
        checker.definitions[index].is_local = true;
    }
}

/// Returns the fragments that a definition spreads in what it sends, and adds its others to
/// `local_targets`.
fn sort_spreads(
    checker: &mut Checker<'_>,
    index: usize,
    local_targets: &mut Vec<usize>,
) -> Vec<usize> {
    let definition = &checker.definitions[index];
    let document = definition.document;
    let is_all_local = is_local(checker, definition.directives());
    let mut pending = vec![(definition.selections(), is_all_local)];
    checker.definitions[index].is_local = is_all_local;
    let mut sent = Vec::new();
    while let Some((selections, is_inside)) = pending.pop() {
        for selection in selections {
            let is_inside = is_inside || is_local(checker, selection.directives());
            note_lists(checker, selection);
            match selection {
                Selection::Field(field) => pending.push((field.selections(), is_inside)),
                Selection::InlineFragment(inline) => pending.push((inline.selections(), is_inside)),
                Selection::FragmentSpread(spread) => {
                    let target = checker.fragment_named(document, spread.name().text());
                    if is_inside {
                        local_targets.extend(target);
                    } else {
                        sent.extend(target);
                    }
                }
            }
        }
    }
    sent
}

fn note_lists<'a>(checker: &mut Checker<'a>, selection: Selection<'a>) {
    let lists = selection
        .directives()
        .filter(|it| matches!(it.name().text(), "list" | "paginate"));
    checker
        .lists
        .extend(lists.filter_map(|it| Some(it.argument("name")?.as_string()?.value())));
}

fn reach(targets: &[Vec<usize>], mut pending: Vec<usize>) -> FxHashSet<usize> {
    let mut reached = FxHashSet::default();
    while let Some(index) = pending.pop() {
        if reached.insert(index) {
            pending.extend(&targets[index]);
        }
    }
    reached
}

/// Counts the variables and fragments of a local selection as used.
pub(super) fn note_local<'a>(checker: &mut Checker<'a>, selection: Selection<'a>) {
    for directive in selection.directives() {
        checker.note_local_variables(directive.arguments());
    }
    match selection {
        Selection::Field(field) => {
            checker.note_local_variables(field.arguments());
            note_all_local(checker, field.selections());
        }
        Selection::InlineFragment(inline) => note_all_local(checker, inline.selections()),
        Selection::FragmentSpread(spread) => {
            let current = checker.current;
            let name = spread.name();
            let document = checker.definitions[current].document;
            if let Some(target) = checker.fragment_named(document, name.text()) {
                checker.definitions[current]
                    .spreads
                    .push(Spread { target, name });
            }
        }
    }
}

pub(super) fn note_all_local<'a>(checker: &mut Checker<'a>, selections: Selections<'a>) {
    for selection in selections {
        note_local(checker, selection);
    }
}
