use std::io;

use serde::{Serialize, Serializer};
use tagcut_schema::{
    Directive, DirectiveLocation, Element, OperationKind, Origin, Type, TypeKind, TypeRef, View,
};
use tagcut_syntax::ast::StringValue;

use crate::model::{self, Kind, Text};

pub(crate) const DEFAULT_REASON: &str = "No longer supported";

#[derive(Serialize)]
struct Response<'a> {
    data: Data<'a>,
}

#[derive(Serialize)]
struct Data<'a> {
    #[serde(rename = "__schema")]
    schema: model::Schema<'a, Types<'a>>,
}

/// Each is modelled only while it is written.
struct Types<'a>(View<'a>, Vec<Type<'a>>);

impl Serialize for Types<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|&ty| named_type(self.0, ty)))
    }
}

/// What a server of the view's schema would answer to the full introspection query, as indented JSON.
///
/// Introspection has no tagged types, so lower them first. One that is left is written as an object type.
pub fn to_json(view: View<'_>) -> String {
    let mut json = Vec::new();
    // Writing to a vector cannot fail.
    let _ = write_json(view, &mut json);
    String::from_utf8(json).unwrap_or_default()
}

/// Writes what [`to_json`] gives, a part at a time.
pub fn write_json(view: View<'_>, out: impl io::Write) -> io::Result<()> {
    let root = |kind| {
        view.root(kind).map(|ty| model::Root {
            name: ty.name().into(),
            kind: Some(Kind::Object),
        })
    };
    let mut is_used = vec![false; view.schema().definitions().len() + 1];
    let visible = view
        .schema()
        .elements()
        .filter(|&element| view.shows(element));
    visible
        .filter_map(Element::named_type)
        .for_each(|ty| is_used[ty.id().index()] = true);
    // The specification leaves out the built-in scalars that nothing refers to.
    let is_listed = |ty: &Type<'_>| {
        ty.origin() != Origin::BuiltIn || ty.kind() != TypeKind::Scalar || is_used[ty.id().index()]
    };
    let (built_in, own): (Vec<_>, Vec<_>) = view
        .types()
        .filter(is_listed)
        .partition(|ty| ty.origin() == Origin::BuiltIn);
    let schema = model::Schema {
        description: text(view.schema().description()),
        query_type: root(OperationKind::Query),
        mutation_type: root(OperationKind::Mutation),
        subscription_type: root(OperationKind::Subscription),
        types: Types(view, [own, built_in].concat()),
        directives: Some(view.directives().map(|it| directive(view, it)).collect()),
    };
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    serde_json::to_writer_pretty(
        &mut out,
        &Response {
            data: Data { schema },
        },
    )?;
    io::Write::write_all(&mut out, b"\n")?;
    io::Write::flush(&mut out)
}

fn named_type<'a>(view: View<'a>, ty: Type<'a>) -> model::Type<'a> {
    let kind = kind_of(ty);
    let has_fields = matches!(kind, Kind::Object | Kind::Interface);
    let is_abstract = matches!(kind, Kind::Interface | Kind::Union);
    model::Type {
        kind,
        name: ty.name().into(),
        description: text(ty.description()),
        specified_by_url: text(ty.specified_by()),
        is_one_of: (kind == Kind::InputObject).then(|| ty.is_one_of()),
        fields: has_fields.then(|| {
            view.members(ty)
                .filter_map(|member| field(view, member))
                .collect()
        }),
        input_fields: (kind == Kind::InputObject).then(|| input_values(view, *ty)),
        interfaces: has_fields.then(|| view.mentions(ty).map(reference).collect()),
        enum_values: (kind == Kind::Enum).then(|| view.members(ty).map(enum_value).collect()),
        possible_types: is_abstract.then(|| view.possible_types(ty).map(reference).collect()),
    }
}

fn field<'a>(view: View<'a>, field: Element<'a>) -> Option<model::Field<'a>> {
    Some(model::Field {
        name: field.name().into(),
        description: text(field.description()),
        args: Some(input_values(view, field)),
        ty: wrapped(field.type_ref()?),
        is_deprecated: Some(field.is_deprecated()),
        deprecation_reason: deprecation_reason(field),
    })
}

fn input_values<'a>(view: View<'a>, parent: Element<'a>) -> Vec<model::InputValue<'a>> {
    let inputs = view.members(parent).filter_map(Element::as_input_value);
    let models = inputs.map(|input| model::InputValue {
        name: input.name().into(),
        description: text(input.description()),
        ty: wrapped(input.ty()),
        default_value: input.default_value().map(|value| value.to_string()),
        is_deprecated: Some(input.is_deprecated()),
        deprecation_reason: deprecation_reason(*input),
    });
    models.collect()
}

fn enum_value(value: Element<'_>) -> model::EnumValue<'_> {
    model::EnumValue {
        name: value.name().into(),
        description: text(value.description()),
        is_deprecated: Some(value.is_deprecated()),
        deprecation_reason: deprecation_reason(value),
    }
}

fn directive<'a>(view: View<'a>, directive: Directive<'a>) -> model::Directive<'a> {
    // `DIRECTIVE_DEFINITION` is newer than the specification, and most clients do not know it.
    let is_known = |location: &_| {
        *location != DirectiveLocation::DirectiveDefinition || directive.origin() != Origin::BuiltIn
    };
    model::Directive {
        name: directive.name().into(),
        description: text(directive.description()),
        is_repeatable: Some(directive.is_repeatable()),
        locations: directive
            .locations()
            .filter(is_known)
            .map(|location| location.keyword().into())
            .collect(),
        args: Some(input_values(view, *directive)),
    }
}

fn wrapped(ty: TypeRef<'_>) -> model::TypeRef<'_> {
    let wrap = |kind, inner| model::TypeRef {
        kind: Some(kind),
        name: None,
        of_type: Some(Box::new(inner)),
    };
    let nullable = ty.item().map_or_else(
        || reference(ty.named()),
        |item| wrap(Kind::List, wrapped(item)),
    );
    if ty.is_non_null() {
        wrap(Kind::NonNull, nullable)
    } else {
        nullable
    }
}

fn reference(ty: Type<'_>) -> model::TypeRef<'_> {
    model::TypeRef {
        kind: Some(kind_of(ty)),
        name: Some(ty.name().into()),
        of_type: None,
    }
}

fn kind_of(ty: Type<'_>) -> Kind {
    match ty.kind() {
        TypeKind::Scalar => Kind::Scalar,
        TypeKind::Interface => Kind::Interface,
        TypeKind::Union => Kind::Union,
        TypeKind::Enum => Kind::Enum,
        TypeKind::InputObject => Kind::InputObject,
        _ => Kind::Object,
    }
}

fn deprecation_reason(element: Element<'_>) -> Option<Text<'_>> {
    element
        .is_deprecated()
        .then(|| text(element.deprecation_reason()).unwrap_or(DEFAULT_REASON.into()))
}

fn text(string: Option<StringValue<'_>>) -> Option<Text<'_>> {
    string.map(StringValue::value)
}
