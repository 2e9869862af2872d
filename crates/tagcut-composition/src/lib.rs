//! Composes federation subgraphs into the supergraph that Apollo's composers write, or refuses them
//! under Apollo's codes.
//!
//! The `tagcut` crate's `Loader` is the way in. Each phase reports all that it finds, and an error
//! ends the run there:
//!
//! 1. `load` checks each subgraph, and upgrades those of Federation 1.
//! 2. `merge` makes one type of each name, and `checks` looks at the result beside the subgraphs.
//! 3. `print` writes the supergraph, which is then validated like any schema.
//! 4. `routes` proves that a router can answer every query. It runs beside the third, whose errors
//!    come first.
//! 5. Every mark of the subgraphs is ticked off against the supergraph.

mod checks;
pub mod codes;
mod directives;
mod load;
mod merge;
mod misquoted;
mod model;
mod phase_diagnostics;
mod print;
mod provenance;
mod routes;
mod service;
mod subgraph;
mod supergraph;
mod values;

use std::sync::Arc;

use tagcut_contract::TaggedSchema;
use tagcut_contract::internal::{Part, lost_in_generating};
use tagcut_diagnostics::{Diagnostics, Source};
use tagcut_threads::Threads;

use directives::Kind;
use phase_diagnostics::PhaseDiagnostics;
use provenance::{Subgraphs, Suspect};
pub use subgraph::Subgraph;

/// A supergraph that was composed from subgraphs.
#[derive(Clone, Debug)]
pub struct Composition {
    source: Source,
    schema: TaggedSchema,
}

impl Composition {
    /// The supergraph, for a router. It is the same for any order of the subgraphs.
    pub fn sdl(&self) -> &str {
        self.source.text()
    }

    /// The supergraph, to cut contracts from. Its warnings are those of the subgraphs and of
    /// composing them, and every diagnostic and reason about it points into a subgraph.
    pub fn schema(&self) -> &TaggedSchema {
        &self.schema
    }
}

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::load::{LoadedSubgraphs, Options, draft};

    /// The same composition, whose schema has been told more.
    pub fn with_schema(
        composition: crate::Composition,
        schema: crate::TaggedSchema,
    ) -> crate::Composition {
        crate::Composition {
            schema,
            ..composition
        }
    }

    /// See `tagcut::Loader::compose`.
    pub fn compose(
        subgraphs: &[crate::Subgraph],
        options: Options<'_>,
    ) -> Result<crate::Composition, tagcut_diagnostics::Diagnostics> {
        crate::compose(subgraphs, options)
    }
}

fn compose(subgraphs: &[Subgraph], options: load::Options<'_>) -> Result<Composition, Diagnostics> {
    let mut findings = PhaseDiagnostics::new(options.policy, options.warnings.to_vec());
    let sources = subgraphs.iter().flat_map(Subgraph::sources);
    let bytes = sources.map(|source| source.text().len()).sum();
    let threads = Threads::for_bytes(bytes);
    let loaded = load::load_all(subgraphs, &options, threads, &mut findings)?;
    let services = service::read_all(&loaded, threads, &mut findings)?;
    let merged = merge::merge(&services, threads, &mut findings)?;
    checks::check(&merged, &mut findings);
    findings.end_phase()?;

    let has_inaccessible = merged.names.of(Kind::Inaccessible).is_some();
    let hidden_in_composed = checks::composed::faults(&merged);
    let suspects = suspects(&loaded, &merged);

    // Whichever thread is done with the merged schema last frees it, which takes a while.
    let merged = Arc::new(merged);
    if options.skips_cleanup {
        std::mem::forget(merged.clone());
    }
    let to_print = merged.clone();
    let mut faults = findings.fork();
    let print_and_load = || {
        let schemas = loaded.iter().map(|part| part.schema.clone()).collect();
        let source = print::supergraph(&to_print, schemas);
        drop(to_print);
        let schema = supergraph::load(source.clone(), has_inaccessible, &mut faults);
        (source, schema)
    };
    let prove = || {
        let unanswerable = routes::check(&merged);
        drop(merged);
        unanswerable
    };
    let (unanswerable, (source, schema)) = threads.join(prove, print_and_load);
    findings.absorb(faults);
    let Some(schema) = schema else {
        return Err(findings.give_up());
    };
    findings.extend(hidden_in_composed);
    findings.end_phase()?;
    findings.extend(unanswerable);

    account_for_marks(&schema, &loaded, &suspects, &mut findings);
    if options.skips_cleanup {
        std::mem::forget(services);
    }
    let mut parts = Vec::with_capacity(loaded.len());
    for part in &loaded {
        parts.push(Part {
            name: part.subgraph.name().to_owned(),
            schema: part.schema.clone(),
        });
    }
    let provenance = Subgraphs {
        parts,
        with_false_marks: suspects,
        warnings: findings.finish()?,
    };
    Ok(Composition {
        source,
        schema: schema.with_provenance(Arc::new(provenance)),
    })
}

/// The subgraphs in which a filter must look for directives that only pass for marks.
fn suspects(loaded: &[load::Loaded<'_>], merged: &model::Merged<'_>) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for (position, part) in loaded.iter().enumerate() {
        if part.has_false_marks {
            let adopted = merged.names.adopted[position].clone();
            suspects.push(Suspect { position, adopted });
        }
    }
    suspects
}

/// Reports the marks that the supergraph lacks.
fn account_for_marks(
    supergraph: &TaggedSchema,
    loaded: &[load::Loaded<'_>],
    suspects: &[Suspect],
    findings: &mut PhaseDiagnostics<'_>,
) {
    for Suspect { position, adopted } in suspects {
        let false_marks = loaded[*position].schema.false_marks(None, adopted);
        findings.extend(false_marks.iter().map(load::dropped_mark));
    }
    let written: Vec<_> = loaded.iter().map(|part| &part.schema).collect();
    findings.extend(lost_in_generating(supergraph, &written));
}
