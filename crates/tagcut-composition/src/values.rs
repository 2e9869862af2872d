//! Values in one standard form, so that equal ones have the same text.

use std::fmt::Write;

use tagcut_diagnostics::Location;
pub(crate) use tagcut_federation::internal::items;
use tagcut_schema::{AppliedDirective, Directive, Element, Origin, Type, TypeKind};
use tagcut_syntax::ast::{Arguments, Value, ValueKind};

/// Recursion follows the value, whose depth the parser limits.
pub(crate) fn write_value(out: &mut String, value: Value<'_>, ty: Option<Type<'_>>) {
    let built_in = match ty {
        Some(ty) if ty.origin() == Origin::BuiltIn => Some(ty.name()),
        _ => None,
    };
    // Writing to a `String` cannot fail.
    let _ = match (value.kind(), built_in) {
        (ValueKind::List(items), _) => {
            out.push('[');
            for (position, item) in items.enumerate() {
                out.push_str(if position == 0 { "" } else { ", " });
                write_value(out, item, ty);
            }
            out.write_char(']')
        }
        (ValueKind::Object(fields), _) => {
            out.push('{');
            write_named(out, fields, ty.map(Element::from));
            out.write_char('}')
        }
        (ValueKind::Float(text), Some("Float")) => match text.parse::<f64>() {
            // In this range, JavaScript writes a number without an exponent, as Rust does.
            Ok(number) if number == 0.0 || (1e-6..1e21).contains(&number.abs()) => {
                write!(out, "{number}")
            }
            _ => out.write_str(text),
        },
        (ValueKind::String(string), _) if is_misquoted(value, ty) => out.write_str(&string.value()),
        (ValueKind::Enum(name), _) if is_misquoted(value, ty) => write!(out, "\"{name}\""),
        (ValueKind::String(string), Some("ID")) if is_integer(&string.value()) => {
            out.write_str(&string.value())
        }
        _ => write!(out, "{value}"),
    };
}

/// Apollo takes an enum value in quotes, and a string without them, and writes them rightly.
fn is_misquoted(value: Value<'_>, ty: Option<Type<'_>>) -> bool {
    let Some(ty) = ty else {
        return false;
    };
    match value.kind() {
        ValueKind::String(string) => {
            ty.kind() == TypeKind::Enum && ty.member(&string.value()).is_some()
        }
        ValueKind::Enum(_) => {
            ty.origin() == Origin::BuiltIn && matches!(ty.name(), "String" | "ID")
        }
        _ => false,
    }
}

/// The places of the misquoted values in what is given for an argument or input field.
pub(crate) fn misquoted_in(value: Value<'_>, position: Element<'_>) -> Vec<Location> {
    let mut pending = vec![(value, position.named_type())];
    let mut found = Vec::new();
    while let Some((value, ty)) = pending.pop() {
        match value.kind() {
            ValueKind::List(items) => pending.extend(items.map(|item| (item, ty))),
            ValueKind::Object(fields) => {
                for field in fields {
                    let field_type = type_of_member(ty.map(Element::from), field.name().text());
                    pending.push((field.value(), field_type));
                }
            }
            _ if is_misquoted(value, ty) => found.push(value.location().original()),
            _ => {}
        }
    }
    found
}

fn type_of_member<'a>(owner: Option<Element<'a>>, name: &str) -> Option<Type<'a>> {
    owner?.member(name)?.named_type()
}

fn is_integer(text: &str) -> bool {
    text.parse::<i32>()
        .is_ok_and(|number| number.to_string() == text)
}

fn write_named(out: &mut String, named: Arguments<'_>, owner: Option<Element<'_>>) {
    let mut sorted: Vec<_> = named.collect();
    sorted.sort_by_key(|argument| argument.name().text());
    for (position, argument) in sorted.into_iter().enumerate() {
        let name = argument.name().text();
        out.push_str(if position == 0 { "" } else { ", " });
        out.push_str(name);
        out.push_str(": ");
        write_value(out, argument.value(), type_of_member(owner, name));
    }
}

pub(crate) fn default_text(element: Element<'_>) -> Option<String> {
    let mut text = String::new();
    write_value(&mut text, element.default_value()?, element.named_type());
    Some(text)
}

/// The arguments of a directive, without parentheses, as `definition` takes them.
pub(crate) fn arguments_text(
    applied: AppliedDirective<'_>,
    definition: Option<Directive<'_>>,
) -> String {
    let mut text = String::new();
    write_named(
        &mut text,
        applied.syntax().arguments(),
        definition.map(Element::from),
    );
    text
}

/// The first of the items that have the most frequent key.
pub(crate) fn most_frequent<T, K: Eq + std::hash::Hash>(
    items: &[T],
    key: impl Fn(&T) -> K,
) -> Option<&T> {
    if items.len() <= 2 {
        return items.first();
    }
    let mut counts = rustc_hash::FxHashMap::<K, usize>::default();
    for item in items {
        *counts.entry(key(item)).or_default() += 1;
    }
    items
        .iter()
        .min_by_key(|item| std::cmp::Reverse(counts[&key(item)]))
}
