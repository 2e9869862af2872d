//! Composes federation subgraphs into the supergraph that Apollo's composers write, or refuses them under Apollo's codes.
//!
//! The `tagcut` crate's `Loader` is the way in. Each phase reports all that it finds, and an error ends the run there:
//!
//! 1. `load` checks each subgraph, and upgrades those of Federation 1.
//! 2. `merge` makes one type of each name, and `checks` looks at the result beside the subgraphs.
//! 3. `print` writes the supergraph, which is then validated like any schema.
//! 4. `routes` proves that a router can answer every query. It runs beside the third, whose errors come first.

mod checks;
pub mod codes;
mod directives;
mod findings;
mod load;
mod merge;
mod model;
mod print;
mod routes;
mod service;
mod subgraph;
mod values;

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::{Diagnostics, Source};
use tagcut_threads::Threads;

use findings::Findings;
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

    /// The supergraph, to cut contracts from. Its warnings are those of the subgraphs and of composing them, and every
    /// diagnostic and reason about it points into a subgraph.
    pub fn schema(&self) -> &TaggedSchema {
        &self.schema
    }
}

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::load::Options;

    /// See `tagcut::Loader::compose`.
    pub fn compose(
        subgraphs: &[crate::Subgraph],
        options: Options<'_>,
    ) -> Result<crate::Composition, tagcut_diagnostics::Diagnostics> {
        crate::compose(subgraphs, options)
    }
}

fn compose(subgraphs: &[Subgraph], options: load::Options<'_>) -> Result<Composition, Diagnostics> {
    let mut findings = Findings::new(options.policy, options.warnings.to_vec());
    let bytes = subgraphs
        .iter()
        .flat_map(Subgraph::sources)
        .map(|source| source.text().len())
        .sum();
    let threads = Threads::for_bytes(bytes);
    let loaded = load::load_all(subgraphs, &options, threads, &mut findings)?;
    let services = service::read_all(&loaded, threads, &mut findings)?;
    let merged = merge::merge(&services, threads, &mut findings)?;
    checks::check(&merged, &mut findings);
    findings.end_phase()?;

    let print_and_load = || {
        let subgraphs = loaded.iter().map(|it| it.schema.clone()).collect();
        let (source, mut own) = (print::supergraph(&merged, subgraphs), findings.fork());
        (
            load::load_supergraph(source.clone(), &merged, &mut own),
            source,
            own,
        )
    };
    let (unanswerable, (schema, source, of_loading)) =
        threads.join(|| routes::check(&merged), print_and_load);
    findings.absorb(of_loading);
    findings.end_phase()?;
    let schema = schema.ok_or_else(|| findings.give_up())?;
    findings.extend(unanswerable);

    if options.skips_cleanup {
        std::mem::forget(merged);
        std::mem::forget(services);
    }
    let parts = loaded
        .iter()
        .map(|it| {
            (
                it.subgraph.name().to_owned(),
                it.schema.clone(),
                it.has_false_marks,
            )
        })
        .collect();
    Ok(Composition {
        source,
        schema: schema.composed_from(parts, findings.finish()?),
    })
}
