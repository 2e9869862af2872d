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
        let root = subgraph
            .schema
            .root_mention(kind)
            .filter(|root| root.ty().is_defined());
        let Some((root, other)) = root.zip(subgraph.schema.type_named(kind.default_root_name()))
        else {
            continue;
        };
        if root.ty() != other {
            let diagnostic = Diagnostic::new(
                code,
                format!("`{other}` is not the {kind} root, but has its name"),
            )
            .at(other.location(), "")
            .with_related(
                root.location(),
                format!("composition renames this root to `{other}`"),
            );
            diagnostics
                .push(diagnostic.with_help("give this type another name, or make it the root"));
        }
    }
}
