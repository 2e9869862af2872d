//! The contracts of keys such as `{"excludedTags": ["internal"]}`, cut when they are first asked for.

use std::collections::BTreeSet;
use std::sync::Arc;

use tagcut::{Diagnostics, Filter, Policy, Source, TaggedSchema};
use tagcut_enforce::internal::Cache;
use tagcut_project::internal::serve::KeysTable;

use crate::audience::{Audience, Terms};
use crate::metrics::{Counters, Metrics};

/// What the log and the metrics call all of them, since keys are countless.
pub(crate) const LABEL: &str = "key";

/// The tags of a key, whatever their order and spacing.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tags {
    included: BTreeSet<String>,
    excluded: BTreeSet<String>,
}

pub(crate) struct KeyedContracts {
    schema: TaggedSchema,
    policy: Policy,
    options: KeysTable,
    terms: Terms,
    counters: Arc<Counters>,
    cache: Cache<Tags, Arc<Audience>>,
    /// One is cut at a time, so that a burst of new keys takes one core and bounded memory.
    cutting: tokio::sync::Mutex<()>,
}

impl KeyedContracts {
    pub(crate) fn new(
        schema: TaggedSchema,
        policy: Policy,
        options: KeysTable,
        terms: &Terms,
        metrics: &Metrics,
    ) -> Self {
        let most = options.cache.map_or(64, usize::from).max(2);
        let mut terms = terms.clone();
        // Together they keep as many operations as four named contracts.
        terms.limits.cache_bytes /= most.div_ceil(4);
        let counters = metrics.of_contract(LABEL);
        let cutting = tokio::sync::Mutex::default();
        Self {
            schema,
            policy,
            options,
            terms,
            counters,
            cache: Cache::new(most),
            cutting,
        }
    }

    /// The error is a code for the log.
    pub(crate) async fn audience(
        self: &Arc<Self>,
        key: &str,
    ) -> Result<Arc<Audience>, &'static str> {
        let filter = Filter::from_key(&Source::new("key", key)).map_err(first_code)?;
        let tags = Tags {
            included: filter.included_tags().map(str::to_owned).collect(),
            excluded: filter.excluded_tags().map(str::to_owned).collect(),
        };
        if tags.included.is_empty() && tags.excluded.is_empty() {
            return Err("KEY_WITHOUT_TAGS");
        }
        if let Some(known) = self.cache.get(&tags) {
            return Ok(known);
        }
        let _turn = self.cutting.lock().await;
        if let Some(cut_meanwhile) = self.cache.get(&tags) {
            return Ok(cut_meanwhile);
        }
        let contracts = self.clone();
        let cut = tokio::task::spawn_blocking(move || contracts.cut(filter)).await;
        let audience = Arc::new(cut.map_err(|_| "PANIC")?.map_err(first_code)?);
        self.cache.insert(tags, audience.clone(), 1);
        Ok(audience)
    }

    fn cut(&self, filter: Filter) -> Result<Audience, Diagnostics> {
        let filter = filter
            .unreachable(self.options.hide_unreachable.0)
            .cascade(self.options.cascade)
            .include_referenced(self.options.include_referenced);
        let contract = self.schema.evaluate(&filter).into_contract(&self.policy)?;
        Audience::new(LABEL, &contract, &self.terms, self.counters.clone())
    }
}

fn first_code(faults: Diagnostics) -> &'static str {
    let first = faults.iter().find(|fault| fault.is_error());
    first.map_or("INVALID_KEY", |fault| fault.code().name())
}
