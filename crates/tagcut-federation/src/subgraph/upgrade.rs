//! Reads a subgraph of Federation 1 as one of Federation 2. What Federation 1 ignored is dropped,
//! as Apollo drops it.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{AppliedDirective, Element, Field, OperationKind, Origin, Type, TypeKind};

use super::model::{
    Externals, FieldSet, Key, Subgraph, Uses, is_composite, is_on_interface, is_root, parent_of,
};
use super::{codes, rules};

/// What upgrading a subgraph needs to know of the others.
pub(super) struct Peers<'a> {
    /// Per name, how many subgraphs have such an object type or interface without `extend`.
    definitions: FxHashMap<&'a str, usize>,
    /// Per type, the fields of its first key in each subgraph.
    first_keys: FxHashMap<&'a str, Vec<Vec<&'a str>>>,
    /// Per type, the first `@interfaceObject` on it.
    interface_objects: FxHashMap<&'a str, AppliedDirective<'a>>,
}

impl<'a> Peers<'a> {
    pub(super) fn new(subgraphs: &[Subgraph<'a>]) -> Self {
        let mut peers = Self {
            definitions: FxHashMap::default(),
            first_keys: FxHashMap::default(),
            interface_objects: FxHashMap::default(),
        };
        for subgraph in subgraphs {
            for ty in own_types(subgraph) {
                if !ty.syntax().is_extension() {
                    *peers.definitions.entry(ty.name()).or_default() += 1;
                }
            }
            for (ty, it) in subgraph.uses.on_types("@interfaceObject") {
                let first = peers.interface_objects.entry(ty.name());
                first.or_insert(it.applied);
            }
            for keys in subgraph.keys.all().chunk_by(|a, b| a.ty == b.ty) {
                let Key { ty, fields, .. } = &keys[0];
                let own = fields
                    .resolution
                    .fields()
                    .filter(|&field| parent_of(field) == *ty);
                let names = own.map(|field| field.name()).collect();
                peers.first_keys.entry(ty.name()).or_default().push(names);
            }
        }
        peers
    }
}

/// Returns the fields and types that are no part of the upgraded subgraph.
pub(super) fn upgrade<'a>(
    subgraph: &mut Subgraph<'a>,
    peers: &Peers<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Element<'a>> {
    let extended: Vec<_> = own_types(subgraph)
        .filter(|&ty| is_only_extended(subgraph, ty) && !is_root(ty))
        .collect();
    for &ty in &extended {
        // Another subgraph's type with `@extends` passes for a definition.
        let definitions = peers.definitions.get(ty.name()).copied().unwrap_or(0);
        let own_definitions = usize::from(!ty.syntax().is_extension());
        if definitions <= own_definitions {
            diagnostics.push(without_base(ty));
        }
    }
    rules::check_before_upgrade(subgraph, diagnostics);
    for key in subgraph.keys.all() {
        if key.ty.kind() == TypeKind::Interface
            && let Some(&stand_in) = peers.interface_objects.get(key.ty.name())
        {
            diagnostics.push(cannot_serve_an_interface_object(key, stand_in));
        }
    }
    subgraph.uses.adopt(subgraph.schema, "@override");
    subgraph.uses.adopt(subgraph.schema, "@interfaceObject");

    drop_idle_externals(subgraph, &extended, peers);
    for sets in [&mut subgraph.requires, &mut subgraph.provides] {
        sets.retain(|set| !set.owner.element.as_field().is_some_and(is_on_interface));
        sets.retain_mut(|set| prune(&subgraph.externals, set));
    }
    subgraph
        .keys
        .retain(|key| key.ty.kind() == TypeKind::Object);
    for key in subgraph.keys.all_mut() {
        key.is_on_extension = stays_on_extension(&subgraph.uses, key);
    }
    drop_unused_externals(subgraph, diagnostics)
}

fn own_types<'a>(subgraph: &Subgraph<'a>) -> impl Iterator<Item = Type<'a>> + use<'a> {
    let has_fields = |ty: &Type<'_>| matches!(ty.kind(), TypeKind::Object | TypeKind::Interface);
    subgraph
        .schema
        .types()
        .filter(|ty| ty.origin() == Origin::Schema)
        .filter(has_fields)
}

fn is_only_extended<'a>(subgraph: &Subgraph<'a>, ty: Type<'a>) -> bool {
    ty.syntax().is_extension() || subgraph.uses.on(ty, "@extends").is_some()
}

/// A bare `extend type` without a base in its subgraph becomes a definition.
fn stays_on_extension<'a>(uses: &Uses<'a>, key: &Key<'a>) -> bool {
    key.is_on_extension
        && (!key.ty.syntax().is_extension() || uses.on(key.ty, "@extends").is_some())
}

fn without_base(ty: Type<'_>) -> Diagnostic {
    Diagnostic::new(
        &tagcut_schema::codes::EXTENSION_WITH_NO_BASE,
        format!("`{ty}` is extended, but no subgraph defines it"),
    )
    .at(ty.location(), "")
    .with_help("add the subgraph that defines it, or make this a definition")
}

