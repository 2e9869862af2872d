//! An `@external` field is on an object type, is there for a reason, and leaves the rest to its own
//! subgraph.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{AppliedDirective, Field, Origin};

use crate::subgraph::codes;
use crate::subgraph::model::{Selected, Subgraph, is_on_interface, parent_of};

/// Federation's directives that composition copies to the supergraph.
const MERGED: [&str; 7] = [
    "@tag",
    "@inaccessible",
    "@authenticated",
    "@requiresScopes",
    "@policy",
    "@cost",
    "@listSize",
];

pub(super) fn check<'a>(
    subgraph: &Subgraph<'a>,
    read_by_contexts: FxHashSet<Field<'a>>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for (field, mark) in subgraph.externals.iter() {
        if is_on_interface(field) {
            let message = format!("the interface field `{field}` cannot be external");
            let diagnostic = Diagnostic::new(&codes::EXTERNAL_ON_INTERFACE, message)
                .at(mark.location(), "")
                .with_help("move it to the object types that do not resolve the field");
            diagnostics.push(diagnostic);
        }
    }
    for (field, mark) in subgraph.externals.iter() {
        for applied in field.applied_directives() {
            if !is_merged(subgraph, applied) {
                continue;
            }
            let name = applied.name();
            let message = format!("`@{name}` cannot be used on the external field `{field}`");
            let diagnostic =
                Diagnostic::new(&codes::MERGED_DIRECTIVE_APPLICATION_ON_EXTERNAL, message)
                    .at(applied.location(), "")
                    .with_related(mark.location(), "another subgraph resolves it");
            diagnostics
                .push(diagnostic.with_help("move it to the subgraph that resolves the field"));
        }
    }
    // A syntax error may have taken the directive that uses a field.
    let has_syntax_error = subgraph
        .schema
        .documents()
        .any(|(document, _)| document.diagnostics().iter().any(Diagnostic::is_error));
    if !has_syntax_error {
        check_unused(subgraph, read_by_contexts, diagnostics);
    }
}

fn is_merged<'a>(subgraph: &Subgraph<'a>, applied: AppliedDirective<'a>) -> bool {
    let Some(definition) = applied.definition() else {
        return false;
    };
    match subgraph.uses.name_of(definition) {
        Some(name) => MERGED.contains(&name),
        None => definition.origin() == Origin::BuiltIn && definition.name() == "deprecated",
    }
}

fn check_unused<'a>(
    subgraph: &Subgraph<'a>,
    mut used: FxHashSet<Field<'a>>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut after_a_fault = FxHashMap::default();
    for set in subgraph.field_sets() {
        used.extend(set.resolution.fields());
        if let Some(resolved) = set.resolution.broken_after {
            let rest = set.resolution.selected.iter().skip(resolved);
            for field in rest.filter_map(Selected::field) {
                after_a_fault.insert(field, set.value);
            }
        }
    }
    for (field, mark) in subgraph.externals.iter() {
        if used.contains(&field) || subgraph.externals.satisfies_an_interface(field) {
            continue;
        }
        let mut diagnostic = Diagnostic::new(
            &codes::EXTERNAL_UNUSED,
            format!("nothing uses the external field `{field}`"),
        )
        .at(field.location(), "");
        if subgraph.uses.on(field, "@external").is_none() {
            diagnostic = diagnostic.with_related(
                mark.location(),
                format!("this covers the fields of `{}`", parent_of(field)),
            );
        }
        let help = "select it in a `@key`, `@requires` or `@provides`, or remove it, or remove \
                    `@external` to resolve it here";
        diagnostics.push(match after_a_fault.get(&field) {
            Some(value) => {
                diagnostic.with_related(value.location(), "this names it, but has an error")
            }
            None => diagnostic.with_help(help),
        });
    }
}
