//! Keeps loaded subgraphs from one composition to the next, for an editor.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::Source;

use super::{Loaded, Options, load};
use crate::Subgraph;
use crate::phase_diagnostics::{Found, PhaseDiagnostics};

/// The last result for each subgraph's name. Clones share it.
///
/// A subgraph counts as unchanged only if it is given clones of the same sources.
#[derive(Clone, Debug, Default)]
pub struct LoadedSubgraphs(Arc<Mutex<FxHashMap<String, Kept>>>);

#[derive(Debug)]
struct Kept {
    inputs: Inputs,
    /// `None` if it is not valid.
    schema: Option<TaggedSchema>,
    has_false_marks: bool,
    found: Found,
}

/// All that loading depends on.
#[derive(Debug)]
struct Inputs {
    subgraph: Subgraph,
    preludes: Vec<Source>,
    /// As text, since a policy cannot be compared.
    rules: String,
}

impl LoadedSubgraphs {
    pub(super) fn keep_only(&self, subgraphs: &[Subgraph]) {
        let names: FxHashSet<_> = subgraphs.iter().map(Subgraph::name).collect();
        self.lock().retain(|name, _| names.contains(name.as_str()));
    }

    /// `findings` must be empty, since all that it holds afterwards is kept.
    pub(super) fn load<'a>(
        &self,
        subgraph: &'a Subgraph,
        options: &Options<'_>,
        findings: &mut PhaseDiagnostics<'_>,
    ) -> Option<Loaded<'a>> {
        let rules = (options.policy, options.syntax, options.merges_modules);
        let inputs = Inputs {
            subgraph: subgraph.clone(),
            preludes: (options.preludes)(subgraph),
            rules: format!("{rules:?}"),
        };
        if let Some(kept) = self.lock().get(subgraph.name())
            && kept.inputs.are_same_as(&inputs)
        {
            findings.add_again(&kept.found);
            return Some(Loaded {
                subgraph,
                schema: kept.schema.clone()?,
                has_false_marks: kept.has_false_marks,
            });
        }
        let loaded = load(subgraph, options, findings);
        let kept = Kept {
            inputs,
            schema: loaded.as_ref().map(|it| it.schema.clone()),
            has_false_marks: loaded.as_ref().is_some_and(|it| it.has_false_marks),
            found: findings.so_far(),
        };
        self.lock().insert(subgraph.name().to_owned(), kept);
        loaded
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<String, Kept>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Inputs {
    fn are_same_as(&self, other: &Self) -> bool {
        // The built-in preludes are made anew for each load.
        fn contents(source: &Source) -> [&str; 2] {
            [source.name(), source.text()]
        }
        let preludes = self.preludes.iter().map(contents);
        self.subgraph == other.subgraph
            && self.rules == other.rules
            && preludes.eq(other.preludes.iter().map(contents))
    }
}
