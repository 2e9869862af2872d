//! The definition of a composed directive stays whole in the supergraph, so it can have nothing to
//! do with what is `@inaccessible`.

use tagcut_contract::codes::{
    DEFAULT_VALUE_USES_INACCESSIBLE, DISALLOWED_INACCESSIBLE, REFERENCED_INACCESSIBLE,
};
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_syntax::ast::ValueKind;

use crate::directives::Kind;
use crate::model::{Annotations, Member, Merged};

pub(crate) fn faults(merged: &Merged<'_>) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for directive in &merged.directives {
        let mut composed = merged.names.composed.iter();
        if composed.any(|composed| composed.name == directive.name) {
            let arguments = directive.arguments.iter();
            faults.extend(arguments.filter_map(|argument| fault_of(merged, argument)));
        }
    }
    faults
}

fn fault_of(merged: &Merged<'_>, argument: &Member<'_>) -> Option<Diagnostic> {
    let element = argument.origin.element;
    let fault = |code: &'static Code, message: String, place: Location, mark: Location| {
        let help = "stop composing the directive, or keep what is hidden out of its definition";
        let diagnostic = Diagnostic::new(code, message).at(place, "");
        Some(
            diagnostic
                .with_related(mark, "this hides it")
                .with_help(help),
        )
    };
    if let Some(mark) = mark_of(&argument.annotations) {
        let message = format!("`{element}` cannot be hidden, since its directive is composed");
        return fault(&DISALLOWED_INACCESSIBLE, message, element.location(), mark);
    }
    let ty = &merged.types[argument.ty?.ty];
    if let Some(mark) = mark_of(&ty.annotations) {
        let message = format!(
            "`{element}` is composed, but its type `{}` is hidden",
            ty.name
        );
        let place = argument.origin.type_location();
        return fault(&REFERENCED_INACCESSIBLE, message, place, mark);
    }
    let hidden = hidden_in_default(merged, argument)?;
    let message = format!(
        "`{element}` is composed, but its default names the hidden `{}`",
        hidden.origin.element
    );
    let place = argument.default?.default_value()?.location();
    let mark = mark_of(&hidden.annotations)?;
    fault(&DEFAULT_VALUE_USES_INACCESSIBLE, message, place, mark)
}

fn mark_of(annotations: &Annotations<'_>) -> Option<Location> {
    let mut directives = annotations.directives.iter();
    let mark = directives.find(|carried| carried.kind == Kind::Inaccessible)?;
    Some(mark.applied.location())
}

/// An inaccessible enum value or input field that the default of an argument names.
fn hidden_in_default<'m, 'a>(
    merged: &'m Merged<'a>,
    argument: &Member<'_>,
) -> Option<&'m Member<'a>> {
    let mut pending = vec![(argument.default?.default_value()?, argument.ty?.ty)];
    while let Some((value, ty)) = pending.pop() {
        let member_named = |name: &str| merged.types[ty].members.iter().find(|it| it.name == name);
        let mut named = Vec::new();
        match value.kind() {
            ValueKind::List(items) => pending.extend(items.map(|item| (item, ty))),
            ValueKind::Enum(name) => named.extend(member_named(name)),
            ValueKind::String(string) => named.extend(member_named(&string.value())),
            ValueKind::Object(fields) => {
                for field in fields {
                    let Some(member) = member_named(field.name().text()) else {
                        continue;
                    };
                    named.push(member);
                    pending.extend(member.ty.map(|inner| (field.value(), inner.ty)));
                }
            }
            _ => {}
        }
        named.retain(|member| member.annotations.has(Kind::Inaccessible));
        if let Some(hidden) = named.first() {
            return Some(hidden);
        }
    }
    None
}
