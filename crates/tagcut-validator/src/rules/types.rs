//! What holds for every kind of type: <https://spec.graphql.org/September2025/#sec-Types>

use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_schema::{Origin, Type, TypeKind};

use crate::codes;
use crate::context::Context;
use crate::uses::Scope;

pub(super) fn check<'a>(context: &mut Context<'a>, ty: Type<'a>) {
    // A scalar has no members, and even a built-in one may be extended.
    if ty.kind() == TypeKind::Scalar {
        return;
    }
    if ty.origin() == Origin::BuiltIn {
        for extension in ty.extensions() {
            let message = format!("the introspection type `{ty}` cannot be extended");
            context.report(
                Diagnostic::new(&codes::RESERVED_NAME, message).at(extension.name().location(), ""),
            );
        }
        return;
    }
    let (count, noun) = match ty.kind() {
        TypeKind::Union => (ty.mentions().len(), "members"),
        TypeKind::Tagged => (ty.members().len(), "members"),
        TypeKind::Enum => (ty.members().len(), "values"),
        _ => (ty.members().len(), "fields"),
    };
    if count == 0 && ty.is_complete() {
        let diagnostic = Diagnostic::new(&codes::EMPTY_TYPE, format!("`{ty}` has no {noun}"));
        let diagnostic = diagnostic
            .at(ty.location(), "")
            .with_help(format!("{} needs at least one", ty.kind().describe()));
        let is_a_placeholder =
            matches!(ty.name(), "Mutation" | "Subscription") && !context.schema.merges_modules();
        context.report(if is_a_placeholder {
            diagnostic.with_advice(
                Help::from("if it is a placeholder for modules, ").turn_on(Setting::Merge),
            )
        } else {
            diagnostic
        });
    }
}
