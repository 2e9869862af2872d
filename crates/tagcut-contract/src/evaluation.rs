use std::fmt;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use tagcut_schema::{Element, ElementId};

use crate::engine::{self, Cause, Verdicts};
use crate::{Filter, TaggedSchema};

/// What a filter hides in a schema, and why. It may have conflicts, so it can be explained but not
/// printed.
pub struct Evaluation {
    pub(crate) schema: TaggedSchema,
    pub(crate) filter: Filter,
    pub(crate) verdicts: Verdicts,
    /// Per unreachable type, a hidden element that would reach it. Made for the first explanation
    /// that needs it.
    pub(crate) lost_paths: OnceLock<FxHashMap<ElementId, ElementId>>,
    /// Without a filter of the user's, no option can resolve a conflict.
    pub(crate) has_users_filter: bool,
}

impl TaggedSchema {
    /// Works out what a filter hides and why, even if that leaves conflicts.
    pub fn evaluate(&self, filter: &Filter) -> Evaluation {
        Evaluation::new(self.clone(), filter.clone())
    }
}

impl Evaluation {
    pub(crate) fn new(schema: TaggedSchema, filter: Filter) -> Self {
        let verdicts = engine::run(&schema, schema.index(), &filter);
        Self {
            schema,
            filter,
            verdicts,
            lost_paths: OnceLock::new(),
            has_users_filter: true,
        }
    }

    pub(crate) fn of_inaccessible(schema: TaggedSchema, filter: Filter) -> Self {
        let verdicts = engine::run_without_masking(&schema, schema.index(), &filter);
        Self {
            schema,
            filter,
            verdicts,
            lost_paths: OnceLock::new(),
            has_users_filter: false,
        }
    }

    /// The whole schema.
    pub fn schema(&self) -> &TaggedSchema {
        &self.schema
    }

    /// The filter.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// Whether an element is visible. One of another schema never is, even if that was loaded from
    /// the same text.
    #[inline]
    pub fn shows(&self, element: impl Into<ElementId>) -> bool {
        let id = element.into();
        // The stand-in for undefined types is what such an ID turns into.
        self.schema.contains(id) && id.index() > 0 && self.verdicts.shows(id)
    }

    /// Whether it is the filter that hides an element, which would otherwise be part of the API.
    #[inline]
    pub(crate) fn hides_from_api(&self, element: Element<'_>) -> bool {
        !matches!(self.verdicts.cause(element), Cause::Shown | Cause::Absent)
            && self.schema.index().is_api(element)
    }

    /// How many conflicts keep the visible part from being a valid schema.
    pub fn conflict_count(&self) -> usize {
        self.verdicts.conflicts.len()
    }

    /// The elements that would be visible without [`Filter::cascade`].
    pub fn cascaded(&self) -> impl Iterator<Item = Element<'_>> + Clone {
        let elements = self
            .verdicts
            .cascaded
            .iter()
            .map(|&id| self.schema.element(id));
        elements.filter(|&element| self.schema.index().is_api(element))
    }
}

impl fmt::Debug for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden: Vec<_> = self
            .schema
            .api_elements()
            .filter(|&element| !self.shows(element))
            .collect();
        f.debug_struct("Evaluation")
            .field("filter", &self.filter)
            .field("hidden", &hidden)
            .finish_non_exhaustive()
    }
}
