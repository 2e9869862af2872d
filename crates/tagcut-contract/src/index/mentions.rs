//! Finds the enum values and input fields that a value names.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Location;
use tagcut_schema::{Element, ElementId, Schema, Type, TypeKind};
use tagcut_syntax::ast::{Value, ValueKind};

/// A place where a printed value names an enum value or input field.
#[derive(Clone)]
pub(crate) struct Mention {
    /// The element that has the default or the kept directive. `None` for the `schema` definition.
    pub holder: Option<ElementId>,
    pub location: Location,
}

pub(super) fn in_defaults(schema: &Schema) -> FxHashMap<ElementId, Vec<Mention>> {
    let mut mentions = FxHashMap::<_, Vec<_>>::default();
    for element in schema.elements() {
        if let (Some(default), Some(ty)) = (element.default_value(), element.named_type()) {
            named_in_value(default, ty, &mut |named, location| {
                mentions.entry(named.id()).or_default().push(Mention {
                    holder: Some(element.id()),
                    location,
                });
            });
        }
    }
    mentions
}

/// A bad default may have been allowed, so this ignores list wrappers and looks inside strings.
pub(crate) fn named_in_value<'a>(
    value: Value<'a>,
    ty: Type<'a>,
    found: &mut impl FnMut(Element<'a>, Location),
) {
    if ty.kind() == TypeKind::Scalar {
        return;
    }
    match value.kind() {
        ValueKind::List(items) => {
            for item in items {
                named_in_value(item, ty, found);
            }
        }
        ValueKind::Object(fields) => {
            for field in fields {
                let member = ty.member(field.name().text());
                if let Some(member) = member {
                    found(member, field.name().location());
                }
                // An object where an enum belongs, or under an unknown name, may still hold a value
                // of the type.
                named_in_value(
                    field.value(),
                    member.and_then(Element::named_type).unwrap_or(ty),
                    found,
                );
            }
        }
        ValueKind::Enum(name) => {
            if let Some(member) = ty.member(name) {
                found(member, value.location());
            }
        }
        ValueKind::String(string) => named_in_text(&string.value(), ty, &mut |member| {
            found(member, value.location());
        }),
        _ => {}
    }
}

/// Each word is looked up in the type, and in the types that earlier words led to.
fn named_in_text<'a>(text: &str, ty: Type<'a>, found: &mut impl FnMut(Element<'a>)) {
    let mut types = vec![ty];
    let mut seen = FxHashSet::from_iter([ty]);
    for word in text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
    {
        let Some(name) = ty.schema().name_id(word) else {
            continue;
        };
        // The types that this word leads to count only for later words.
        for position in 0..types.len() {
            let Some(member) = types[position].member_by_id(name) else {
                continue;
            };
            found(member);
            if let Some(nested) = member.named_type()
                && seen.insert(nested)
            {
                types.push(nested);
            }
        }
    }
}
