//! Makes one type of each name: output types by union, inputs by intersection, and enums by how
//! they are used.

mod access;
mod arguments;
mod context;
mod definitions;
mod elements;
mod enums;
mod externals;
mod fields;
mod inputs;
mod interface_objects;
mod members;
mod overrides;
mod settle;
mod sharing;
mod types;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Diagnostics};
use tagcut_schema::TypeKind;
use tagcut_threads::Threads;

use crate::codes;
use crate::directives::Names;
use crate::model::{Annotations, Member, Merged, TypeId};
use crate::phase_diagnostics::PhaseDiagnostics;
use crate::service::Service;
use context::{Context, Usages};

pub(crate) fn merge<'a>(
    services: &'a [Service<'a>],
    threads: Threads,
    findings: &mut PhaseDiagnostics<'_>,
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
    let mut merger = Merger {
        merged: &mut merged,
        mergeable: &mergeable,
        threads,
        findings,
        usages: Usages::default(),
    };
    // Objects ask what interface objects resolve for them, and enums ask how everything else uses
    // them.
    merger.merge_members(&[TypeKind::Interface]);
    merger.check_sharing_of_stand_ins();
    merger.merge_members(&[TypeKind::Object, TypeKind::InputObject]);
    merger.merged.directives = definitions::merge(&mut merger.context());
    merger.merge_members(&[TypeKind::Enum]);

    for &id in &mergeable {
        if matches!(merged.types[id].kind, TypeKind::Scalar | TypeKind::Union) {
            merged.types[id].annotations =
                elements::annotations(&merged, &merged.types[id].versions);
        }
    }
    merged.annotations = elements::schema_annotations(&merged);
    interface_objects::add_fields(&mut merged, &mergeable);
    access::propagate(&mut merged);
    settle::settle_all(&mut merged, findings);
    let lacks_queries = match merged.roots[0] {
        // A root that could not be merged is empty too, and has its own error.
        Some(query) => merged.types[query].members.is_empty() && mergeable.contains(&query),
        None => true,
    };
    if lacks_queries {
        findings.add(no_queries(&merged));
    }
    findings.end_phase()?;
    Ok(merged)
}

/// Runs the rules, and stores what they return.
struct Merger<'m, 'p, 'a> {
    merged: &'m mut Merged<'a>,
    mergeable: &'m [TypeId],
    threads: Threads,
    findings: &'m mut PhaseDiagnostics<'p>,
    usages: Usages<'a>,
}

/// What one thread makes of some types.
struct Batch<'p, 'a> {
    types: Vec<Contents<'a>>,
    findings: PhaseDiagnostics<'p>,
    usages: Usages<'a>,
}

struct Contents<'a> {
    id: TypeId,
    members: Vec<Member<'a>>,
    annotations: Annotations<'a>,
}

impl<'p, 'a> Merger<'_, 'p, 'a> {
    /// Merges the types of some kinds. They do not read each other, so batches of them can go to
    /// threads.
    fn merge_members(&mut self, kinds: &[TypeKind]) {
        const BATCH: usize = 64;
        let mut ids = self.mergeable.to_vec();
        ids.retain(|&id| kinds.contains(&self.merged.types[id].kind));
        let batches = self
            .threads
            .map(ids.chunks(BATCH), |ids| self.merge_batch(ids));
        for batch in batches {
            self.findings.absorb(batch.findings);
            self.usages.absorb(batch.usages);
            for contents in batch.types {
                let ty = &mut self.merged.types[contents.id];
                ty.members = contents.members;
                ty.annotations = contents.annotations;
                self.merged.index_fields(contents.id);
            }
        }
    }

    fn merge_batch(&self, ids: &[TypeId]) -> Batch<'p, 'a> {
        let mut batch = Batch {
            types: Vec::with_capacity(ids.len()),
            findings: self.findings.fork(),
            usages: Usages::default(),
        };
        let context = &mut Context {
            merged: self.merged,
            findings: &mut batch.findings,
            usages: &mut batch.usages,
        };
        for &id in ids {
            let ty = &self.merged.types[id];
            let members = match ty.kind {
                TypeKind::InputObject => inputs::merge(context, id),
                TypeKind::Enum => enums::merge(context, id, self.usages.of(id)),
                _ => fields::merge(context, id),
            };
            let annotations = elements::annotations(self.merged, &ty.versions);
            batch.types.push(Contents {
                id,
                members,
                annotations,
            });
        }
        batch
    }

    fn check_sharing_of_stand_ins(&mut self) {
        for &id in self.mergeable {
            if self.merged.types[id].kind == TypeKind::Object {
                interface_objects::check_sharing(&mut self.context(), id);
            }
        }
    }

    fn context(&mut self) -> Context<'_, 'p, 'a> {
        Context {
            merged: self.merged,
            findings: self.findings,
            usages: &mut self.usages,
        }
    }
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
