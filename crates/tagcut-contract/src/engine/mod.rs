//! Decides what a filter hides. `docs/contracts.md` gives the rules that the steps here are numbered by.

mod cascade;
mod conflicts;
mod masking;
mod matching;
mod paths;
mod reach;
mod referenced;

use rustc_hash::FxHashMap;
use tagcut_schema::{DirectiveId, Element, ElementId, Schema};

pub(crate) use conflicts::{Conflict, ConflictKind};
pub(crate) use matching::Marks;

use crate::index::{Index, Mention};
use crate::names::Chosen;
use crate::{Filter, Unreachable};

/// Why an element is hidden. What is inside a hidden element is hidden too, so `Shown` alone means visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Shown,
    /// No part of any API schema.
    Absent,
    /// A linked or prelude type that nothing visible needs.
    Unused,
    Excluded,
    Inaccessible,
    NotIncluded,
    Container,
    Emptied,
    NoImplementer,
    Unreachable,
    /// Hidden to resolve the conflict in [`Verdicts::resolved`].
    Cascade,
}

/// What the engine found.
#[derive(Default)]
pub(crate) struct Verdicts {
    pub causes: Vec<Cause>,
    pub marks: Vec<Marks>,
    pub chosen: Chosen,
    /// Per definition, what the walk of step 7 reached it through. A starting point has itself.
    pub reached_through: Vec<Option<ElementId>>,
    pub kept: Vec<DirectiveId>,
    pub conflicts: Vec<Conflict>,
    pub resolved: FxHashMap<ElementId, Conflict>,
    /// The elements that the cascade hid, or that went with those.
    pub cascaded: Vec<ElementId>,
}

impl Verdicts {
    #[inline]
    pub(crate) fn cause(&self, element: impl Into<ElementId>) -> Cause {
        self.causes
            .get(element.into().index())
            .copied()
            .unwrap_or(Cause::Absent)
    }

    #[inline]
    pub(crate) fn marks(&self, element: impl Into<ElementId>) -> Marks {
        self.marks[element.into().index()]
    }

    #[inline]
    pub(crate) fn shows(&self, element: impl Into<ElementId>) -> bool {
        self.cause(element) == Cause::Shown
    }
}

pub(crate) fn run(schema: &Schema, index: &Index, filter: &Filter) -> Verdicts {
    let mut engine = Engine::with_tags_matched(schema, index, filter);
    engine.keep_directives();
    engine.mask();
    if filter.has_include_list() && (filter.include_referenced || index.is_federation_1) {
        engine.include_referenced();
    }
    engine.hide_what_nothing_needs();
    engine.verdicts.conflicts = engine.conflicts();
    if filter.cascade
        && engine
            .verdicts
            .conflicts
            .iter()
            .any(|conflict| conflict.repair.is_some())
    {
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
    #[inline]
    fn shows(&self, element: impl Into<ElementId>) -> bool {
        self.verdicts.shows(element)
    }

    /// Hides a visible element and all inside it.
    #[inline]
    fn hide(&mut self, element: Element<'a>, cause: Cause) {
        if self.hide_one(element, cause) {
            for member in element.members() {
                if self.hide_one(member, Cause::Container) {
                    member
                        .members()
                        .for_each(|argument| _ = self.hide_one(argument, Cause::Container));
                }
            }
        }
    }

    #[inline]
    fn hide_one(&mut self, element: Element<'a>, cause: Cause) -> bool {
        let was_shown = self.shows(element);
        if was_shown {
            self.verdicts.causes[element.id().index()] = cause;
            self.log.iter_mut().for_each(|log| log.push(element.id()));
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
