//! `@context` names a type's values, and `@fromContext` has the router fill an argument from them.

mod selection;

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Element, ElementKind, Field, InputValue};
use tagcut_syntax::Quoted;

use selection::Context;

use crate::subgraph::codes;
use crate::subgraph::model::{
    ContextSelection, Subgraph, Use, implemented_fields, is_composite, is_on_interface, parent_of,
};

#[derive(Default)]
struct Contexts<'a> {
    by_name: FxHashMap<String, Context<'a>>,
    /// In source order, so that suggestions do not depend on hashing.
    names: Vec<String>,
}

/// All that decides whether a selection is valid.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    selection: String,
    argument_type: String,
}

/// Returns the fields that the selections read.
pub(super) fn check<'a>(
    subgraph: &Subgraph<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> FxHashSet<Field<'a>> {
    let contexts = read_contexts(subgraph, diagnostics);
    let receivers = subgraph
        .uses
        .of("@fromContext")
        .iter()
        .filter(|it| it.element.kind() == ElementKind::Argument);
    let types: FxHashSet<_> = receivers
        .clone()
        .filter_map(|it| it.element.definition().as_type())
        .collect();
    let implemented: FxHashMap<_, _> = types.into_iter().flat_map(implemented_fields).collect();
    let mut read = FxHashSet::default();
    // Many arguments may share a selection, and many types may set its context. So each is checked
    // once, and the place of its first fault is kept.
    let mut verdicts = FxHashMap::<Signature, Option<Location>>::default();
    for &it in receivers {
        let Some(argument) = it.element.as_input_value() else {
            continue;
        };
        check_receiver(subgraph, it, argument, &implemented, diagnostics);
        let Some(selection) = it.string("field").and_then(ContextSelection::parse) else {
            diagnostics.push(no_context_named(it, argument));
            continue;
        };
        let Some(context) = contexts.by_name.get(selection.name()) else {
            diagnostics.push(context_not_set(subgraph, &selection, &contexts));
            continue;
        };
        let signature = Signature {
            selection: selection.document.source().text().to_owned(),
            argument_type: argument.ty().to_string(),
        };
        match verdicts.entry(signature) {
            Entry::Vacant(verdict) => {
                let faults = selection::check(subgraph, argument, &selection, context, &mut read);
                let first = faults.first().and_then(Diagnostic::primary);
                verdict.insert(first.map(|label| label.location().clone()));
                diagnostics.extend(faults);
            }
            Entry::Occupied(verdict) => {
                if let Some(first) = verdict.get() {
                    diagnostics.push(repeats_invalid_selection(it, argument, first));
                }
            }
        }
    }
    read
}

fn no_context_named(it: Use<'_>, argument: InputValue<'_>) -> Diagnostic {
    let place = match it.applied.argument("field") {
        Some(value) => value.location(),
        None => it.applied.location(),
    };
    let message = format!("`{argument}` does not say what it takes from which context");
    Diagnostic::new(&codes::NO_CONTEXT_IN_SELECTION, message)
        .at(place, "")
        .with_help("write `field: \"$context { field }\"`")
}

fn context_not_set(
    subgraph: &Subgraph<'_>,
    selection: &ContextSelection,
    contexts: &Contexts<'_>,
) -> Diagnostic {
    let name = selection.name();
    let message = format!("no type sets the context `{name}`");
    let diagnostic =
        Diagnostic::new(&codes::CONTEXT_NOT_SET, message).at(selection.name_location(), "");
    let known = contexts.names.iter().map(String::as_str);
    match subgraph.suggester.nearest(name, known) {
        Some(near) => diagnostic.with_suggestion(Some(near)),
        None => diagnostic.with_help(format!("add `@context(name: \"{name}\")` to a type")),
    }
}

fn repeats_invalid_selection(
    it: Use<'_>,
    argument: InputValue<'_>,
    first: &Location,
) -> Diagnostic {
    let message = format!("`{argument}` repeats an invalid selection");
    Diagnostic::new(&codes::CONTEXT_INVALID_SELECTION, message)
        .at(it.applied.location(), "")
        .with_related(first.clone(), "its fault is reported here")
}

fn read_contexts<'a>(subgraph: &Subgraph<'a>, diagnostics: &mut Vec<Diagnostic>) -> Contexts<'a> {
    let mut contexts = Contexts::default();
    for (ty, it) in subgraph.uses.on_types("@context") {
        if !is_composite(ty) {
            continue;
        }
        let Some(written) = it.string("name") else {
            continue;
        };
        let name = written.value().into_owned();
        let is_valid = name.starts_with(|it: char| it.is_ascii_alphabetic())
            && name.bytes().all(|it| it.is_ascii_alphanumeric());
        if !is_valid {
            let message = format!("{} cannot name a context", Quoted(&name));
            let diagnostic = Diagnostic::new(&codes::CONTEXT_NAME_INVALID, message)
                .at(written.location(), "")
                .with_help("use a letter followed by letters and digits, with no `_`");
            diagnostics.push(diagnostic);
        }
        if !contexts.by_name.contains_key(&name) {
            contexts.names.push(name.clone());
        }
        contexts.by_name.entry(name).or_default().add(ty);
    }
    contexts
}

/// The router fills the argument as it fetches an entity. Apollo's code for any other place is
/// `CONTEXT_NOT_SET`.
fn check_receiver<'a>(
    subgraph: &Subgraph<'a>,
    it: Use<'a>,
    argument: InputValue<'a>,
    implemented: &FxHashMap<Field<'a>, Field<'a>>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let refused = |reason: &str| {
        Diagnostic::new(
            &codes::CONTEXT_NOT_SET,
            format!("`{argument}` cannot come from a context: {reason}"),
        )
        .at(it.applied.location(), "")
    };
    let field = argument.parent().and_then(Element::as_field);
    let Some(field) = field.filter(|&field| !is_on_interface(field)) else {
        let diagnostic = refused("it is not on an object type");
        diagnostics.push(diagnostic.with_help("use it on a field of an entity"));
        return;
    };
    if let Some(of_interface) = implemented.get(&field) {
        let diagnostic = refused("its field implements an interface's")
            .with_related(of_interface.location(), "");
        diagnostics.push(diagnostic.with_help("use it on a field that no interface has"));
    }
    if let Some(default) = argument.default_value() {
        let diagnostic = refused("it has a default").with_related(default.location(), "");
        diagnostics.push(diagnostic.with_help("remove the default"));
    }
    let ty = parent_of(field);
    if !subgraph.keys.can_resolve(ty) && ty.is_complete() {
        let message =
            format!("`{argument}` comes from a context, but `{ty}` has no resolvable key");
        let diagnostic = Diagnostic::new(&codes::CONTEXT_NO_RESOLVABLE_KEY, message)
            .at(it.applied.location(), "")
            .with_related(
                ty.location(),
                "the router must be able to fetch this as an entity",
            );
        diagnostics.push(diagnostic.with_help("add a `@key` without `resolvable: false`"));
    }
}
