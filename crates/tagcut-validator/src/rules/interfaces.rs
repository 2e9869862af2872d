//! <https://spec.graphql.org/September2025/#IsValidImplementation()>

use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Element, Field, Type, TypeKind, TypeMention};

use crate::codes;
use crate::context::Context;
use crate::prose::list_a_few;
use crate::uses::Scope;

pub(super) fn check<'a>(context: &mut Context<'a>, ty: Type<'a>) {
    for mention in ty.mentions() {
        let interface = mention.ty();
        if !interface.is_defined() {
            context.unknown_type(mention.name(), mention.location());
        } else if interface.kind() != TypeKind::Interface {
            let message = format!(
                "`{ty}` implements `{interface}`, which is {}",
                interface.kind().describe()
            );
            let diagnostic =
                Diagnostic::new(&codes::NOT_AN_INTERFACE, message).at(mention.location(), "");
            context.report(diagnostic.with_help("only an interface can be implemented"));
        } else if interface == ty || interface.is_subtype_of(ty) {
            check_cycle(context, ty, mention);
        } else {
            check_transitive_interfaces(context, ty, mention);
            check_fields(context, ty, mention);
        }
    }
}

/// A longer cycle either has two interfaces that implement each other, or lacks a transitive
/// interface.
fn check_cycle<'a>(context: &mut Context<'a>, ty: Type<'a>, mention: TypeMention<'a>) {
    let other = mention.ty();
    let message = match ty.id().cmp(&other.id()) {
        std::cmp::Ordering::Equal => format!("`{ty}` implements itself"),
        std::cmp::Ordering::Less => format!("`{ty}` and `{other}` implement each other"),
        std::cmp::Ordering::Greater => return,
    };
    context.report(Diagnostic::new(&codes::INTERFACE_CYCLE, message).at(mention.location(), ""));
}

fn check_transitive_interfaces<'a>(
    context: &mut Context<'a>,
    ty: Type<'a>,
    mention: TypeMention<'a>,
) {
    let interface = mention.ty();
    // Anything but an interface in that list is an error already, and ends the search so that it
    // stays short.
    let inherited = interface
        .interfaces()
        .take_while(|other| other.kind() == TypeKind::Interface);
    let mut missing = inherited
        .filter(|&other| !ty.is_subtype_of(other))
        .map(Element::from)
        .peekable();
    if missing.peek().is_none() || !has_sound_interfaces(ty) {
        return;
    }
    let names = list_a_few(missing);
    let message = format!("`{ty}` implements `{interface}`, so it must also implement {names}");
    let diagnostic =
        Diagnostic::new(&codes::MISSING_TRANSITIVE_INTERFACE, message).at(mention.location(), "");
    context.report(diagnostic.with_help(format!("add {names} to its `implements` list")));
}

/// Whether no error can have taken an interface from the type's list.
fn has_sound_interfaces(ty: Type<'_>) -> bool {
    const CHECKED: usize = 64;
    ty.is_complete() && ty.interfaces().take(CHECKED).all(Type::is_defined)
}

fn check_fields<'a>(context: &mut Context<'a>, ty: Type<'a>, mention: TypeMention<'a>) {
    let interface = mention.ty();
    let mut missing = Vec::new();
    for wanted in interface.fields() {
        match ty
            .member_by_id(wanted.name_id())
            .and_then(Element::as_field)
        {
            Some(field) => check_field(context, field, wanted),
            None if missing.len() < 5 => missing.push(*wanted),
            // Going on would take quadratic time on many types that each lack many fields.
            None => break,
        }
    }
    // A type with no fields has its own error.
    if !ty.is_complete() || ty.members().len() == 0 {
        return;
    }
    let Some(&first) = missing.first() else {
        return;
    };
    let near = context
        .suggester()
        .nearest(first.name(), ty.members().map(Element::name));
    let near = near.filter(|name| interface.member(name).is_none());
    let message = format!(
        "`{ty}` lacks {} of the interface `{interface}`",
        list_a_few(missing.into_iter())
    );
    let diagnostic = Diagnostic::new(&codes::MISSING_INTERFACE_FIELD, message)
        .at(mention.location(), "")
        .with_related(first.location(), "the interface has it here");
    context.report(diagnostic.with_help(match near {
        Some(near) => format!("is `{ty}.{near}` meant to be `{}`?", first.name()),
        None => "a type repeats every field of its interfaces".to_owned(),
    }));
}

