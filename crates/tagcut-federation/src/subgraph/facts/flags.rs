//! What is true of each element of a subgraph, as one byte.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, Field, OperationKind, Origin, Type, TypeKind};

use crate::Federation;
use crate::link::Spec;
use crate::subgraph::model::{Subgraph, implemented_fields, parent_of};

pub(super) const LEFT_OUT: u8 = 1;
pub(super) const EXTERNAL: u8 = 1 << 1;
pub(super) const SHAREABLE: u8 = 1 << 2;
pub(super) const PROVIDED: u8 = 1 << 3;
pub(super) const NEEDED: u8 = 1 << 4;

/// It has a `@requires` or `@provides`, so that most elements need no look in the tables.
pub(super) const ANNOTATED: u8 = 1 << 5;

pub(super) fn flags<'a>(model: &Subgraph<'a>, dropped: &[Element<'a>]) -> Vec<u8> {
    let (schema, uses) = (model.schema, &model.uses);
    let mut flags = vec![0; schema.elements().len()];
    let mut set = |element: Element<'a>, flag: u8| flags[element.id().index()] |= flag;

    dropped.iter().for_each(|&element| set(element, LEFT_OUT));
    schema
        .types()
        .filter(|&ty| is_federations(model.federation, ty))
        .for_each(|ty| set(*ty, LEFT_OUT));
    let query = schema.root(OperationKind::Query).into_iter();
    query
        .flat_map(|root| ["_entities", "_service"].map(|name| root.member(name)))
        .flatten()
        .for_each(|it| set(it, LEFT_OUT));

    model
        .externals
        .iter()
        .for_each(|(field, _)| set(*field, EXTERNAL));
    let provided = model.provides.iter().flat_map(|it| it.resolution.fields());
    provided
        .flat_map(with_implementations)
        .for_each(|field| set(field, PROVIDED));
    model
        .requires
        .iter()
        .chain(&model.provides)
        .for_each(|it| set(it.owner.element, ANNOTATED));
    selected_fields(model)
        .into_iter()
        .flat_map(with_implementations)
        .for_each(|field| set(field, NEEDED));
    let objects = schema.types().filter(|ty| ty.kind() == TypeKind::Object);
    objects
        .flat_map(implemented_fields)
        .for_each(|(field, _)| set(*field, NEEDED));

    let in_keys = model
        .keys
        .all()
        .iter()
        .flat_map(|key| key.fields.resolution.fields());
    in_keys
        .flat_map(with_implementations)
        .for_each(|field| set(field, SHAREABLE));
    for it in uses.of("@shareable") {
        // On a type, it covers only the fields of the definition or extension that has it.
        let declared = it.declaration.into_iter().flat_map(|part| part.fields());
        declared
            .filter_map(|field| it.element.member(field.name().text()))
            .chain([it.element])
            .for_each(|it| set(it, SHAREABLE));
    }
    flags
}

/// The fields that keys, `@requires` and `@provides` select.
pub(crate) fn selected_fields<'a>(model: &Subgraph<'a>) -> FxHashSet<Field<'a>> {
    let sets = model
        .keys
        .all()
        .iter()
        .map(|key| &key.fields)
        .chain(&model.requires)
        .chain(&model.provides);
    sets.flat_map(|set| set.resolution.fields()).collect()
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
