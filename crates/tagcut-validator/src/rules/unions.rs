//! <https://spec.graphql.org/September2025/#sec-Unions>

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Type, TypeKind};

use crate::codes;
use crate::context::Context;
use crate::uses::Scope;

pub(super) fn check<'a>(context: &mut Context<'a>, union: Type<'a>) {
    for mention in union.mentions() {
        let member = mention.ty();
        if !member.is_defined() {
            context.unknown_type(mention.name(), mention.location());
        } else if member.kind() != TypeKind::Object {
            let message = format!(
                "the union `{union}` lists `{member}`, which is {}",
                member.kind().describe()
            );
            let diagnostic =
                Diagnostic::new(&codes::INVALID_UNION_MEMBER, message).at(mention.location(), "");
            context.report(diagnostic.with_help("a union can list only object types"));
        }
    }
}
