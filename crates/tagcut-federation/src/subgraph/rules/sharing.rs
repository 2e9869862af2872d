//! Where `@shareable` may stand.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::OperationKind;

use crate::subgraph::codes;
use crate::subgraph::model::{Subgraph, Use, is_on_interface};

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (field, it) in subgraph
        .uses
        .on_fields("@shareable")
        .filter(|&(field, _)| is_on_interface(field))
    {
        let message = format!("the interface field `{field}` cannot be shareable");
        let diagnostic =
            Diagnostic::new(&codes::INVALID_SHAREABLE_USAGE, message).at(it.applied.location(), "");
        diagnostics.push(
            diagnostic.with_help(
                "mark the object types that implement it: only their fields are resolved",
            ),
        );
    }

    // It is repeatable so that a type and each of its extensions can have it.
    let uses = subgraph.uses.of("@shareable");
    let place = |it: &Use<'_>| {
        (
            it.element.id(),
            it.declaration.map(|part| part.text().as_ptr()),
        )
    };
    for together in uses.chunk_by(|a, b| place(a) == place(b)) {
        if let [first, again, ..] = together
            && first
                .applied
                .definition()
                .is_some_and(|definition| definition.is_repeatable())
        {
            let message = format!("`{}` is marked shareable twice", first.element);
            let diagnostic = Diagnostic::new(&codes::INVALID_SHAREABLE_USAGE, message)
                .at(again.applied.location(), "again here")
                .with_related(first.applied.location(), "first here");
            diagnostics.push(diagnostic.with_help("remove one"));
        }
    }

    let Some(root) = subgraph.schema.root(OperationKind::Subscription) else {
        return;
    };
    for it in uses.iter().filter(|it| it.element.definition() == *root) {
        let diagnostic = Diagnostic::new(
            &codes::INVALID_FIELD_SHARING,
            "a subscription cannot be shareable",
        );
        diagnostics.push(
            diagnostic
                .at(it.applied.location(), "")
                .with_help("remove this, and let one subgraph serve it"),
        );
    }
}
