//! What a subgraph declares that is no part of its share of the API.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, ElementId, ElementKind, Field, OperationKind, Type};

use super::model::{SERVICE_FIELDS, Selected, Subgraph, is_on_interface, parent_of};

pub(super) fn left_out(subgraph: &Subgraph<'_>) -> Vec<ElementId> {
    let mut fields = unneeded_externals(subgraph);
    let mut types = drop_or_restore_stubs(subgraph, &mut fields);
    if let Some(query) = subgraph.schema.root(OperationKind::Query) {
        let added = SERVICE_FIELDS.iter().filter_map(|name| query.member(name));
        fields.extend(added.filter_map(Element::as_field));
        // A subgraph that only adds to entities has nothing else in its root.
        if query.fields().all(|field| fields.contains(&field)) {
            types.insert(query);
            fields.extend(all_fields(subgraph).filter(|field| field.ty().named() == query));
        }
    }
    let from_context = subgraph.uses.of("@fromContext").iter().map(|it| it.element);
    let arguments = from_context.filter(|element| element.kind() == ElementKind::Argument);
    let mut left_out: Vec<_> = fields.into_iter().map(ElementId::from).collect();
    left_out.extend(types.into_iter().map(ElementId::from));
    left_out.extend(arguments.map(ElementId::from));
    left_out.sort_unstable();
    left_out
}

/// The external fields that neither a key nor an interface needs.
fn unneeded_externals<'a>(subgraph: &Subgraph<'a>) -> FxHashSet<Field<'a>> {
    let selected = subgraph
        .keys
        .all()
        .iter()
        .flat_map(|key| &key.fields.resolution.selected);
    let in_keys: FxHashSet<_> = selected.filter_map(Selected::field).collect();
    let is_needed = |field| {
        in_keys.contains(&field)
            || is_on_interface(field)
            || subgraph.externals.satisfies_an_interface(field)
    };
    subgraph
        .externals
        .iter()
        .map(|(field, _)| field)
        .filter(|&field| !is_needed(field))
        .collect()
}

/// A type that would lose every field keeps them all if what stays refers to it. Returns the other
/// such types.
fn drop_or_restore_stubs<'a>(
    subgraph: &Subgraph<'a>,
    left_out: &mut FxHashSet<Field<'a>>,
) -> FxHashSet<Type<'a>> {
    let mut stubs: FxHashSet<_> = left_out.iter().map(|&field| parent_of(field)).collect();
    stubs.retain(|ty| ty.fields().all(|field| left_out.contains(&field)));
    let returned = all_fields(subgraph)
        .filter(|field| !left_out.contains(field))
        .map(|field| field.ty().named());
    let is_in_a_union = |&ty: &Type<'a>| subgraph.is_in_own_union(ty);
    let mut needed: Vec<_> = returned
        .chain(stubs.iter().copied().filter(is_in_a_union))
        .collect();
    while let Some(ty) = needed.pop() {
        if stubs.remove(&ty) {
            for field in ty.fields() {
                left_out.remove(&field);
                needed.push(field.ty().named());
            }
        }
    }
    stubs
}

fn all_fields<'a>(subgraph: &Subgraph<'a>) -> impl Iterator<Item = Field<'a>> {
    subgraph.schema.types().flat_map(Type::fields)
}
