//! Makes one type of each name: output types by union, inputs by intersection, and enums by how they are used.

mod arguments;
mod definitions;
mod elements;
mod enums;
mod externals;
mod fields;
mod inputs;
mod interface_objects;
mod overrides;
mod sharing;
mod types;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Diagnostics};
use tagcut_schema::TypeKind;
use tagcut_threads::Threads;

use crate::codes;
use crate::directives::{Names, access, settle_all};
use crate::findings::Findings;
use crate::model::{Annotations, Merged, TypeId, Version, Versions};
use crate::service::Service;

/// What the rules share. They read `merged`, and the driver here stores what they return.
struct Context<'c, 'p, 'a> {
    merged: &'c Merged<'a>,
    findings: &'c mut Findings<'p>,
    usages: &'c mut enums::Usages<'a>,
}

pub(crate) fn merge<'a>(
    services: &'a [Service<'a>],
    threads: Threads,
    findings: &mut Findings<'_>,
) -> Result<Merged<'a>, Diagnostics> {
    findings.release_deferred();
    let names = Names::read(services, findings);
    let mut merged = Merged {
        services,
        names,
        types: Vec::new(),
        type_ids: Vec::new(),
        field_positions: FxHashMap::default(),
        roots: [None; 3],
        directives: Vec::new(),
        annotations: Annotations::default(),
    };
    let mergeable = types::gather(&mut merged, findings);
    let mut usages = enums::Usages::default();

    // Objects ask what interface objects resolve for them, and enums ask how everything else uses them.
    merge_members(
        &mut merged,
        &mergeable,
        &[TypeKind::Interface],
        threads,
        findings,
        &mut usages,
    );
    let mut context = Context {
        merged: &merged,
        findings,
        usages: &mut usages,
    };
    for &id in mergeable
        .iter()
        .filter(|&&id| merged.types[id].kind == TypeKind::Object)
    {
        interface_objects::check_sharing(&mut context, id);
    }
    merge_members(
        &mut merged,
        &mergeable,
        &[TypeKind::Object, TypeKind::InputObject],
        threads,
        findings,
        &mut usages,
    );
    merged.directives = definitions::merge(&mut Context {
        merged: &merged,
        findings,
        usages: &mut usages,
    });
    merge_members(
        &mut merged,
        &mergeable,
        &[TypeKind::Enum],
        threads,
        findings,
        &mut usages,
    );

    for &id in &mergeable {
        if matches!(merged.types[id].kind, TypeKind::Scalar | TypeKind::Union) {
            merged.types[id].annotations =
                elements::annotations(&merged, &merged.types[id].versions);
        }
    }
    merged.annotations = elements::schema_annotations(&merged);
    interface_objects::add_fields(&mut merged, &mergeable);
    access::propagate(&mut merged);
    settle_all(&mut merged, findings);
    if merged.roots[0]
        .is_none_or(|query| merged.types[query].members.is_empty() && mergeable.contains(&query))
    {
        findings.add(no_queries(&merged));
    }
    findings.end_phase().map(|()| merged)
}

/// Merges the types of some kinds. They do not read each other, so batches of them can go to threads.
fn merge_members<'a>(
    merged: &mut Merged<'a>,
    mergeable: &[TypeId],
    kinds: &[TypeKind],
    threads: Threads,
    findings: &mut Findings<'_>,
    usages: &mut enums::Usages<'a>,
) {
    const BATCH: usize = 64;
    let ids: Vec<_> = mergeable
        .iter()
        .copied()
        .filter(|&id| kinds.contains(&merged.types[id].kind))
        .collect();
    let batches = threads.map(ids.chunks(BATCH), |batch| {
        let (mut findings, mut noted) = (findings.fork(), enums::Usages::default());
        let context = &mut Context {
            merged,
            findings: &mut findings,
            usages: &mut noted,
        };
        let merge_one = |&id: &TypeId| {
            let members = match merged.types[id].kind {
                TypeKind::InputObject => inputs::merge(context, id),
                TypeKind::Enum => enums::merge(context, id, usages),
                _ => fields::merge(context, id),
            };
            (
                id,
                members,
                elements::annotations(merged, &merged.types[id].versions),
            )
        };
        (
            batch.iter().map(merge_one).collect::<Vec<_>>(),
            findings,
            noted,
        )
    });

    for (types, found, noted) in batches {
        findings.absorb(found);
        usages.absorb(noted);
        for (id, members, annotations) in types {
            (merged.types[id].members, merged.types[id].annotations) = (members, annotations);
            merged.index_fields(id);
        }
    }
}

/// The versions of each member of some versions, in the order that the members first appear.
fn group_members<'a>(merged: &Merged<'a>, parents: &[Version<'a>]) -> Vec<Versions<'a>> {
    let members_of = |parent: Version<'a>| {
        let own = parent
            .element
            .members()
            .filter(move |&member| !merged.service(parent).is_left_out(member));
        own.map(move |element| Version { element, ..parent })
    };
    if let [only] = parents {
        let mut groups = Vec::with_capacity(only.element.members().len());
        groups.extend(members_of(*only).map(|member| Versions::from([member])));
        return groups;
    }
    let (mut groups, mut positions) = (Vec::<Versions<'a>>::new(), FxHashMap::default());
    for member in parents.iter().flat_map(|&parent| members_of(parent)) {
        let position = *positions
            .entry(member.element.name())
            .or_insert(groups.len());
        if position == groups.len() {
            groups.push(Versions::new());
        }
        groups[position].push(member);
    }
    groups
}

fn no_queries(merged: &Merged<'_>) -> Diagnostic {
    let diagnostic = Diagnostic::new(
        &codes::NO_QUERIES,
        "no subgraph has a field on its query root",
    );
    let mut types = merged.types.iter().filter_map(|ty| ty.versions.first());
    let placed = diagnostic.at_known(
        types.next().map(|first| first.element.location()),
        "nothing leads to this",
    );
    placed.with_help("add `type Query { … }` to a subgraph")
}
