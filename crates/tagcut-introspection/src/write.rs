use std::io;

use serde::{Serialize, Serializer};
use tagcut_schema::{
    Directive, DirectiveLocation, Element, OperationKind, Origin, Type, TypeKind, TypeRef, View,
};
use tagcut_syntax::ast::StringValue;

use crate::model::{self, DEFAULT_REASON, Kind, Text};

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
struct Types<'a> {
    view: View<'a>,
    listed: Vec<Type<'a>>,
}

impl Serialize for Types<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.listed.iter().map(|&ty| named_type(self.view, ty)))
    }
}

/// What a server of the view's schema would answer to the full introspection query, as indented
/// JSON.
///
/// Introspection has no tagged types, so lower them first. One that is left is written as an object
/// type.
pub fn to_json(view: View<'_>) -> String {
    let mut json = Vec::new();
    // Writing to a vector cannot fail.
    let _ = write_json(view, &mut json);
    String::from_utf8(json).unwrap_or_default()
}

/// Writes what [`to_json`] gives, a part at a time.
pub fn write_json(view: View<'_>, out: impl io::Write) -> io::Result<()> {
    let directives = view.directives().map(|own| directive(view, own));
    let schema = model::Schema {
        description: text(view.schema().description()),
        query_type: root(view, OperationKind::Query),
        mutation_type: root(view, OperationKind::Mutation),
        subscription_type: root(view, OperationKind::Subscription),
        types: Types {
            view,
            listed: listed_types(view),
        },
        directives: Some(directives.collect()),
    };
    let response = Response {
        data: Data { schema },
    };
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    serde_json::to_writer_pretty(&mut out, &response)?;
    io::Write::write_all(&mut out, b"\n")?;
    io::Write::flush(&mut out)
}

fn root(view: View<'_>, kind: OperationKind) -> Option<model::Root<'_>> {
    Some(model::Root {
        name: view.root(kind)?.name().into(),
        kind: Some(Kind::Object),
    })
}

/// The schema's own types, and then the built-in ones.
pub fn listed_types(view: View<'_>) -> Vec<Type<'_>> {
    let mut is_used = vec![false; view.schema().definitions().len() + 1];
    for element in view.schema().elements() {
        if view.shows(element)
            && let Some(ty) = element.named_type()
        {
            is_used[ty.id().index()] = true;
        }
    }
    let mut own = Vec::new();
    let mut built_in = Vec::new();
    for ty in view.types() {
        if ty.origin() != Origin::BuiltIn {
            own.push(ty);
            continue;
        }
        // The specification leaves out the built-in scalars that nothing refers to.
        if ty.kind() != TypeKind::Scalar || is_used[ty.id().index()] {
            built_in.push(ty);
        }
    }
    own.extend(built_in);
    own
}

fn named_type<'a>(view: View<'a>, ty: Type<'a>) -> model::Type<'a> {
    // A member that does not apply to the kind of type is null, and not an empty list.
    let mut written = model::Type {
        kind: kind_of(ty),
        name: ty.name().into(),
        description: text(ty.description()),
        specified_by_url: text(ty.specified_by()),
        is_one_of: None,
        fields: None,
        input_fields: None,
        interfaces: None,
        enum_values: None,
        possible_types: None,
    };
    match written.kind {
        Kind::Object | Kind::Interface => {
            let fields = view.members(ty).filter_map(|member| field(view, member));
            written.fields = Some(fields.collect());
            written.interfaces = Some(view.mentions(ty).map(reference).collect());
        }
        Kind::InputObject => {
            written.is_one_of = Some(ty.is_one_of());
            written.input_fields = Some(input_values(view, *ty));
        }
        Kind::Enum => written.enum_values = Some(view.members(ty).map(enum_value).collect()),
        _ => {}
    }
    if matches!(written.kind, Kind::Interface | Kind::Union) {
        written.possible_types = Some(view.possible_types(ty).map(reference).collect());
    }
    written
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
    let mut inputs = Vec::new();
    for input in view.members(parent).filter_map(Element::as_input_value) {
        inputs.push(model::InputValue {
            name: input.name().into(),
            description: text(input.description()),
            ty: wrapped(input.ty()),
            default_value: input.default_value().map(|value| value.to_string()),
            is_deprecated: Some(input.is_deprecated()),
            deprecation_reason: deprecation_reason(*input),
        });
    }
    inputs
}

fn enum_value(value: Element<'_>) -> model::EnumValue<'_> {
    model::EnumValue {
        name: value.name().into(),
        description: text(value.description()),
        is_deprecated: Some(value.is_deprecated()),
        deprecation_reason: deprecation_reason(value),
    }
}

/// `DIRECTIVE_DEFINITION` is newer than the specification, and most clients do not know it.
pub fn listed_locations(directive: Directive<'_>) -> impl Iterator<Item = &'static str> {
    let is_built_in = directive.origin() == Origin::BuiltIn;
    let is_too_new =
        move |location| is_built_in && location == DirectiveLocation::DirectiveDefinition;
    directive
        .locations()
        .filter(move |&it| !is_too_new(it))
        .map(DirectiveLocation::keyword)
}

fn directive<'a>(view: View<'a>, directive: Directive<'a>) -> model::Directive<'a> {
    let locations = listed_locations(directive).map(Text::from).collect();
    model::Directive {
        name: directive.name().into(),
        description: text(directive.description()),
        is_repeatable: Some(directive.is_repeatable()),
        locations,
        args: Some(input_values(view, *directive)),
    }
}

fn wrapped(ty: TypeRef<'_>) -> model::TypeRef<'_> {
    let nullable = match ty.item() {
        Some(item) => wrap(Kind::List, wrapped(item)),
        None => reference(ty.named()),
    };
    if ty.is_non_null() {
        wrap(Kind::NonNull, nullable)
    } else {
        nullable
    }
}

fn wrap(kind: Kind, inner: model::TypeRef<'_>) -> model::TypeRef<'_> {
    model::TypeRef {
        kind: Some(kind),
        name: None,
        of_type: Some(Box::new(inner)),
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

/// It is the default one if none is written.
pub fn deprecation_reason(element: Element<'_>) -> Option<Text<'_>> {
    if !element.is_deprecated() {
        return None;
    }
    Some(text(element.deprecation_reason()).unwrap_or(DEFAULT_REASON.into()))
}

fn text(string: Option<StringValue<'_>>) -> Option<Text<'_>> {
    string.map(StringValue::value)
}
