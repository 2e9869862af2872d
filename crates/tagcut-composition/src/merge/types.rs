//! Finds each type's versions, its kind, and its interfaces or members.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INTERFACE_OBJECT_USAGE_ERROR;
use tagcut_federation::internal::name_in_supergraph;
use tagcut_schema::{self as schema, Element, OperationKind, Origin, TypeKind};

use crate::codes;
use crate::findings::Findings;
use crate::model::{Merged, Type, TypeId, Version, Versions};
use crate::service::Service;

const RESERVED_PREFIXES: [&str; 2] = ["join__", "link__"];

/// Fills in the types without their members. Returns those whose versions can be merged.
pub(super) fn gather<'a>(merged: &mut Merged<'a>, findings: &mut Findings<'_>) -> Vec<TypeId> {
    let mut by_name = FxHashMap::<&str, Versions<'a>>::default();
    for (graph, service) in merged.services.iter().enumerate() {
        for ty in composed_types(service) {
            by_name
                .entry(name_in_supergraph(ty))
                .or_default()
                .push(Version {
                    graph,
                    element: *ty,
                });
        }
    }
    let mut sorted: Vec<_> = by_name.into_iter().collect();
    sorted.sort_unstable_by_key(|&(name, _)| name);

    merged.type_ids = merged
        .services
        .iter()
        .map(|service| vec![None; service.schema.definitions().len() + 1])
        .collect();
    merged.types.reserve_exact(sorted.len());
    for (id, (name, versions)) in sorted.into_iter().enumerate() {
        versions.iter().for_each(|version| {
            merged.type_ids[version.graph][version.element.id().index()] = Some(id)
        });
        let (annotations, mentions, objects, members) = Default::default();
        merged.types.push(Type {
            name,
            kind: TypeKind::Scalar,
            versions,
            annotations,
            mentions,
            objects,
            members,
        });
    }
    let mut mergeable = Vec::new();
    for id in merged.in_source_order() {
        merged.types[id].kind = kind_of(merged, merged.types[id].versions[0]);
        merged.types[id]
            .versions
            .retain(|version| version.element.origin() != Origin::BuiltIn);
        let Type { name, versions, .. } = &merged.types[id];
        findings.extend(without_base(merged, name, versions));
        match fault(merged, name, versions) {
            Some(fault) => {
                // Interface objects without an interface can still be compared with each other.
                mergeable.extend((*fault.code() == INTERFACE_OBJECT_USAGE_ERROR).then_some(id));
                findings.add(fault);
            }
            None => mergeable.extend((!versions.is_empty()).then_some(id)),
        }
    }
    for (slot, &kind) in OperationKind::ALL.iter().enumerate() {
        let mut roots = merged
            .services
            .iter()
            .enumerate()
            .filter_map(|(graph, it)| merged.type_id(graph, it.schema.root(kind)?));
        merged.roots[slot] = roots.next();
    }
    mergeable.iter().for_each(|&id| add_mentions(merged, id));
    merged
        .types
        .iter_mut()
        .for_each(|ty| ty.objects.sort_unstable());
    mergeable
}

/// A subgraph's own types, the built-in scalars, and what those use of a prelude.
fn composed_types<'a>(service: &Service<'a>) -> Vec<schema::Type<'a>> {
    let is_own = |ty: &schema::Type<'a>| match ty.origin() {
        Origin::BuiltIn => ty.kind() == TypeKind::Scalar,
        origin => origin == Origin::Schema,
    };
    let (mut types, of_preludes): (Vec<_>, Vec<_>) = service
        .schema
        .types()
        .filter(|&ty| !service.is_left_out(ty))
        .partition(is_own);
    let mut unused: FxHashSet<_> = of_preludes
        .into_iter()
        .filter(|ty| ty.origin() == Origin::Prelude)
        .collect();
    let roots = OperationKind::ALL
        .iter()
        .filter_map(|&kind| service.schema.root(kind));
    types.extend(roots.filter(|root| unused.remove(root)));
    let mut next = 0;
    while let Some(&ty) = types.get(next).filter(|_| !unused.is_empty()) {
        next += 1;
        let members = ty
            .members()
            .flat_map(|member| member.members().chain([member]));
        let used = members
            .filter_map(Element::named_type)
            .chain(ty.mentions().map(|mention| mention.ty()));
        types.extend(used.filter(|used| unused.remove(used)));
    }
    types
}

