//! The input coercion rules for literals, such as
//! <https://spec.graphql.org/September2025/#sec-Int.Input-Coercion>.
//!
//! Recursion follows the value, whose depth the parser limits.

use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::{Element, InputValue, Origin, Type, TypeKind, TypeRef};
use tagcut_syntax::ast::{Arguments, Value, ValueKind};

use super::names::{check_unique, nearest_member, report_missing, report_unknown};
use super::scope::Scope;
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
            for element in items {
                check_value(scope, element, item, None, code);
            }
            return;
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
            let near = nearest_member(scope, *ty, name);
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

    if count != 1 {
        let noun = if ty.is_one_of() { "field" } else { "member" };
        let diagnostic = Diagnostic::new(
            code,
            format!("a value of `{ty}` must name exactly one {noun}"),
        );
        scope.report(diagnostic.at(value.location(), format!("this names {count}")));
    } else if ty.is_one_of()
        && let Some(null) = fields.clone().find(|field| field.value().is_null())
    {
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
    let found = describe(value, ty.named());
    let diagnostic =
        Diagnostic::new(code, format!("expected `{ty}`, found {found}")).at(value.location(), "");
    match help_for_mismatch(scope, value, ty.named()) {
        Some(help) => diagnostic.with_help(help),
        None => diagnostic,
    }
}

/// What a value is, in words that say why it does not fit `expected`.
fn describe(value: Value<'_>, expected: Type<'_>) -> &'static str {
    match value.kind() {
        ValueKind::Null => "null",
        ValueKind::Int(_) if expected.name() == "Int" => "a larger integer",
        ValueKind::Int(_) | ValueKind::Float(_) if expected.name() == "Float" => {
            "a number too large to be finite"
        }
        ValueKind::Int(_) => "an integer",
        ValueKind::Float(_) => "a float",
        ValueKind::String(_) => "a string",
        ValueKind::Enum(_) => "an enum value",
        ValueKind::Boolean(_) => "a Boolean",
        ValueKind::List(_) => "a list",
        ValueKind::Object(_) | ValueKind::Variable(_) => "an object",
    }
}

fn help_for_mismatch<'a>(
    scope: &impl Scope<'a>,
    value: Value<'a>,
    expected: Type<'a>,
) -> Option<String> {
    match value.kind() {
        ValueKind::Null => Some("give a value, or make the type nullable".to_owned()),
        ValueKind::Int(_) if expected.name() == "Int" => {
            Some("`Int` holds 32 bits: -2147483648 to 2147483647".to_owned())
        }
        ValueKind::String(string) if expected.kind() == TypeKind::Enum => {
            let member = expected
                .member(&string.value())
                .filter(|&member| scope.shows(member))?;
            Some(format!(
                "write the enum value without quotes: `{}`",
                member.name()
            ))
        }
        ValueKind::Enum(name) if matches!(expected.name(), "String" | "ID") => {
            Some(format!("write it in quotes: `\"{name}\"`"))
        }
        _ => None,
    }
}

/// The code for each way in which a list of named values can be wrong.
#[derive(Clone, Copy)]
pub(super) struct Codes {
    pub unknown: &'static Code,
    pub repeated: &'static Code,
    pub missing: &'static Code,
    pub value: &'static Code,
}

impl Codes {
    pub(super) fn all(code: &'static Code) -> Self {
        Self {
            unknown: code,
            repeated: code,
            missing: code,
            value: code,
        }
    }
}

/// Returns whether every name is known and given once.
#[inline]
pub(super) fn check_named_values<'a>(
    scope: &mut impl Scope<'a>,
    owner: Element<'a>,
    location: impl FnOnce() -> Location,
    given: Arguments<'a>,
    codes: Codes,
) -> bool {
    let mut are_names_sound = check_unique(scope, given.clone(), codes.repeated);
    let mut required_given = 0;
    let mut may_be_misspelt = false;
    for argument in given.clone() {
        match owner
            .member(argument.name().text())
            .and_then(Element::as_input_value)
        {
            Some(member) if scope.shows(*member) => {
                scope.note_use(*member, argument.name().span());
                required_given += usize::from(member.is_required());
                check_value(
                    scope,
                    argument.value(),
                    member.ty(),
                    Some(member),
                    codes.value,
                );
                continue;
            }
            Some(hidden) if scope.reveals_hidden() => {
                scope.report_hidden(*hidden, argument.name().span());
            }
            _ => may_be_misspelt |= report_unknown(scope, owner, argument, codes.unknown),
        }
        are_names_sound = false;
        check_untyped(scope, argument.value(), codes.value);
    }
    // With sound names, counting the required ones is enough to know that none is missing.
    let may_lack_one = !are_names_sound || owner.required_members().nth(required_given).is_some();
    if may_lack_one && !may_be_misspelt {
        report_missing(scope, owner, location(), given, codes.missing);
    }
    are_names_sound
}