/// A router asks for an interface by its key to learn which type an interface object has.
fn cannot_serve_an_interface_object(key: &Key<'_>, stand_in: AppliedDirective<'_>) -> Diagnostic {
    let message = format!(
        "a subgraph of Federation 1 cannot resolve the interface `{}` for an interface object",
        key.ty
    );
    Diagnostic::new(&codes::INTERFACE_OBJECT_USAGE_ERROR, message)
        .at(
            key.fields.owner.applied.location(),
            "Federation 1 ignores this key",
        )
        .with_related(stand_in.location(), "this relies on it")
        .with_help("link federation v2.3 or later in this subgraph, or remove the interface's key")
}

/// Federation 1 took `@external` on interfaces and types and did nothing, and wanted it on an
/// extension's key fields.
fn drop_idle_externals<'a>(subgraph: &mut Subgraph<'a>, extended: &[Type<'a>], peers: &Peers<'a>) {
    let extended = FxHashSet::from_iter(extended);
    let uses = &subgraph.uses;
    let mut resolved = FxHashSet::default();
    let mut of_extensions = FxHashSet::default();
    for key in subgraph.keys.all() {
        let resolution = &key.fields.resolution;
        if stays_on_extension(uses, key) {
            of_extensions.extend(resolution.fields());
        }
        if extended.contains(&key.ty) {
            resolved.extend(
                resolution
                    .fields()
                    .filter(|&field| parent_of(field) == key.ty),
            );
        }
    }
    // An extension without a key of its own goes by those of the other subgraphs.
    for &ty in extended {
        if uses.on(ty, "@key").is_none()
            && let Some(keys) = peers.first_keys.get(ty.name())
        {
            let names = keys.iter().flatten();
            resolved.extend(names.filter_map(|name| ty.member(name)?.as_field()));
        }
    }
    subgraph.externals.retain(of_extensions, |field| {
        let is_marked_itself = uses.on(field, "@external").is_some();
        is_marked_itself && !is_on_interface(field) && !resolved.contains(&field)
    });
}

/// Takes out what the subgraph resolves itself. Returns whether anything is left.
fn prune<'a>(externals: &Externals<'a>, set: &mut FieldSet<'a>) -> bool {
    if !set.is_readable || !set.resolution.faults.is_empty() {
        return true;
    }
    let selected = &mut set.resolution.selected;
    let mut is_kept = vec![false; selected.len()];
    let mut around = Vec::new();
    // The depth of the outermost external field that the selection is in.
    let mut external_at = None;
    for (index, selection) in selected.iter().enumerate() {
        around.truncate(selection.depth);
        around.push(index);
        external_at = external_at.filter(|&depth| selection.depth > depth);
        if external_at.is_none() && selection.field().is_some_and(|it| externals.covers(it)) {
            external_at = Some(selection.depth);
        }
        if external_at.is_some() {
            for &outer in &around {
                is_kept[outer] = true;
            }
        }
    }
    set.is_pruned = is_kept.contains(&false);
    let mut verdicts = is_kept.into_iter();
    selected.retain(|_| verdicts.next().unwrap_or(true));
    !selected.is_empty()
}

fn drop_unused_externals<'a>(
    subgraph: &mut Subgraph<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Element<'a>> {
    let used = subgraph.selected_fields();
    let is_unused = |&field: &Field<'a>| {
        !used.contains(&field) && !subgraph.externals.satisfies_an_interface(field)
    };
    let unused: Vec<_> = subgraph
        .externals
        .iter()
        .map(|(field, _)| field)
        .filter(is_unused)
        .collect();
    let mut dropped: Vec<Element<'a>> = unused.iter().map(|&field| *field).collect();
    let mut counts = FxHashMap::<_, usize>::default();
    let mut emptied = FxHashSet::default();
    for &field in &unused {
        let ty = parent_of(field);
        let count = counts.entry(ty).or_default();
        *count += 1;
        // The server adds `_service` to the query root.
        let is_query = subgraph.schema.root(OperationKind::Query) == Some(ty);
        if *count == ty.members().len() && !is_query {
            dropped.push(*ty);
            emptied.insert(ty);
        }
    }
    if !emptied.is_empty() {
        let referenced = still_referenced(subgraph, &emptied, &FxHashSet::from_iter(unused));
        diagnostics.extend(referenced.into_iter().map(only_unused_externals));
    }
    dropped
}

/// Those of the `emptied` types that are a root, that a union lists, or that a field returns which
/// stays.
fn still_referenced<'a>(
    subgraph: &Subgraph<'a>,
    emptied: &FxHashSet<Type<'a>>,
    unused: &FxHashSet<Field<'a>>,
) -> Vec<Type<'a>> {
    let mut referenced = Vec::new();
    for field in subgraph.schema.types().flat_map(Type::fields) {
        let ty = field.ty().named();
        if !unused.contains(&field) && is_composite(ty) && emptied.contains(&ty) {
            referenced.push(ty);
        }
    }
    for &ty in emptied {
        if is_root(ty) || subgraph.is_in_own_union(ty) {
            referenced.push(ty);
        }
    }
    referenced.sort_by_key(|ty| ty.id());
    referenced.dedup();
    referenced
}

fn only_unused_externals(ty: Type<'_>) -> Diagnostic {
    Diagnostic::new(
        &codes::TYPE_WITH_ONLY_UNUSED_EXTERNAL,
        format!("`{ty}` has only external fields, and nothing uses them"),
    )
    .at(
        ty.location(),
        "composition drops those fields, which would leave none",
    )
    .with_help(
        "give it a `@key`, or remove `@external` from the fields that this subgraph resolves",
    )
}
