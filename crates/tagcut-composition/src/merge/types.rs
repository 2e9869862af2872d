//! Finds each type's versions, its kind, and its interfaces or members.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INTERFACE_OBJECT_USAGE_ERROR;
use tagcut_federation::internal::name_in_supergraph;
use tagcut_schema::{self as schema, OperationKind, Origin, TypeKind};

use crate::codes;
use crate::model::{Annotations, Merged, Type, TypeId, Version, Versions};
use crate::phase_diagnostics::PhaseDiagnostics;
use crate::service::Service;

const RESERVED_PREFIXES: [&str; 2] = ["join__", "link__"];

/// Fills in the types without their members. Returns those whose versions can be merged.
pub(super) fn gather<'a>(
    merged: &mut Merged<'a>,
    findings: &mut PhaseDiagnostics<'_>,
) -> Vec<TypeId> {
    add_types(merged);
    let mut mergeable = Vec::new();
    for id in merged.in_source_order() {
        merged.types[id].kind = kind_of(merged, merged.types[id].versions[0]);
        merged.types[id]
            .versions
            .retain(|version| version.element.origin() != Origin::BuiltIn);
        if check(merged, id, findings) {
            mergeable.push(id);
        }
    }
    for (slot, &kind) in OperationKind::ALL.iter().enumerate() {
        merged.roots[slot] = find_root(merged, kind);
    }
    for &id in &mergeable {
        add_mentions(merged, id);
    }
    for ty in &mut merged.types {
        ty.objects.sort_unstable();
    }
    mergeable
}

/// Adds a type for each name, with only its versions.
fn add_types<'a>(merged: &mut Merged<'a>) {
    let mut by_name = FxHashMap::<&str, Versions<'a>>::default();
    for (graph, service) in merged.services.iter().enumerate() {
        merged
            .type_ids
            .push(vec![None; service.schema.definitions().len() + 1]);
        for ty in composed_types(service) {
            let versions = by_name.entry(name_in_supergraph(ty)).or_default();
            versions.push(Version {
                graph,
                element: *ty,
            });
        }
    }
    let mut sorted: Vec<_> = by_name.into_iter().collect();
    sorted.sort_unstable_by_key(|&(name, _)| name);

    merged.types.reserve_exact(sorted.len());
    for (id, (name, versions)) in sorted.into_iter().enumerate() {
        for version in &versions {
            merged.type_ids[version.graph][version.element.id().index()] = Some(id);
        }
        merged.types.push(Type {
            name,
            kind: TypeKind::Scalar,
            versions,
            annotations: Annotations::default(),
            mentions: Vec::new(),
            objects: Vec::new(),
            members: Vec::new(),
        });
    }
}

/// Returns whether a type has versions that can be merged.
fn check(merged: &Merged<'_>, id: TypeId, findings: &mut PhaseDiagnostics<'_>) -> bool {
    let Type { name, versions, .. } = &merged.types[id];
    if versions.is_empty() {
        return false;
    }
    findings.extend(without_base(merged, name, versions));
    if let Some(fault) = reserved_name(merged, name, versions) {
        findings.add(fault);
        return false;
    }
    if let Some(fault) = kind_mismatch(merged, name, versions) {
        findings.add(fault);
        return false;
    }
    // Interface objects without an interface can still be compared with each other.
    findings.extend(without_interface(merged, name, versions));
    true
}

fn find_root(merged: &Merged<'_>, kind: OperationKind) -> Option<TypeId> {
    for (graph, service) in merged.services.iter().enumerate() {
        if let Some(root) = service.schema.root(kind)
            && let Some(id) = merged.type_id(graph, root)
        {
            return Some(id);
        }
    }
    None
}

/// A subgraph's own types, the built-in scalars, and what those use of a prelude.
fn composed_types<'a>(service: &Service<'a>) -> Vec<schema::Type<'a>> {
    let mut types = Vec::new();
    let mut unused = FxHashSet::default();
    for ty in service.schema.types() {
        if service.is_left_out(ty) {
            continue;
        }
        match ty.origin() {
            Origin::Schema => types.push(ty),
            Origin::BuiltIn if ty.kind() == TypeKind::Scalar => types.push(ty),
            Origin::Prelude => _ = unused.insert(ty),
            _ => {}
        }
    }
    for &kind in OperationKind::ALL {
        if let Some(root) = service.schema.root(kind) {
            types.extend(unused.take(&root));
        }
    }
    // The list is its own queue: a prelude's type may use further ones.
    let mut next = 0;
    while !unused.is_empty()
        && let Some(&ty) = types.get(next)
    {
        next += 1;
        for member in ty.members() {
            for element in member.members().chain([member]) {
                if let Some(used) = element.named_type() {
                    types.extend(unused.take(&used));
                }
            }
        }
        for mention in ty.mentions() {
            types.extend(unused.take(&mention.ty()));
        }
    }
    types
}

