//! The schema that requests are held to.

use tagcut_contract::Contract;
use tagcut_contract::internal::Dialect;
use tagcut_diagnostics::Diagnostics;
use tagcut_introspection::internal::listed_types;
use tagcut_schema::{ElementId, Schema, View};

use crate::settings::{Disclosure, Limits};

/// A router takes this for any supergraph, though no subgraph defines it.
const DEFER: &str =
    "directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT";

#[derive(Clone)]
pub(crate) struct Served {
    /// The contract, printed and loaded again. Nothing hidden exists in it, so no answer, suggestion
    /// or timing can depend on what is hidden.
    pub alone: Contract,
    /// With all that it hides. Only the owner's reasons come from this.
    pub whole: Contract,
    /// The types that introspection lists, in their order and sorted.
    pub listed: Vec<ElementId>,
    pub listed_sorted: Vec<ElementId>,
    /// Whether `@defer` is there only for a router.
    pub has_unlisted_defer: bool,
    pub limits: Limits,
    pub disclosure: Disclosure,
}

impl Served {
    pub(crate) fn new(contract: &Contract) -> Result<Self, Diagnostics> {
        let schema = contract.schema();
        let has_unlisted_defer =
            schema.dialect() == Dialect::Supergraph && schema.directive_named("defer").is_none();
        let alone = contract.printed_and_loaded(if has_unlisted_defer { DEFER } else { "" })?;
        let listed: Vec<ElementId> = listed_types(alone.api().into())
            .iter()
            .map(|ty| ty.id().into())
            .collect();
        let mut listed_sorted = listed.clone();
        listed_sorted.sort_unstable();
        Ok(Self {
            alone,
            whole: contract.clone(),
            listed,
            listed_sorted,
            has_unlisted_defer,
            limits: Limits::default(),
            disclosure: Disclosure::default(),
        })
    }

    pub(crate) fn view(&self) -> View<'_> {
        self.alone.api().into()
    }

    pub(crate) fn schema(&self) -> &Schema {
        self.alone.schema()
    }
}