fn kind_of<'a>(merged: &Merged<'a>, version: Version<'a>) -> TypeKind {
    match version.as_type() {
        _ if merged.is_interface_object(version) => TypeKind::Interface,
        ty => ty.map_or(TypeKind::Scalar, schema::Type::kind),
    }
}

fn fault<'a>(merged: &Merged<'a>, name: &str, versions: &[Version<'a>]) -> Option<Diagnostic> {
    let &first = versions.first()?;
    let labelled = |code, message: String, label: &dyn Fn(Version<'a>) -> String| {
        merged.at_each(
            Diagnostic::new(code, message),
            versions.iter().copied(),
            |it| (it.element.location(), label(it)),
        )
    };
    if let Some(prefix) = RESERVED_PREFIXES
        .iter()
        .find(|prefix| name.starts_with(**prefix))
    {
        let diagnostic = labelled(
            &codes::RESERVED_TYPE_NAME,
            format!("a supergraph reserves the names that start with `{prefix}`"),
            &|_| "has it".into(),
        );
        return Some(diagnostic.with_help(
            "rename the type; if this is a supergraph, give tagcut its subgraphs instead",
        ));
    }
    if versions
        .iter()
        .any(|&other| kind_of(merged, other) != kind_of(merged, first))
    {
        let describe = |it| match merged.is_interface_object(it) {
            true => "has an interface object".to_owned(),
            false => format!("has {}", kind_of(merged, it).describe()),
        };
        let diagnostic = labelled(
            &codes::TYPE_KIND_MISMATCH,
            format!("`{name}` is of different kinds in different subgraphs"),
            &describe,
        );
        return Some(diagnostic.with_help("make them the same kind, or rename one"));
    }
    versions.iter().all(|&version| merged.is_interface_object(version)).then(|| {
        labelled(
            &INTERFACE_OBJECT_USAGE_ERROR,
            format!("`{name}` stands for an interface that no subgraph defines"),
            &|_| "has an interface object".into(),
        )
        .with_help(format!("define `interface {name}` with a `@key` in another subgraph, or remove `@interfaceObject`"))
    })
}

/// Upgrading has made definitions of the extended objects and interfaces of Federation 1.
fn without_base<'a>(
    merged: &Merged<'a>,
    name: &str,
    versions: &[Version<'a>],
) -> Option<Diagnostic> {
    let is_extension = |version: &Version<'a>| {
        let is_upgraded = |ty: schema::Type<'_>| {
            merged.service(*version).minor_version().is_none()
                && matches!(ty.kind(), TypeKind::Object | TypeKind::Interface)
        };
        version
            .as_type()
            .is_some_and(|ty| ty.syntax().is_extension() && !is_upgraded(ty))
    };
    let is_root = OperationKind::ALL
        .iter()
        .any(|kind| kind.default_root_name() == name);
    (!versions.is_empty() && !is_root && versions.iter().all(is_extension)).then(|| {
        let diagnostic = Diagnostic::new(
            &schema::codes::EXTENSION_WITH_NO_BASE,
            format!("`{name}` is extended, but no subgraph defines it"),
        );
        merged
            .at_each(diagnostic, versions.iter().copied(), |it| {
                (it.element.location(), "extends it".to_owned())
            })
            .with_help("add the subgraph that defines it, or remove `extend` from one")
    })
}

fn add_mentions(merged: &mut Merged<'_>, id: TypeId) {
    let mut seen = FxHashSet::default();
    let written = merged.types[id].versions.iter().flat_map(|version| {
        let mentions = version
            .as_type()
            .into_iter()
            .flat_map(schema::Type::mentions);
        mentions.filter_map(|mention| merged.type_id(version.graph, mention.ty()))
    });
    let mentions: Vec<_> = written.filter(|&other| seen.insert(other)).collect();
    match merged.types[id].kind {
        TypeKind::Union => merged.types[id].objects.clone_from(&mentions),
        TypeKind::Object => mentions
            .iter()
            .for_each(|&interface| merged.types[interface].objects.push(id)),
        _ => {}
    }
    merged.types[id].mentions = mentions;
}
