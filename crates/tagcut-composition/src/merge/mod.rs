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

use crate::codes;
use crate::directives::{Names, access, settle_all};
use crate::findings::Findings;
use crate::model::{Annotations, Merged, TypeId, Version};
use crate::service::Service;

/// What the rules share. They read `merged`, and the driver here stores what they return.
struct Context<'c, 'p, 'a> {
    merged: &'c Merged<'a>,
    findings: &'c mut Findings<'p>,
    usages: &'c mut enums::Usages<'a>,
}

pub(crate) fn merge<'a>(services: &'a [Service<'a>], findings: &mut Findings<'_>) -> Result<Merged<'a>, Diagnostics> {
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
    for kind in [TypeKind::Interface, TypeKind::Object, TypeKind::InputObject] {
        merge_members(&mut merged, &mergeable, kind, findings, &mut usages);
    }
    merged.directives = definitions::merge(&mut Context { merged: &merged, findings, usages: &mut usages });
    merge_members(&mut merged, &mergeable, TypeKind::Enum, findings, &mut usages);

    for &id in &mergeable {
        merged.types[id].annotations = elements::annotations(&merged, &merged.types[id].versions);
    }
    merged.annotations = elements::schema_annotations(&merged);
    interface_objects::add_fields(&mut merged, &mergeable);
    access::propagate(&mut merged);
    settle_all(&mut merged, findings);
    if merged.roots[0].is_none_or(|query| merged.types[query].members.is_empty() && mergeable.contains(&query)) {
        findings.add(no_queries(&merged));
    }
    findings.end_phase().map(|()| merged)
}

fn merge_members<'a>(
    merged: &mut Merged<'a>,
    mergeable: &[TypeId],
    kind: TypeKind,
    findings: &mut Findings<'_>,
    usages: &mut enums::Usages<'a>,
) {
    for &id in mergeable {
        if merged.types[id].kind != kind {
            continue;
        }
        let context = &mut Context { merged, findings, usages };
        let members = match kind {
            TypeKind::InputObject => inputs::merge(context, id),
            TypeKind::Enum => enums::merge(context, id),
            _ => fields::merge(context, id),
        };
        if merged.types[id].has_fields() {
            merged
                .field_positions
                .extend(members.iter().enumerate().map(|(position, field)| ((id, field.name), position)));
        }
        merged.types[id].members = members;
    }
}

/// The versions of each member of some versions, in the order that the members first appear.
fn group_members<'a>(merged: &Merged<'a>, parents: &[Version<'a>]) -> Vec<Vec<Version<'a>>> {
    let members_of = |parent: Version<'a>| {
        let own = parent.element.members().filter(move |&member| !merged.service(parent).is_left_out(member));
        own.map(move |element| Version { element, ..parent })
    };
    if let [only] = parents {
        return members_of(*only).map(|member| vec![member]).collect();
    }
    let (mut groups, mut positions) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for member in parents.iter().flat_map(|&parent| members_of(parent)) {
        let position = *positions.entry(member.element.name()).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(member);
    }
    groups
}

fn no_queries(merged: &Merged<'_>) -> Diagnostic {
    let diagnostic = Diagnostic::new(&codes::NO_QUERIES, "no subgraph has a field on its query root");
    let mut types = merged.types.iter().filter_map(|ty| ty.versions.first());
    let placed =
        types.next().into_iter().fold(diagnostic, |it, first| it.at(first.element.location(), "nothing leads to this"));
    placed.with_help("add `type Query { … }` to a subgraph")
}
