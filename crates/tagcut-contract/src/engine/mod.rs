//! Decides what a filter hides. `docs/contracts.md` gives the rules that the steps here are
//! numbered by.

mod cascade;
mod conflicts;
mod masking;
mod matching;
mod paths;
mod reach;
mod referenced;
mod verdicts;

use rustc_hash::FxHashMap;
use tagcut_schema::{Element, ElementId, Schema};

pub(crate) use verdicts::{Cause, Conflict, ConflictKind, Verdicts};

use crate::index::{Index, Mention};
use crate::{Filter, Unreachable};

pub(crate) fn run(schema: &Schema, index: &Index, filter: &Filter) -> Verdicts {
    let mut engine = Engine::with_tags_matched(schema, index, filter);
    engine.keep_directives();
    engine.mask();
    if filter.has_include_list() && (filter.include_referenced || index.is_federation_1) {
        engine.include_referenced();
    }
    engine.hide_what_nothing_needs();
    engine.verdicts.conflicts = engine.conflicts();
    if filter.cascade && engine.has_repairable_conflict() {
        engine.cascade();
        engine.verdicts.conflicts = engine.conflicts();
    }
    engine.verdicts
}

/// Steps 1 and 2 alone.
pub(crate) fn run_without_masking(schema: &Schema, index: &Index, filter: &Filter) -> Verdicts {
    let mut engine = Engine::with_tags_matched(schema, index, filter);
    engine.verdicts.conflicts = engine.conflicts();
    engine.verdicts
}

struct Engine<'a> {
    schema: &'a Schema,
    index: &'a Index,
    filter: &'a Filter,
    verdicts: Verdicts,
    /// Like [`Index::default_mentions`], for the uses of kept directives.
    kept_mentions: FxHashMap<ElementId, Vec<Mention>>,
    /// During a cascade, every element in the order that it was hidden.
    log: Option<Vec<ElementId>>,
}

impl<'a> Engine<'a> {
    fn with_tags_matched(schema: &'a Schema, index: &'a Index, filter: &'a Filter) -> Self {
        let mut engine = Self {
            schema,
            index,
            filter,
            verdicts: Verdicts::default(),
            kept_mentions: FxHashMap::default(),
            log: None,
        };
        engine.match_tags();
        engine
    }

    fn has_repairable_conflict(&self) -> bool {
        self.verdicts
            .conflicts
            .iter()
            .any(|conflict| conflict.repair.is_some())
    }

    #[inline]
    fn shows(&self, element: impl Into<ElementId>) -> bool {
        self.verdicts.shows(element)
    }

    /// Hides a visible element and all inside it.
    #[inline]
    fn hide(&mut self, element: Element<'a>, cause: Cause) {
        if !self.hide_one(element, cause) {
            return;
        }
        for member in element.members() {
            if self.hide_one(member, Cause::Container) {
                for argument in member.members() {
                    self.hide_one(argument, Cause::Container);
                }
            }
        }
    }

    #[inline]
    fn hide_one(&mut self, element: Element<'a>, cause: Cause) -> bool {
        let was_shown = self.shows(element);
        if was_shown {
            self.verdicts.causes[element.id().index()] = cause;
            if let Some(log) = &mut self.log {
                log.push(element.id());
            }
        }
        was_shown
    }

    /// Step 7, and the dropping of unused linked and prelude types.
    fn hide_what_nothing_needs(&mut self) {
        self.hide_unused();
        if self.filter.unreachable != Unreachable::Keep {
            self.hide_unreachable();
        }
    }
}
