//! What holds for names, and for fields, arguments and input fields wherever they are:
//! <https://spec.graphql.org/September2025/#sec-Objects.Type-Validation>

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, ElementKind, Origin, Type, TypeKind};

use crate::codes;
use crate::context::Context;
use crate::uses::{Scope, check_default};

#[inline]
pub(super) fn check<'a>(context: &mut Context<'a>, element: Element<'a>) {
    if element.name().starts_with("__") {
        let diagnostic = Diagnostic::new(
            &codes::RESERVED_NAME,
            format!("the name `{}` is reserved", element.name()),
        );
        context.report(
            diagnostic
                .at(element.location(), "")
                .with_help("only introspection's names start with `__`"),
        );
    }
    let Some(ty) = element.named_type() else {
        if let Some(written) = element.type_syntax() {
            context.unknown_type(written.name().text(), written.name().location());
        }
        return;
    };
    let fits = match element.kind() {
        ElementKind::Field => ty.is_output(),
        ElementKind::TaggedMember => return,
        _ => ty.is_input(),
    };
    if !fits {
        return wrong_direction(context, element, ty);
    }
    if let (Some(default), Some(input)) = (element.default_value(), element.as_input_value()) {
        check_default(context, default, input.ty());
    }
    if element.is_required() && element.is_deprecated() {
        deprecated_though_required(context, element);
    }
}

#[cold]
fn wrong_direction<'a>(context: &mut Context<'a>, element: Element<'a>, ty: Type<'a>) {
    let (code, direction, obstacle) = match element.kind() {
        ElementKind::Field => (
            &codes::OUTPUT_TYPE_EXPECTED,
            "output",
            ty.member_against_output(),
        ),
        _ => (
            &codes::INPUT_TYPE_EXPECTED,
            "input",
            ty.member_against_input(),
        ),
    };
    // A tagged type that suits neither use has its own error.
    if !ty.is_input() && !ty.is_output() {
        return;
    }
    let Some(written) = element.type_syntax() else {
        return;
    };
    let message = format!(
        "the {} `{element}` needs an {direction} type",
        element.kind().noun()
    );
    let diagnostic = Diagnostic::new(code, message).at(
        written.name().location(),
        format!("this is {}", ty.kind().describe()),
    );
    context.report(match obstacle {
        Some(member) => diagnostic.with_related(
            member.location(),
            format!("`{}` is not an {direction} type", member.ty()),
        ),
        None if ty.origin() == Origin::BuiltIn => diagnostic,
        None => diagnostic
            .with_related(ty.location(), "defined here")
            .with_help(match ty.kind() {
                TypeKind::InputObject => "define the result with `type`, not `input`",
                _ => "use a scalar, an enum, or a type defined with `input`",
            }),
    });
}

#[cold]
fn deprecated_though_required<'a>(context: &mut Context<'a>, element: Element<'a>) {
    let location = match element.applied_directive("deprecated") {
        Some(applied) => applied.location(),
        None => element.location(),
    };
    let message = format!(
        "the required {} `{element}` is deprecated",
        element.kind().noun()
    );
    let diagnostic = Diagnostic::new(&codes::REQUIRED_DEPRECATED, message)
        .at(location, "clients cannot stop sending it");
    context.report(diagnostic.with_help("first make it nullable, or give it a default"));
}
