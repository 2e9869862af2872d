//! What is true of each element of a subgraph, as one byte.

use tagcut_schema::{Element, Field, OperationKind, Origin, Type, TypeKind};

use crate::Federation;
use crate::link::Spec;
use crate::subgraph::model::{SERVICE_FIELDS, Subgraph, implemented_fields, parent_of};

pub(super) const LEFT_OUT: u8 = 1;
pub(super) const EXTERNAL: u8 = 1 << 1;
pub(super) const SHAREABLE: u8 = 1 << 2;
pub(super) const PROVIDED: u8 = 1 << 3;
pub(super) const NEEDED: u8 = 1 << 4;

/// It has a `@requires` or `@provides`, so that most elements need no look in the tables.
pub(super) const ANNOTATED: u8 = 1 << 5;

pub(super) fn flags<'a>(model: &Subgraph<'a>, dropped: &[Element<'a>]) -> Vec<u8> {
    let schema = model.schema;
    let mut flags = vec![0; schema.elements().len()];
    let mut set = |element: Element<'a>, flag: u8| flags[element.id().index()] |= flag;

    for &element in dropped {
        set(element, LEFT_OUT);
    }
    for ty in schema.types() {
        if is_federations(model.federation, ty) {
            set(*ty, LEFT_OUT);
        }
    }
    if let Some(query) = schema.root(OperationKind::Query) {
        for field in SERVICE_FIELDS.iter().filter_map(|name| query.member(name)) {
            set(field, LEFT_OUT);
        }
    }

    for (field, _) in model.externals.iter() {
        set(*field, EXTERNAL);
    }
    let provided = model.provides.iter().flat_map(|it| it.resolution.fields());
    for field in provided.flat_map(with_implementations) {
        set(field, PROVIDED);
    }
    for field_set in model.requires.iter().chain(&model.provides) {
        set(field_set.owner.element, ANNOTATED);
    }

    let selected = model.selected_fields().into_iter();
    for field in selected.flat_map(with_implementations) {
        set(field, NEEDED);
    }
    let objects = schema.types().filter(|ty| ty.kind() == TypeKind::Object);
    for (field, _) in objects.flat_map(implemented_fields) {
        set(*field, NEEDED);
    }

    for key in model.keys.all() {
        for field in key
            .fields
            .resolution
            .fields()
            .flat_map(with_implementations)
        {
            set(field, SHAREABLE);
        }
    }
    for it in model.uses.of("@shareable") {
        set(it.element, SHAREABLE);
        // On a type, it covers only the fields of the definition or extension that has it.
        let Some(declaration) = it.declaration else {
            continue;
        };
        for declared in declaration.fields() {
            if let Some(field) = it.element.member(declared.name().text()) {
                set(field, SHAREABLE);
            }
        }
    }
    flags
}

/// An interface's field, and each object's version of it.
fn with_implementations(field: Field<'_>) -> impl Iterator<Item = Element<'_>> {
    let objects = parent_of(field).possible_types();
    objects
        .filter_map(move |object| object.member_by_id(field.name_id()))
        .chain([*field])
}

/// The types of other linked specifications are composed like the subgraph's own.
fn is_federations(federation: &Federation, ty: Type<'_>) -> bool {
    match federation.links.source_of_type(ty.name()) {
        Some((link, _)) => !matches!(link.spec, Spec::Other | Spec::CompositeSchemas),
        None => {
            ty.origin() != Origin::BuiltIn
                && (federation.owns(*ty) || matches!(ty.name(), "link__Import" | "link__Purpose"))
        }
    }
}