fn check_field<'a>(context: &mut Context<'a>, field: Field<'a>, wanted: Field<'a>) {
    let ty = field.ty();
    let wanted_ty = wanted.ty();
    let fits =
        ty.wrapping().fits_in(wanted_ty.wrapping()) && ty.named().is_subtype_of(wanted_ty.named());
    if !fits && is_sound_output(ty.named()) && is_sound_output(wanted_ty.named()) {
        let message = format!("`{field}` returns `{ty}`, which does not fit `{wanted}`");
        let diagnostic = Diagnostic::new(&codes::INTERFACE_FIELD_TYPE_MISMATCH, message)
            .at(type_location(*field), "")
            .with_related(type_location(*wanted), "the interface returns this");
        context
            .report(diagnostic.with_help(format!("return `{wanted_ty}`, or a more specific type")));
    }
    if field.members().len() + wanted.members().len() > 0 {
        check_arguments(context, field, wanted);
    }
    if field.is_deprecated() && !wanted.is_deprecated() {
        let message = format!("`{field}` is deprecated, but `{wanted}` is not");
        let diagnostic = Diagnostic::new(&codes::DEPRECATED_IMPLEMENTATION, message)
            .at(field.location(), "deprecated")
            .with_related(wanted.location(), "not deprecated");
        context.report(diagnostic.with_help("deprecate both, or neither"));
    }
}

fn check_arguments<'a>(context: &mut Context<'a>, field: Field<'a>, wanted: Field<'a>) {
    for expected in wanted.arguments() {
        let Some(argument) = field
            .member_by_id(expected.name_id())
            .and_then(Element::as_input_value)
        else {
            if field.is_complete() {
                context.report(missing_argument(field, wanted, *expected));
            }
            // A misspelt argument would be reported again as an extra one.
            return;
        };
        let ty = argument.ty();
        let expected_ty = expected.ty();
        if ty != expected_ty && is_sound_input(ty.named()) && is_sound_input(expected_ty.named()) {
            let message =
                format!("`{argument}` takes `{ty}`, but `{expected}` takes `{expected_ty}`");
            let diagnostic = Diagnostic::new(&codes::INTERFACE_ARGUMENT_TYPE_MISMATCH, message)
                .at(type_location(*argument), "")
                .with_related(type_location(*expected), "the interface takes this");
            context.report(diagnostic.with_help("the two types must be the same"));
        }
    }
    let extra = field
        .required_members()
        .find(|argument| wanted.member_by_id(argument.name_id()).is_none());
    if let Some(extra) = extra
        && wanted.is_complete()
    {
        let message = format!("`{extra}` is required, but `{wanted}` has no such argument");
        let diagnostic = Diagnostic::new(&codes::EXTRA_REQUIRED_ARGUMENT, message)
            .at(extra.location(), "")
            .with_related(
                wanted.location(),
                "a client of the interface cannot give it",
            );
        context.report(
            diagnostic.with_help("make it nullable, give it a default, or add it to the interface"),
        );
    }
}

#[cold]
fn missing_argument(field: Field<'_>, wanted: Field<'_>, first: Element<'_>) -> Diagnostic {
    let missing = wanted
        .members()
        .filter(|argument| field.member_by_id(argument.name_id()).is_none());
    let names = list_a_few(missing);
    let message = format!("`{field}` lacks the argument {names} of `{wanted}`");
    Diagnostic::new(&codes::MISSING_INTERFACE_ARGUMENT, message)
        .at(field.location(), "")
        .with_related(first.location(), "the interface has it here")
}

/// Any other type has an error of its own, which a mismatch would only repeat.
fn is_sound_output(ty: Type<'_>) -> bool {
    ty.is_defined() && ty.is_output() && ty.is_complete()
}

fn is_sound_input(ty: Type<'_>) -> bool {
    ty.is_defined() && ty.is_input()
}

fn type_location(element: Element<'_>) -> Location {
    match element.type_syntax() {
        Some(ty) => ty.location(),
        None => element.location(),
    }
}
