//! The input coercion rules for literals, such as <https://spec.graphql.org/September2025/#sec-Int.Input-Coercion>.
//!
//! Recursion follows the value, whose depth the parser limits.

use tagcut_diagnostics::{Code, Diagnostic};
use tagcut_schema::{InputValue, Origin, Type, TypeKind, TypeRef};
use tagcut_syntax::ast::{Arguments, Value, ValueKind};

use super::Scope;
use super::arguments::{Codes, check_named_values, check_unique};
use crate::codes;
use crate::finite::takes_one_member;

/// Checks the default of an argument, input field or variable against its type.
pub fn check_default<'a>(scope: &mut impl Scope<'a>, value: Value<'a>, ty: TypeRef<'a>) {
    check_value(scope, value, ty, None, &codes::INVALID_DEFAULT_VALUE);
}

/// Checks a value that is given for something that the schema does not define.
#[doc(hidden)]
pub fn check_literal<'a>(scope: &mut impl Scope<'a>, value: Value<'a>, ty: TypeRef<'a>) {
    check_value(scope, value, ty, None, &codes::INVALID_VALUE);
}

pub(super) fn check_value<'a>(
    scope: &mut impl Scope<'a>,
    value: Value<'a>,
    ty: TypeRef<'a>,
    position: Option<InputValue<'a>>,
    code: &'static Code,
) {
    let named = ty.named();
    let fits = match (value.kind(), ty.item()) {
        (ValueKind::Variable(_), _) => return scope.variable(value, Some(ty), position),
        _ if !named.is_defined() || !named.is_input() => true,
        (ValueKind::Null, _) => !ty.is_non_null(),
        (ValueKind::List(items), Some(item)) => {
            return items.for_each(|it| check_value(scope, it, item, None, code));
        }
        // Anything else stands for a list of one, at any depth.
        (kind, _) => match (named.kind(), kind) {
            (TypeKind::Scalar, _) if named.origin() != Origin::BuiltIn => {
                return check_untyped(scope, value, code);
            }
            (TypeKind::Scalar, kind) => fits_built_in(&kind, named.name()),
            (TypeKind::Enum, ValueKind::Enum(name)) => {
                return check_enum_value(scope, value, name, named, code);
            }
            (TypeKind::InputObject | TypeKind::Tagged, ValueKind::Object(fields)) => {
                return check_object(scope, value, fields, named, code);
            }
            _ => false,
        },
    };
    if !fits {
        let diagnostic = mismatch(scope, value, ty, code);
        scope.report(diagnostic);
        check_untyped(scope, value, code);
    }
}

/// What holds for a value of any type: its objects have unique names, and its variables are used.
#[inline]
pub(super) fn check_untyped<'a>(scope: &mut impl Scope<'a>, value: Value<'a>, code: &'static Code) {
    for inner in value.descendants() {
        match inner.kind() {
            ValueKind::Variable(_) => scope.variable(inner, None, None),
            ValueKind::Object(fields) => _ = check_unique(scope, fields, code),
            _ => {}
        }
    }
}

#[inline]
fn fits_built_in(value: &ValueKind<'_>, scalar: &str) -> bool {
    match (value, scalar) {
        (ValueKind::String(_), "String" | "ID")
        | (ValueKind::Boolean(_), "Boolean")
        | (ValueKind::Int(_), "ID") => true,
        (ValueKind::Int(digits), "Int") => digits.parse::<i32>().is_ok(),
        (ValueKind::Int(digits) | ValueKind::Float(digits), "Float") => {
            digits.parse().is_ok_and(f64::is_finite)
        }
        _ => false,
    }
}

fn check_enum_value<'a>(
    scope: &mut impl Scope<'a>,
    value: Value<'a>,
    name: &str,
    ty: Type<'a>,
    code: &'static Code,
) {
    match ty.member(name) {
        Some(member) if scope.shows(member) => scope.note_use(member, value.span()),
        Some(hidden) if scope.reveals_hidden() => scope.report_hidden(hidden, value.span()),
        _ if ty.is_complete() => {
            let names = ty.members().map(|member| {
                if scope.shows(member) {
                    member.name()
                } else {
                    ""
                }
            });
            let near = scope.suggester().nearest(name, names);
            let diagnostic =
                Diagnostic::new(code, format!("the enum `{ty}` has no value `{name}`"));
            scope.report(diagnostic.at(value.location(), "").with_suggestion(near));
        }
        _ => {}
    }
}

fn check_object<'a>(
    scope: &mut impl Scope<'a>,
    value: Value<'a>,
    fields: Arguments<'a>,
    ty: Type<'a>,
    code: &'static Code,
) {
    let are_names_sound = check_named_values(
        scope,
        *ty,
        || value.location(),
        fields.clone(),
        Codes::all(code),
    );
    if !are_names_sound || !takes_one_member(ty) {
        return;
    }
    let count = fields.clone().count();
    let null = fields
        .clone()
        .find(|field| field.value().is_null())
        .filter(|_| ty.is_one_of());
    if count != 1 {
        let noun = if ty.is_one_of() { "field" } else { "member" };
        let diagnostic = Diagnostic::new(
            code,
            format!("a value of `{ty}` must name exactly one {noun}"),
        );
        scope.report(diagnostic.at(value.location(), format!("this names {count}")));
    } else if let Some(null) = null {
        let diagnostic = Diagnostic::new(
            code,
            format!("the one field of the `@oneOf` input `{ty}` cannot be null"),
        );
        scope.report(diagnostic.at(null.location(), ""));
    }
}

#[cold]
fn mismatch<'a>(
    scope: &impl Scope<'a>,
    value: Value<'a>,
    ty: TypeRef<'a>,
    code: &'static Code,
) -> Diagnostic {
    let named = ty.named();
    let (found, help) = match value.kind() {
        ValueKind::Null => (
            "null",
            Some("give a value, or make the type nullable".to_owned()),
        ),
        ValueKind::Int(_) if named.name() == "Int" => (
            "a larger integer",
            Some("`Int` holds 32 bits: -2147483648 to 2147483647".to_owned()),
        ),
        ValueKind::Int(_) | ValueKind::Float(_) if named.name() == "Float" => {
            ("a number too large to be finite", None)
        }
        ValueKind::Int(_) => ("an integer", None),
        ValueKind::Float(_) => ("a float", None),
        ValueKind::String(string) => {
            let member = named
                .member(&string.value())
                .filter(|&it| named.kind() == TypeKind::Enum && scope.shows(it));
            (
                "a string",
                member.map(|member| {
                    format!("write the enum value without quotes: `{}`", member.name())
                }),
            )
        }
        ValueKind::Enum(name) => {
            let takes_string = matches!(named.name(), "String" | "ID");
            (
                "an enum value",
                takes_string.then(|| format!("write it in quotes: `\"{name}\"`")),
            )
        }
        ValueKind::Boolean(_) => ("a Boolean", None),
        ValueKind::List(_) => ("a list", None),
        ValueKind::Object(_) | ValueKind::Variable(_) => ("an object", None),
    };
    let diagnostic =
        Diagnostic::new(code, format!("expected `{ty}`, found {found}")).at(value.location(), "");
    help.into_iter().fold(diagnostic, Diagnostic::with_help)
}
