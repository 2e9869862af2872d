//! <https://spec.graphql.org/September2025/#sec-Root-Operation-Types>

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{OperationKind, Origin, Schema, TypeKind};

use crate::codes;
use crate::context::Context;
use crate::uses::Scope;

pub(super) fn check(context: &mut Context<'_>) {
    let schema = context.schema;
    if schema.root_mention(OperationKind::Query).is_none()
        && context.conventions.requires_query_root()
    {
        check_missing_query(context);
    }
    for (position, &kind) in OperationKind::ALL.iter().enumerate() {
        let Some(mention) = schema.root_mention(kind) else {
            continue;
        };
        let ty = mention.ty();
        let earlier = OperationKind::ALL[..position]
            .iter()
            .find(|&&other| schema.root(other) == Some(ty));
        if !ty.is_defined() {
            context.unknown_type(mention.name(), mention.location());
        } else if ty.kind() != TypeKind::Object {
            let message = format!(
                "the {kind} root `{ty}` is {}, not an object type",
                ty.kind().describe()
            );
            let help = "make it an object type, or name the roots in a `schema` definition";
            context.report(
                Diagnostic::new(&codes::INVALID_ROOT_TYPE, message)
                    .at(mention.location(), "")
                    .with_help(help),
            );
        } else if let Some(other) = earlier {
            let message = format!("`{ty}` is both the {other} root and the {kind} root");
            let diagnostic =
                Diagnostic::new(&codes::SHARED_ROOT_TYPE, message).at(mention.location(), "");
            context.report(diagnostic.with_help("give each kind of operation its own type"));
        }
    }
}

fn check_missing_query(context: &mut Context<'_>) {
    let schema = context.schema;
    if query_may_be_lost(schema) {
        return;
    }
    let diagnostic = Diagnostic::new(&codes::MISSING_QUERY_ROOT, "the schema has no query root");
    let near = context
        .suggester()
        .nearest("Query", schema.types().map(|ty| ty.name()));
    let definition = schema
        .schema_definitions()
        .find(|definition| !definition.is_extension());
    let diagnostic = if let Some(definition) = definition {
        diagnostic
            .at(definition.keyword().location(), "")
            .with_help("add `query: Query` to it")
    } else if let Some(name) = near
        && let Some(near) = schema.type_named(name)
    {
        diagnostic
            .at(near.location(), "")
            .with_suggestion(Some("Query"))
    } else {
        diagnostic.with_help("define `type Query`, or name another type in `schema { query: … }`")
    };
    context.report(diagnostic);
}

/// Whether a syntax error explains it: a definition was skipped, or nothing could be read.
fn query_may_be_lost(schema: &Schema) -> bool {
    if schema.may_have_lost("Query") || schema.may_have_lost("query") {
        return true;
    }
    for (document, origin) in schema.documents() {
        let is_unread = document.definitions().len() == 0
            && document.diagnostics().iter().any(Diagnostic::is_error);
        if origin == Origin::Schema && is_unread {
            return true;
        }
    }
    schema
        .schema_definitions()
        .any(|definition| !definition.is_complete())
}
