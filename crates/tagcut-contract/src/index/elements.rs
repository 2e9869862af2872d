//! Ways through a schema's elements that several steps share.

use tagcut_schema::{Element, ElementId, OperationKind, Schema, Type};

/// An element and all inside it, with each member after its arguments and the element last.
pub(crate) fn inside_out(element: Element<'_>) -> impl Iterator<Item = Element<'_>> + Clone {
    element
        .members()
        .flat_map(|member| member.members().chain([member]))
        .chain([element])
}

pub(crate) fn types_among<'a>(
    schema: &'a Schema,
    ids: &'a [ElementId],
) -> impl Iterator<Item = Type<'a>> + Clone {
    ids.iter().filter_map(|&id| schema.element(id).as_type())
}

pub(crate) fn is_root(definition: Element<'_>) -> bool {
    let Some(ty) = definition.as_type() else {
        return false;
    };
    OperationKind::ALL
        .iter()
        .any(|&kind| ty.schema().root(kind) == Some(ty))
}

/// The object types' versions of an interface's field.
pub(crate) fn implementations(field: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let objects = field
        .definition()
        .as_type()
        .into_iter()
        .flat_map(Type::possible_types);
    objects.filter_map(move |object| object.member_by_id(field.name_id()))
}
