//! Where `@shareable` may stand.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::OperationKind;

use crate::subgraph::codes;
use crate::subgraph::model::{Subgraph, Use, is_on_interface};

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    check_interface_fields(subgraph, diagnostics);
    check_repetition(subgraph, diagnostics);
    check_subscriptions(subgraph, diagnostics);
}

fn check_interface_fields(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (field, it) in subgraph.uses.on_fields("@shareable") {
        if !is_on_interface(field) {
            continue;
        }
        let message = format!("the interface field `{field}` cannot be shareable");
        let diagnostic = Diagnostic::new(&codes::INVALID_SHAREABLE_USAGE, message)
            .at(it.applied.location(), "")
            .with_help("mark the object types that implement it: only their fields are resolved");
        diagnostics.push(diagnostic);
    }
}

/// It is repeatable only so that a type and each of its extensions can have it.
fn check_repetition(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let declaration = |it: &Use<'_>| it.declaration.map(|part| part.text().as_ptr());
    let uses = subgraph.uses.of("@shareable");
    for together in uses.chunk_by(|a, b| a.element == b.element && declaration(a) == declaration(b))
    {
        let [first, again, ..] = together else {
            continue;
        };
        // Where it is not repeatable, the validator has reported it.
        let definition = first.applied.definition();
        if definition.is_some_and(|definition| definition.is_repeatable()) {
            let message = format!("`{}` is marked shareable twice", first.element);
            let diagnostic = Diagnostic::new(&codes::INVALID_SHAREABLE_USAGE, message)
                .at(again.applied.location(), "again here")
                .with_related(first.applied.location(), "first here");
            diagnostics.push(diagnostic.with_help("remove one"));
        }
    }
}

fn check_subscriptions(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let Some(root) = subgraph.schema.root(OperationKind::Subscription) else {
        return;
    };
    for it in subgraph.uses.of("@shareable") {
        // Apollo lets the type be marked as a whole.
        if it.element.definition() == *root && it.element != *root {
            let message = "a subscription cannot be shareable";
            let diagnostic = Diagnostic::new(&codes::INVALID_FIELD_SHARING, message)
                .at(it.applied.location(), "")
                .with_help("remove this, and let one subgraph serve it");
            diagnostics.push(diagnostic);
        }
    }
}
