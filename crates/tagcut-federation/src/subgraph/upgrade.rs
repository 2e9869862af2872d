//! Reads a subgraph of Federation 1 as one of Federation 2. What Federation 1 ignored is dropped, as Apollo drops it.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, Field, OperationKind, Origin, Type, TypeKind};

use super::codes;
use super::model::{FieldSet, Step, Subgraph, is_composite, is_on_interface, parent_of};

/// What upgrading a subgraph needs to know of the others.
pub(super) struct Peers<'a> {
    /// Per name, how many subgraphs have such an object type or interface without `extend`.
    definitions: FxHashMap<&'a str, usize>,
    /// Per type, the fields of its first key in each subgraph.
    first_keys: FxHashMap<&'a str, Vec<Vec<&'a str>>>,
}

impl<'a> Peers<'a> {
    pub(super) fn new(subgraphs: &[Subgraph<'a>]) -> Self {
        let mut peers = Self {
            definitions: FxHashMap::default(),
            first_keys: FxHashMap::default(),
        };
        for subgraph in subgraphs {
            let defined = own_types(subgraph).filter(|ty| !ty.syntax().is_extension());
            defined.for_each(|ty| *peers.definitions.entry(ty.name()).or_default() += 1);
            for keys in subgraph.keys.all().chunk_by(|a, b| a.ty == b.ty) {
                let fields = keys[0]
                    .fields
                    .resolution
                    .fields()
                    .filter(|&field| parent_of(field) == keys[0].ty);
                peers
                    .first_keys
                    .entry(keys[0].ty.name())
                    .or_default()
                    .push(fields.map(|field| field.name()).collect());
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
    // Another subgraph's type with `@extends` passes for a definition.
    let is_defined_elsewhere = |ty: &Type<'a>| {
        peers
            .definitions
            .get(ty.name())
            .is_some_and(|&count| count > usize::from(!ty.syntax().is_extension()))
    };
    diagnostics.extend(
        extended
            .iter()
            .filter(|ty| !is_defined_elsewhere(ty))
            .map(|&ty| without_base(ty)),
    );
    subgraph.uses.adopt(subgraph.schema, "@override");

    drop_idle_externals(subgraph, &extended, peers);
    let mut sets = [
        std::mem::take(&mut subgraph.requires),
        std::mem::take(&mut subgraph.provides),
    ];
    for sets in &mut sets {
        sets.retain_mut(|set| {
            !set.owner.element.as_field().is_some_and(is_on_interface) && prune(subgraph, set)
        });
    }
    [subgraph.requires, subgraph.provides] = sets;
    let uses = &subgraph.uses;
    subgraph.keys.retain_mut(|key| {
        key.is_on_extension &=
            !key.ty.syntax().is_extension() || uses.on(key.ty, "@extends").is_some();
        key.ty.kind() == TypeKind::Object
    });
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

fn is_root(ty: Type<'_>) -> bool {
    OperationKind::ALL
        .iter()
        .any(|&kind| ty.schema().root(kind) == Some(ty))
}

fn without_base(ty: Type<'_>) -> Diagnostic {
    Diagnostic::new(
        &tagcut_schema::codes::EXTENSION_WITH_NO_BASE,
        format!("`{ty}` is extended, but no subgraph defines it"),
    )
    .at(ty.location(), "")
    .with_help("add the subgraph that defines it, or make this a definition")
}

/// Federation 1 took `@external` on interfaces and types and did nothing, and wanted it on an extension's key fields.
fn drop_idle_externals<'a>(subgraph: &mut Subgraph<'a>, extended: &[Type<'a>], peers: &Peers<'a>) {
    let (keys, extended) = (subgraph.keys.all(), FxHashSet::from_iter(extended));
    let mut resolved = FxHashSet::default();
    let mut of_extensions = FxHashSet::default();
    for key in keys {
        let fields = key.fields.resolution.fields();
        if key.is_on_extension
            && (!key.ty.syntax().is_extension() || subgraph.uses.on(key.ty, "@extends").is_some())
        {
            of_extensions.extend(key.fields.resolution.fields());
        }
        resolved.extend(
            fields.filter(|&field| parent_of(field) == key.ty && extended.contains(&key.ty)),
        );
    }
    for &ty in extended
        .into_iter()
        .filter(|&&ty| subgraph.uses.on(ty, "@key").is_none())
    {
        let names = peers
            .first_keys
            .get(ty.name())
            .into_iter()
            .flatten()
            .flatten();
        resolved.extend(names.filter_map(|name| ty.member(name)?.as_field()));
    }
    let uses = &subgraph.uses;
    subgraph.externals.retain(of_extensions, |field, _| {
        uses.on(field, "@external").is_some()
            && !is_on_interface(field)
            && !resolved.contains(&field)
    });
}

/// Takes out what the subgraph resolves itself. Returns whether anything is left.
fn prune<'a>(subgraph: &Subgraph<'a>, set: &mut FieldSet<'a>) -> bool {
    if !set.is_readable || !set.resolution.faults.is_empty() {
        return true;
    }
    let (externals, selected) = (&subgraph.externals, &mut set.resolution.selected);
    let mut is_kept = vec![false; selected.len()];
    let (mut around, mut external_at) = (Vec::new(), None);
    for (index, selection) in selected.iter().enumerate() {
        around.truncate(selection.depth);
        around.push(index);
        external_at = external_at.filter(|&depth| selection.depth > depth);
        if matches!(selection.step, Step::Field(it) if externals.contains(it) || externals.has_external_implementation(it))
        {
            external_at = external_at.or(Some(selection.depth));
        }
        if external_at.is_some() {
            around.iter().for_each(|&outer| is_kept[outer] = true);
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
    let used = super::facts::selected_fields(subgraph);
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
    for ty in unused.iter().map(|&field| parent_of(field)) {
        let count = counts.entry(ty).or_default();
        *count += 1;
        dropped.extend((*count == ty.members().len() && !is_root(ty)).then_some(*ty));
    }
    let emptied: FxHashSet<_> = dropped[unused.len()..].iter().copied().collect();
    if !emptied.is_empty() {
        let unused = FxHashSet::from_iter(unused);
        let fields = subgraph
            .schema
            .types()
            .flat_map(Type::fields)
            .filter(|field| !unused.contains(field));
        let returned = fields
            .map(|field| field.ty().named())
            .filter(|&ty| is_composite(ty));
        let listed = emptied.iter().filter_map(|it| it.as_type()).filter(|ty| {
            ty.mentioned_by()
                .any(|union| !subgraph.federation.owns(*union))
        });
        let mut referenced: Vec<_> = returned
            .chain(listed)
            .filter(|ty| emptied.contains(&**ty))
            .collect();
        referenced.sort_by_key(|ty| ty.id());
        referenced.dedup();
        diagnostics.extend(referenced.into_iter().map(only_unused_externals));
    }
    dropped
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
