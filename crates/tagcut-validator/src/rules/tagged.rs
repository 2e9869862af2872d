//! Tagged types, from <https://github.com/graphql/graphql-spec/pull/733>.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::Type;

use crate::codes;
use crate::context::Context;
use crate::uses::Scope;

pub(super) fn check<'a>(context: &mut Context<'a>, ty: Type<'a>) {
    for member in ty.members() {
        let Some(default) = member.default_value() else {
            continue;
        };
        let message = format!("`{member}` has a default, but `{ty}` is a tagged type");
        let diagnostic =
            Diagnostic::new(&codes::TAGGED_MEMBER_DEFAULT, message).at(default.location(), "");
        context
            .report(diagnostic.with_help("remove the default; a value names exactly one member"));
    }
    let (Some(against_input), Some(against_output)) =
        (ty.member_against_input(), ty.member_against_output())
    else {
        return;
    };
    // If a member's own type suits neither use, the error is there.
    let member_type = against_input.ty().named();
    if against_input == against_output && !member_type.is_input() && !member_type.is_output() {
        return;
    }
    let diagnostic = Diagnostic::new(
        &codes::TAGGED_TYPE_UNUSABLE,
        format!("`{ty}` is neither an input nor an output type"),
    )
    .at(ty.location(), "")
    .with_related(
        against_input.location(),
        format!("`{}` is not an input type", against_input.ty()),
    )
    .with_related(
        against_output.location(),
        format!("`{}` is not an output type", against_output.ty()),
    );
    context.report(diagnostic.with_help("split it into one type for input and one for output"));
}
