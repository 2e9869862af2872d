//! `@cost` and `@listSize`.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, Field};
use tagcut_syntax::ast::{StringValue, Value, ValueKind};

use crate::subgraph::codes;
use crate::subgraph::model::{Subgraph, Use, is_composite, is_on_interface};

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (field, it) in subgraph
        .uses
        .on_fields("@cost")
        .filter(|&(field, _)| is_on_interface(field))
    {
        let message = format!("the interface field `{field}` cannot have a cost");
        let diagnostic = Diagnostic::new(&codes::COST_APPLIED_TO_INTERFACE_FIELD, message);
        let help = "move it to the object types that implement the field";
        diagnostics.push(diagnostic.at(it.applied.location(), "").with_help(help));
    }
    for (field, it) in subgraph.uses.on_fields("@listSize") {
        if !field.ty().is_list() && strings(it, "sizedFields").next().is_none() {
            let diagnostic = not_a_list(field).at(it.applied.location(), "");
            diagnostics.push(
                diagnostic
                    .with_help("if the list is a field of the result, name it in `sizedFields`"),
            );
        }
        let is_negative = |size: &Value<'_>| matches!(size.kind(), ValueKind::Int(it) if it.starts_with('-') && it != "-0");
        if let Some(size) = it.applied.argument("assumedSize").filter(is_negative) {
            let message = format!("the assumed size of `{field}` is negative");
            let diagnostic = Diagnostic::new(&codes::LIST_SIZE_INVALID_ASSUMED_SIZE, message)
                .at(size.location(), "");
            diagnostics.push(diagnostic.with_help("give the most items that the list can have"));
        }
        diagnostics.extend(
            strings(it, "slicingArguments").filter_map(|name| check_slicing(subgraph, field, name)),
        );
        diagnostics.extend(
            strings(it, "sizedFields").filter_map(|name| check_sized(subgraph, field, name)),
        );
    }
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
        return field
            .is_complete()
            .then(|| fault(format!("`{field}` has no argument `{name}`")).with_suggestion(near));
    };
    let ty = argument.ty();
    (ty.named().is_defined() && (ty.is_list() || ty.named().name() != "Int")).then(|| {
        fault(format!(
            "the slicing argument `{argument}` must be an `Int`"
        ))
        .with_related(argument.syntax().ty().location(), "its type")
    })
}

fn check_sized(
    subgraph: &Subgraph<'_>,
    field: Field<'_>,
    written: StringValue<'_>,
) -> Option<Diagnostic> {
    let (name, ty) = (written.value(), field.ty().named());
    match ty.member(&name).and_then(Element::as_field) {
        Some(sized) => {
            (!sized.ty().is_list()).then(|| not_a_list(sized).at(written.location(), ""))
        }
        None if !ty.is_defined() || !ty.is_complete() => None,
        None => {
            let message = format!("`{field}` returns `{ty}`, which has no field `{name}`");
            let diagnostic = Diagnostic::new(&codes::LIST_SIZE_INVALID_SIZED_FIELD, message)
                .at(written.location(), "");
            Some(if is_composite(ty) {
                diagnostic.with_suggestion(
                    subgraph
                        .suggester
                        .nearest(&name, ty.members().map(Element::name)),
                )
            } else {
                diagnostic.with_help("remove `sizedFields`")
            })
        }
    }
}

fn not_a_list(field: Field<'_>) -> Diagnostic {
    Diagnostic::new(
        &codes::LIST_SIZE_APPLIED_TO_NON_LIST,
        format!("`{field}` is given a size, but is not a list"),
    )
    .with_related(field.syntax().ty().location(), "its type")
}