fn kind_of<'a>(merged: &Merged<'a>, version: Version<'a>) -> TypeKind {
    if merged.is_interface_object(version) {
        return TypeKind::Interface;
    }
    version
        .as_type()
        .map_or(TypeKind::Scalar, schema::Type::kind)
}

fn reserved_name<'a>(
    merged: &Merged<'a>,
    name: &str,
    versions: &[Version<'a>],
) -> Option<Diagnostic> {
    let prefix = RESERVED_PREFIXES
        .into_iter()
        .find(|prefix| name.starts_with(prefix))?;
    let message = format!("a supergraph reserves the names that start with `{prefix}`");
    let help = "rename the type; if this is a supergraph, give tagcut its subgraphs instead";
    let diagnostic = Diagnostic::new(&codes::RESERVED_TYPE_NAME, message).with_help(help);
    Some(merged.at_names(diagnostic, versions.iter().copied(), "has it"))
}

fn kind_mismatch<'a>(
    merged: &Merged<'a>,
    name: &str,
    versions: &[Version<'a>],
) -> Option<Diagnostic> {
    let kind = kind_of(merged, *versions.first()?);
    if versions.iter().all(|&other| kind_of(merged, other) == kind) {
        return None;
    }
    let message = format!("`{name}` is of different kinds in different subgraphs");
    let diagnostic = Diagnostic::new(&codes::TYPE_KIND_MISMATCH, message);
    let diagnostic = merged.at_each(diagnostic, versions.iter().copied(), |version| {
        let kind = if merged.is_interface_object(version) {
            "an interface object"
        } else {
            kind_of(merged, version).describe()
        };
        (version.element.location(), format!("has {kind}"))
    });
    Some(diagnostic.with_help("make them the same kind, or rename one"))
}

fn without_interface<'a>(
    merged: &Merged<'a>,
    name: &str,
    versions: &[Version<'a>],
) -> Option<Diagnostic> {
    if !versions
        .iter()
        .all(|&version| merged.is_interface_object(version))
    {
        return None;
    }
    let message = format!("`{name}` stands for an interface that no subgraph defines");
    let help = format!(
        "define `interface {name}` with a `@key` in another subgraph, or remove `@interfaceObject`"
    );
    let diagnostic = Diagnostic::new(&INTERFACE_OBJECT_USAGE_ERROR, message).with_help(help);
    Some(merged.at_names(
        diagnostic,
        versions.iter().copied(),
        "has an interface object",
    ))
}

/// A root type needs no definition: every subgraph may extend it.
fn without_base<'a>(
    merged: &Merged<'a>,
    name: &str,
    versions: &[Version<'a>],
) -> Option<Diagnostic> {
    let is_root = OperationKind::ALL
        .iter()
        .any(|kind| kind.default_root_name() == name);
    if is_root
        || !versions
            .iter()
            .all(|&version| is_extension(merged, version))
    {
        return None;
    }
    let message = format!("`{name}` is extended, but no subgraph defines it");
    let diagnostic = Diagnostic::new(&schema::codes::EXTENSION_WITH_NO_BASE, message)
        .with_help("add the subgraph that defines it, or remove `extend` from one");
    Some(merged.at_names(diagnostic, versions.iter().copied(), "extends it"))
}

/// Upgrading has made definitions of the extended objects and interfaces of Federation 1.
fn is_extension<'a>(merged: &Merged<'a>, version: Version<'a>) -> bool {
    let Some(ty) = version.as_type() else {
        return false;
    };
    if !ty.syntax().is_extension() {
        return false;
    }
    let is_upgraded = merged.service(version).minor_version().is_none()
        && matches!(ty.kind(), TypeKind::Object | TypeKind::Interface);
    !is_upgraded
}

fn add_mentions(merged: &mut Merged<'_>, id: TypeId) {
    let mut seen = FxHashSet::default();
    let mut mentions = Vec::new();
    for version in &merged.types[id].versions {
        let Some(own) = version.as_type() else {
            continue;
        };
        for mention in own.mentions() {
            if let Some(other) = merged.type_id(version.graph, mention.ty())
                && seen.insert(other)
            {
                mentions.push(other);
            }
        }
    }
    match merged.types[id].kind {
        TypeKind::Union => merged.types[id].objects.clone_from(&mentions),
        TypeKind::Object => {
            for &interface in &mentions {
                merged.types[interface].objects.push(id);
            }
        }
        _ => {}
    }
    merged.types[id].mentions = mentions;
}
