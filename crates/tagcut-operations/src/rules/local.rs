//! What a client resolves by itself, under `@client`. The server never sees it, so it is not checked.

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
    let (mut sent_from, mut local_targets) = (Vec::new(), Vec::new());
    for index in 0..checker.definitions.len() {
        let definition = &checker.definitions[index];
        let (mut sent, is_all_local) = (Vec::new(), is_local(checker, definition.directives()));
        let mut pending = vec![(definition.selections(), is_all_local)];
        checker.definitions[index].is_local = is_all_local;
        while let Some((selections, is_inside)) = pending.pop() {
            for selection in selections {
                let is_inside = is_inside || is_local(checker, selection.directives());
                note_lists(checker, selection);
                match selection {
                    Selection::Field(field) => pending.push((field.selections(), is_inside)),
                    Selection::InlineFragment(inline) => {
                        pending.push((inline.selections(), is_inside))
                    }
                    Selection::FragmentSpread(spread) => {
                        let target = checker.fragment_named(
                            checker.definitions[index].document,
                            spread.name().text(),
                        );
                        if is_inside {
                            &mut local_targets
                        } else {
                            &mut sent
                        }
                        .extend(target);
                    }
                }
            }
        }
        sent_from.push(sent);
    }
    let under_local = reach(&sent_from, local_targets);
    if !under_local.is_empty() {
        let others = (0..sent_from.len()).filter(|index| !under_local.contains(index));
        let sent = reach(&sent_from, others.collect());
        under_local
            .difference(&sent)
            .for_each(|&index| checker.definitions[index].is_local = true);
    }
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
    selection
        .directives()
        .for_each(|directive| checker.note_local_variables(directive.arguments()));
    match selection {
        Selection::Field(field) => {
            checker.note_local_variables(field.arguments());
            note_all_local(checker, field.selections());
        }
        Selection::InlineFragment(inline) => note_all_local(checker, inline.selections()),
        Selection::FragmentSpread(spread) => {
            let (current, name) = (checker.current, spread.name());
            let target = checker.fragment_named(checker.definitions[current].document, name.text());
            checker.definitions[current]
                .spreads
                .extend(target.map(|target| Spread { target, name }));
        }
    }
}

pub(super) fn note_all_local<'a>(checker: &mut Checker<'a>, selections: Selections<'a>) {
    selections.for_each(|selection| note_local(checker, selection));
}
