//! The value of each field of the introspection types.

use std::borrow::Cow;

use tagcut_introspection::internal::{deprecation_reason, listed_locations};
use tagcut_schema::{Element, ElementKind, OperationKind, Type, TypeKind, TypeRef};
use tagcut_syntax::ast::{StringValue, Wrapping};

use super::select::Selected;
use crate::served::Served;

#[derive(Clone, Copy)]
pub(super) enum Object<'a> {
    Root(Type<'a>),
    Schema,
    Type(Type<'a>, Wrapping),
    /// A field, an input value, an enum value or a directive.
    Element(Element<'a>),
}

pub(super) enum Resolved<'a> {
    Null,
    Boolean(bool),
    /// It needs no escapes.
    Name(&'a str),
    Text(Cow<'a, str>),
    Object(Object<'a>),
    List(Vec<Self>),
}

pub(super) fn field<'a>(
    served: &'a Served,
    object: Object<'a>,
    field: &Selected<'_>,
) -> Resolved<'a> {
    if field.name == "__typename" {
        return Resolved::Name(type_name(object));
    }
    match object {
        Object::Root(_) => meta_field(served, field),
        Object::Schema => of_schema(served, field),
        Object::Type(ty, wrapping) if wrapping == Wrapping::NONE => {
            of_named_type(served, ty, field)
        }
        Object::Type(ty, wrapping) => of_wrapper(ty, wrapping, field),
        Object::Element(element) => of_element(served, element, field),
    }
}

pub(super) fn meta_field<'a>(served: &'a Served, field: &Selected<'_>) -> Resolved<'a> {
    if field.name == "__schema" {
        return Resolved::Object(Object::Schema);
    }
    let ty = field
        .type_name
        .as_deref()
        .and_then(|name| served.view().type_named(name));
    // A built-in scalar that nothing uses is not in the schema.
    let listed = ty.filter(|ty| served.listed_sorted.binary_search(&ty.id().into()).is_ok());
    listed.map_or(Resolved::Null, named)
}

fn type_name(object: Object<'_>) -> &str {
    match object {
        Object::Root(root) => root.name(),
        Object::Schema => "__Schema",
        Object::Type(..) => "__Type",
        Object::Element(element) => match element.kind() {
            ElementKind::Field => "__Field",
            ElementKind::EnumValue => "__EnumValue",
            ElementKind::Directive => "__Directive",
            _ => "__InputValue",
        },
    }
}

fn of_schema<'a>(served: &'a Served, field: &Selected<'_>) -> Resolved<'a> {
    let view = served.view();
    let root = |kind| view.root(kind).map_or(Resolved::Null, named);
    match field.name {
        "description" => text(view.schema().description()),
        "queryType" => root(OperationKind::Query),
        "mutationType" => root(OperationKind::Mutation),
        "subscriptionType" => root(OperationKind::Subscription),
        "types" => types(
            served
                .listed
                .iter()
                .filter_map(|&id| view.schema().element(id).as_type()),
        ),
        "directives" => {
            let listed = view
                .directives()
                .filter(|it| !served.has_unlisted_defer || it.name() != "defer");
            Resolved::List(
                listed
                    .map(|it| Resolved::Object(Object::Element(*it)))
                    .collect(),
            )
        }
        _ => Resolved::Null,
    }
}

fn of_named_type<'a>(served: &'a Served, ty: Type<'a>, field: &Selected<'_>) -> Resolved<'a> {
    let view = served.view();
    let kind = ty.kind();
    let has_fields = matches!(kind, TypeKind::Object | TypeKind::Interface);
    let is_abstract = matches!(kind, TypeKind::Interface | TypeKind::Union);
    match field.name {
        "kind" => Resolved::Name(match kind {
            TypeKind::Scalar => "SCALAR",
            TypeKind::Interface => "INTERFACE",
            TypeKind::Union => "UNION",
            TypeKind::Enum => "ENUM",
            TypeKind::InputObject => "INPUT_OBJECT",
            _ => "OBJECT",
        }),
        "name" => Resolved::Name(ty.name()),
        "description" => text(ty.description()),
        "specifiedByURL" => text(ty.specified_by()),
        "fields" if has_fields => members(served, *ty, field),
        "enumValues" if kind == TypeKind::Enum => members(served, *ty, field),
        "inputFields" if kind == TypeKind::InputObject => members(served, *ty, field),
        "isOneOf" if kind == TypeKind::InputObject => Resolved::Boolean(ty.is_one_of()),
        "interfaces" if has_fields => types(view.mentions(ty)),
        "possibleTypes" if is_abstract => types(view.possible_types(ty)),
        _ => Resolved::Null,
    }
}

fn of_wrapper<'a>(ty: Type<'a>, wrapping: Wrapping, field: &Selected<'_>) -> Resolved<'a> {
    let (kind, inner) = if wrapping.is_non_null() {
        ("NON_NULL", wrapping.nullable())
    } else {
        ("LIST", wrapping.item().unwrap_or(Wrapping::NONE))
    };
    match field.name {
        "kind" => Resolved::Name(kind),
        "ofType" => Resolved::Object(Object::Type(ty, inner)),
        _ => Resolved::Null,
    }
}

fn of_element<'a>(served: &'a Served, element: Element<'a>, field: &Selected<'_>) -> Resolved<'a> {
    let wrapped = |ty: TypeRef<'a>| Resolved::Object(Object::Type(ty.named(), ty.wrapping()));
    match (field.name, element.as_directive()) {
        ("name", _) => Resolved::Name(element.name()),
        ("description", _) => text(element.description()),
        ("args", _) => members(served, element, field),
        ("type", _) => element.type_ref().map_or(Resolved::Null, wrapped),
        ("defaultValue", _) => match element.default_value() {
            Some(value) => Resolved::Text(value.to_string().into()),
            None => Resolved::Null,
        },
        ("isDeprecated", _) => Resolved::Boolean(element.is_deprecated()),
        ("deprecationReason", _) => {
            deprecation_reason(element).map_or(Resolved::Null, Resolved::Text)
        }
        ("isRepeatable", Some(directive)) => Resolved::Boolean(directive.is_repeatable()),
        ("locations", Some(directive)) => {
            Resolved::List(listed_locations(directive).map(Resolved::Name).collect())
        }
        _ => Resolved::Null,
    }
}

fn members<'a>(served: &'a Served, parent: Element<'a>, field: &Selected<'_>) -> Resolved<'a> {
    let mut listed = Vec::new();
    for member in served.view().members(parent) {
        if field.includes_deprecated || !member.is_deprecated() {
            listed.push(Resolved::Object(Object::Element(member)));
        }
    }
    Resolved::List(listed)
}

fn types<'a>(types: impl Iterator<Item = Type<'a>>) -> Resolved<'a> {
    Resolved::List(types.map(named).collect())
}

fn named(ty: Type<'_>) -> Resolved<'_> {
    Resolved::Object(Object::Type(ty, Wrapping::NONE))
}

fn text(string: Option<StringValue<'_>>) -> Resolved<'_> {
    string.map_or(Resolved::Null, |string| Resolved::Text(string.value()))
}
