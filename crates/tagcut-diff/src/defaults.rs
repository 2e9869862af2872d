//! Tells a default that changed from one that is only written differently.

use tagcut_schema::{AppliedDirective, Element, TypeRef};
use tagcut_syntax::Quoted;
use tagcut_syntax::ast::{Value, ValueKind};

/// Text that is the same for defaults that coerce to the same value.
pub(crate) fn canonical(element: Element<'_>) -> Option<String> {
    Some(coerced(element.default_value()?, element.type_ref()))
}

/// The same for the arguments of a directive's use, in any order and with or without defaults.
pub(crate) fn canonical_arguments(applied: AppliedDirective<'_>) -> String {
    let mut entries = Vec::new();
    for argument in applied.syntax().arguments() {
        let name = argument.name().text();
        let defined = applied.definition().and_then(|it| it.member(name));
        let value = coerced(argument.value(), defined.and_then(Element::type_ref));
        if defined.and_then(canonical).as_ref() != Some(&value) {
            entries.push(format!("{name}: {value}"));
        }
    }
    entries.sort();
    entries.join(", ")
}

/// The same with the defaults filled in, since a guard demands what they say.
pub(crate) fn effective_arguments(applied: AppliedDirective<'_>) -> String {
    let mut entries = Vec::new();
    for argument in applied.syntax().arguments() {
        let name = argument.name().text();
        let defined = applied.definition().and_then(|it| it.member(name));
        let value = coerced(argument.value(), defined.and_then(Element::type_ref));
        entries.push(format!("{name}: {value}"));
    }
    for defined in applied.definition().into_iter().flat_map(|it| it.members()) {
        let name = defined.name();
        if applied.syntax().argument(name).is_none() {
            entries.extend(canonical(defined).map(|value| format!("{name}: {value}")));
        }
    }
    entries.sort();
    entries.join(", ")
}

/// `ty` is `None` inside a custom scalar or a default that does not fit.
fn coerced(value: Value<'_>, ty: Option<TypeRef<'_>>) -> String {
    let named = ty.map(TypeRef::named);
    let lists = std::iter::successors(ty.and_then(TypeRef::item), |inner| inner.item()).count();
    let item = match (value.kind(), named.map(|named| named.name())) {
        (ValueKind::Null, _) => return value.to_string(),
        (ValueKind::List(items), _) => {
            let items: Vec<_> = items
                .map(|item| coerced(item, ty.and_then(TypeRef::item)))
                .collect();
            return format!("[{}]", items.join(","));
        }
        (ValueKind::Object(fields), _) => {
            let type_of = |name: &str| named?.member(name)?.type_ref();
            let mut entries = Vec::new();
            for field in fields {
                let name = field.name().text();
                entries.push(format!("{name}:{}", coerced(field.value(), type_of(name))));
            }
            entries.sort();
            format!("{{{}}}", entries.join(","))
        }
        (ValueKind::Int(digits) | ValueKind::Float(digits), Some("Float")) => {
            format!("{:?}", digits.parse::<f64>().ok())
        }
        (ValueKind::Int(digits), Some("ID")) => Quoted(digits).to_string(),
        _ => value.to_string(),
    };
    // One item stands for a list of it.
    format!("{}{item}{}", "[".repeat(lists), "]".repeat(lists))
}
