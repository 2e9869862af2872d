//! <https://spec.graphql.org/September2025/#sec-Scalars>

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Origin, Type};

use crate::codes;
use crate::context::Context;
use crate::uses::Scope;

pub(super) fn check<'a>(context: &mut Context<'a>, scalar: Type<'a>) {
    if scalar.origin() == Origin::BuiltIn
        && let Some(applied) = scalar.applied_directive("specifiedBy")
    {
        let message = format!("the built-in scalar `{scalar}` cannot have `@specifiedBy`");
        let diagnostic =
            Diagnostic::new(&codes::SPECIFIED_BY_ON_BUILT_IN, message).at(applied.location(), "");
        context.report(diagnostic.with_help("remove it, or define a custom scalar"));
    }
}
