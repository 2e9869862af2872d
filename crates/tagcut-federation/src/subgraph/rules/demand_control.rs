//! `@cost` and `@listSize`.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, Field};
use tagcut_syntax::ast::{StringValue, Value, ValueKind};

use crate::subgraph::codes;
use crate::subgraph::model::{Subgraph, Use, is_composite, is_on_interface};

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (field, it) in subgraph.uses.on_fields("@cost") {
        if is_on_interface(field) {
            let message = format!("the interface field `{field}` cannot have a cost");
            let diagnostic = Diagnostic::new(&codes::COST_APPLIED_TO_INTERFACE_FIELD, message);
            let help = "move it to the object types that implement the field";
            diagnostics.push(diagnostic.at(it.applied.location(), "").with_help(help));
        }
    }
    for (field, it) in subgraph.uses.on_fields("@listSize") {
        let has_sized_fields = strings(it, "sizedFields").next().is_some();
        if !field.ty().is_list() && !has_sized_fields {
            let diagnostic = not_a_list(field)
                .at(it.applied.location(), "")
                .with_help("if the list is a field of the result, name it in `sizedFields`");
            diagnostics.push(diagnostic);
        }
        if let Some(size) = it.applied.argument("assumedSize")
            && is_negative(size)
        {
            let message = format!("the assumed size of `{field}` is negative");
            let diagnostic = Diagnostic::new(&codes::LIST_SIZE_INVALID_ASSUMED_SIZE, message)
                .at(size.location(), "");
            diagnostics.push(diagnostic.with_help("give the most items that the list can have"));
        }
        for name in strings(it, "slicingArguments") {
            diagnostics.extend(check_slicing(subgraph, field, name));
        }
        for name in strings(it, "sizedFields") {
            diagnostics.extend(check_sized(subgraph, field, name));
        }
    }
}

fn is_negative(size: Value<'_>) -> bool {
    matches!(size.kind(), ValueKind::Int(digits) if digits.starts_with('-') && digits != "-0")
}

/// The items of a list argument, for which one string may stand.
fn strings<'a>(it: Use<'a>, argument: &str) -> impl Iterator<Item = StringValue<'a>> {
    it.applied
        .argument(argument)
        .into_iter()
        .flat_map(Value::descendants)
        .filter_map(Value::as_string)
}

fn check_slicing(
    subgraph: &Subgraph<'_>,
    field: Field<'_>,
    written: StringValue<'_>,
) -> Option<Diagnostic> {
    let name = written.value();
    let fault = |message| {
        Diagnostic::new(&codes::LIST_SIZE_INVALID_SLICING_ARGUMENT, message)
            .at(written.location(), "")
    };
    let Some(argument) = field.member(&name).and_then(Element::as_input_value) else {
        let near = subgraph
            .suggester
            .nearest(&name, field.members().map(Element::name));
        // A syntax error may have taken the argument.
        if !field.is_complete() {
            return None;
        }
        return Some(fault(format!("`{field}` has no argument `{name}`")).with_suggestion(near));
    };
    let ty = argument.ty();
    let is_int = !ty.is_list() && ty.named().name() == "Int";
    if is_int || !ty.named().is_defined() {
        return None;
    }
    let message = format!("the slicing argument `{argument}` must be an `Int`");
    Some(fault(message).with_related(argument.syntax().ty().location(), "its type"))
}

fn check_sized(
    subgraph: &Subgraph<'_>,
    field: Field<'_>,
    written: StringValue<'_>,
) -> Option<Diagnostic> {
    let name = written.value();
    let ty = field.ty().named();
    if let Some(sized) = ty.member(&name).and_then(Element::as_field) {
        if sized.ty().is_list() {
            return None;
        }
        return Some(not_a_list(sized).at(written.location(), ""));
    }
    // Such a type has its own error.
    if !ty.is_defined() || !ty.is_complete() {
        return None;
    }
    let message = format!("`{field}` returns `{ty}`, which has no field `{name}`");
    let diagnostic =
        Diagnostic::new(&codes::LIST_SIZE_INVALID_SIZED_FIELD, message).at(written.location(), "");
    if !is_composite(ty) {
        return Some(diagnostic.with_help("remove `sizedFields`"));
    }
    let members = ty.members().map(Element::name);
    Some(diagnostic.with_suggestion(subgraph.suggester.nearest(&name, members)))
}

fn not_a_list(field: Field<'_>) -> Diagnostic {
    Diagnostic::new(
        &codes::LIST_SIZE_APPLIED_TO_NON_LIST,
        format!("`{field}` is given a size, but is not a list"),
    )
    .with_related(field.syntax().ty().location(), "its type")
}
