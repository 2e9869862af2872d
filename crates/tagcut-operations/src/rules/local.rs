//! What a client resolves by itself: what is under `@client`, and what Relay's client schema has.
//! The server never sees it, so it is not checked.

use rustc_hash::FxHashSet;
use tagcut_schema::{OperationKind, Type};
use tagcut_syntax::ast::{self, Directives, Selection, Selections};

use crate::checker::Checker;
use crate::client::{Compiler, LocalField};
use crate::client_syntax;
use crate::document::Habitat;
use crate::model::{Spread, Syntax};

pub(super) fn is_local(checker: &Checker<'_>, mut directives: Directives<'_>) -> bool {
    directives.any(|it| {
        client_syntax::keeps_its_selection(it.name().text())
            && checker.is_of_a_client(it.name().text())
    })
}

/// Whether the current client defines a type, and the server does not.
pub(super) fn is_local_type(checker: &Checker<'_>, name: &str) -> bool {
    checker.client().defines_type(name) && checker.view.schema().type_named(name).is_none()
}

/// The client's own definition of a field that the server lacks.
pub(super) fn field_of<'a>(
    checker: &Checker<'a>,
    parent: Option<Type<'a>>,
    field: ast::Field<'_>,
) -> Option<&'a LocalField> {
    let client = checker.client();
    let parent = parent.filter(|_| client.compiler == Compiler::Relay)?;
    let name = field.name().text();
    let mut owners = [parent].into_iter().chain(parent.interfaces());
    let own = owners.find_map(|owner| client.local_field(owner.name(), name));
    own.filter(|own| own.is_an_extension && parent.member(name).is_none())
}

pub(super) fn is_local_fragment(checker: &Checker<'_>, inline: ast::InlineFragment<'_>) -> bool {
    let Some(name) = inline.type_condition() else {
        return false;
    };
    // Only a type that cannot be sent is worth a look at all that is selected on it.
    let is_missing = checker.has_client_syntax() && checker.view.type_named(name.text()).is_none();
    is_missing
        && (is_on_a_type_of_relays(checker, name)
            || sends_nothing(checker, inline.selections(), None))
}

fn is_on_a_type_of_relays(checker: &Checker<'_>, condition: ast::Name<'_>) -> bool {
    checker.client().compiler == Compiler::Relay && is_local_type(checker, condition.text())
}

/// Whether some of the selections are local, and the others only `__typename`. `missing_root` names
/// their type if that is a root which the server lacks or hides.
fn sends_nothing(
    checker: &Checker<'_>,
    selections: Selections<'_>,
    missing_root: Option<&str>,
) -> bool {
    let document = checker.definitions[checker.current].document;
    let mut has_local = false;
    for selection in selections {
        let is_local = is_local(checker, selection.directives())
            || match selection {
                Selection::Field(field) if field.name().text() == "__typename" => continue,
                Selection::Field(field) => missing_root.is_some_and(|root| {
                    checker
                        .client()
                        .local_field(root, field.name().text())
                        .is_some()
                }),
                Selection::InlineFragment(inline) => {
                    sends_nothing(checker, inline.selections(), missing_root)
                }
                Selection::FragmentSpread(spread) => checker
                    .fragment_named(document, spread.name().text())
                    .is_some_and(|target| checker.definitions[target].is_local),
            };
        if !is_local {
            return false;
        }
        has_local = true;
    }
    has_local
}

/// Whether nothing of the current definition is sent, wherever it is spread.
fn is_all_local(checker: &Checker<'_>) -> bool {
    let definition = &checker.definitions[checker.current];
    let mut missing_root = None;
    match definition.syntax {
        _ if is_local(checker, definition.directives()) => return true,
        Syntax::Fragment(it) if is_on_a_type_of_relays(checker, it.type_condition()) => {
            return true;
        }
        Syntax::Operation(it)
            if it.kind() == OperationKind::Mutation && checker.view.root(it.kind()).is_none() =>
        {
            let hidden = checker.view.schema().root(it.kind());
            missing_root = Some(hidden.map_or("Mutation", |root| root.name()));
        }
        _ => {}
    }
    sends_nothing(checker, definition.selections(), missing_root)
}

/// The fragments on types that the server lacks, with which a client can read its own cache.
fn cache_fragments(checker: &Checker<'_>, has_local_state: bool) -> Vec<usize> {
    let mut found = Vec::new();
    for (index, definition) in checker.definitions.iter().enumerate() {
        let Some(ty) = definition.fragment().map(|it| it.type_condition().text()) else {
            continue;
        };
        let document = checker.document_of(index);
        // Apollo Client needs no definitions for its local types.
        let may_be_local = document.client().defines_type(ty)
            || (has_local_state && document.habitat == Habitat::Code);
        if may_be_local && checker.view.schema().type_named(ty).is_none() {
            found.push(index);
        }
    }
    found
}

/// Marks the definitions that are never sent, and gathers the names of Houdini's lists.
pub(super) fn find_local_definitions(checker: &mut Checker<'_>) {
    if !checker.has_client_syntax() {
        return;
    }
    // An operation may be local through its fragments, so those come first.
    let mut order: Vec<_> = (0..checker.definitions.len()).collect();
    order.sort_by_key(|&index| checker.definitions[index].operation().is_some());
    for index in order {
        checker.current = index;
        checker.definitions[index].is_local = is_all_local(checker);
    }
    let mut sent_from = Vec::new();
    let mut local_targets = Vec::new();
    for index in 0..checker.definitions.len() {
        checker.current = index;
        sent_from.push(sort_spreads(checker, index, &mut local_targets));
    }
    let has_local_state = checker.documents.iter().any(|document| {
        let mut directives = document.syntax.all_directives();
        directives.any(|it| client_syntax::keeps_its_selection(it.name().text()))
    });
    local_targets.extend(cache_fragments(checker, has_local_state));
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
    let mut pending = vec![(definition.selections(), definition.is_local)];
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

fn note_all_local<'a>(checker: &mut Checker<'a>, selections: Selections<'a>) {
    for selection in selections {
        note_local(checker, selection);
    }
}
