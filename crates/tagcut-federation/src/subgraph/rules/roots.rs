//! Composition renames every root type to its default name, so that name must be free.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::OperationKind;

use crate::subgraph::codes;
use crate::subgraph::model::Subgraph;

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (kind, code) in [
        (OperationKind::Query, &codes::ROOT_QUERY_USED),
        (OperationKind::Mutation, &codes::ROOT_MUTATION_USED),
        (OperationKind::Subscription, &codes::ROOT_SUBSCRIPTION_USED),
    ] {
        let Some(root) = subgraph.schema.root_mention(kind) else {
            continue;
        };
        let Some(other) = subgraph.schema.type_named(kind.default_root_name()) else {
            continue;
        };
        if root.ty().is_defined() && root.ty() != other {
            let message = format!("`{other}` is not the {kind} root, but has its name");
            let label = format!("composition renames this root to `{other}`");
            let diagnostic = Diagnostic::new(code, message)
                .at(other.location(), "")
                .with_related(root.location(), label)
                .with_help("give this type another name, or make it the root");
            diagnostics.push(diagnostic);
        }
    }
}
