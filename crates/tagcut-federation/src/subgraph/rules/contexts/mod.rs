//! `@context` names a type's values, and `@fromContext` has the router fill an argument from them.

mod selection;

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Element, ElementKind, Field, InputValue, Type};
use tagcut_syntax::Quoted;

use crate::subgraph::codes;
use crate::subgraph::model::{
    ContextSelection, Subgraph, Use, implemented_fields, is_composite, is_on_interface, parent_of,
};

/// The types that set one context.
#[derive(Default)]
struct Context<'a> {
    in_order: Vec<Type<'a>>,
    types: FxHashSet<Type<'a>>,
}

/// Returns the fields that the selections read.
pub(super) fn check<'a>(
    subgraph: &Subgraph<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> FxHashSet<Field<'a>> {
    let (contexts, names) = read_contexts(subgraph, diagnostics);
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
    // Many arguments may share a selection, and many types may set its context.
    let (mut read, mut verdicts) = (
        FxHashSet::default(),
        FxHashMap::<_, Option<Location>>::default(),
    );
    for (&it, argument) in receivers.filter_map(|it| Some((it, it.element.as_input_value()?))) {
        check_receiver(subgraph, it, argument, &implemented, diagnostics);
        let Some(selection) = it.string("field").and_then(ContextSelection::parse) else {
            let place = it
                .applied
                .argument("field")
                .map_or_else(|| it.applied.location(), |value| value.location());
            let message = format!("`{argument}` does not say what it takes from which context");
            let diagnostic =
                Diagnostic::new(&codes::NO_CONTEXT_IN_SELECTION, message).at(place, "");
            diagnostics.push(diagnostic.with_help("write `field: \"$context { field }\"`"));
            continue;
        };
        let Some(context) = contexts.get(selection.name()) else {
            let near = subgraph
                .suggester
                .nearest(selection.name(), names.iter().map(String::as_str));
            let message = format!("no type sets the context `{}`", selection.name());
            let diagnostic =
                Diagnostic::new(&codes::CONTEXT_NOT_SET, message).at(selection.name_location(), "");
            diagnostics.push(match near {
                Some(_) => diagnostic.with_suggestion(near),
                None => diagnostic.with_help(format!(
                    "add `@context(name: \"{}\")` to a type",
                    selection.name()
                )),
            });
            continue;
        };
        let signature = (
            selection.document.source().text().to_owned(),
            argument.ty().to_string(),
        );
        match verdicts.entry(signature) {
            Entry::Vacant(verdict) => {
                let faults = selection::check(subgraph, argument, &selection, context, &mut read);
                verdict.insert(
                    faults
                        .first()
                        .and_then(Diagnostic::primary)
                        .map(|label| label.location().clone()),
                );
                diagnostics.extend(faults);
            }
            Entry::Occupied(verdict) => diagnostics.extend(verdict.get().clone().map(|first| {
                Diagnostic::new(
                    &codes::CONTEXT_INVALID_SELECTION,
                    format!("`{argument}` repeats an invalid selection"),
                )
                .at(it.applied.location(), "")
                .with_related(first, "its fault is reported here")
            })),
        }
    }
    read
}

/// The contexts by name, and their names in source order.
fn read_contexts<'a>(
    subgraph: &Subgraph<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (FxHashMap<String, Context<'a>>, Vec<String>) {
    let (mut contexts, mut names) = (FxHashMap::<_, Context<'a>>::default(), Vec::new());
    for (ty, it) in subgraph
        .uses
        .on_types("@context")
        .filter(|&(ty, _)| is_composite(ty))
    {
        let Some(written) = it.string("name") else {
            continue;
        };
        let name = written.value().into_owned();
        if !name.starts_with(|it: char| it.is_ascii_alphabetic())
            || !name.bytes().all(|it| it.is_ascii_alphanumeric())
        {
            let message = format!("{} cannot name a context", Quoted(&name));
            let diagnostic =
                Diagnostic::new(&codes::CONTEXT_NAME_INVALID, message).at(written.location(), "");
            diagnostics.push(
                diagnostic.with_help("use a letter followed by letters and digits, with no `_`"),
            );
        }
        let context = contexts.entry(name).or_insert_with_key(|name| {
            names.push(name.clone());
            Context::default()
        });
        context
            .in_order
            .extend(context.types.insert(ty).then_some(ty));
    }
    (contexts, names)
}

/// The router fills the argument as it fetches an entity. Apollo's code for any other place is `CONTEXT_NOT_SET`.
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
    let Some(field) = argument
        .parent()
        .and_then(Element::as_field)
        .filter(|&field| !is_on_interface(field))
    else {
        return diagnostics.push(
            refused("it is not on an object type").with_help("use it on a field of an entity"),
        );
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
