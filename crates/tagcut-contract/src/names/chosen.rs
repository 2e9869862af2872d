//! What a filter's patterns and operations choose.

use rustc_hash::FxHashMap;
use tagcut_schema::{Element, ElementId, Schema};

use super::pattern::Pattern;
use super::search::{Found, Search};
use crate::Filter;
use crate::index::Index;

/// Why an element counts as included, though it may have no tag.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Choice {
    /// A position among the filter's patterns to show.
    Pattern(usize),
    /// A position among the filter's uses.
    Used(usize),
    /// The contract would be invalid with the other element and without this.
    NeededBy(ElementId),
    /// It keeps a type that is needed from being empty.
    Filler,
}

/// What the patterns and operations of a filter come to in one schema.
#[derive(Default)]
pub(crate) struct Chosen {
    pub shown: FxHashMap<ElementId, Choice>,
    /// Each with a position among the filter's patterns to hide.
    pub hidden: FxHashMap<ElementId, usize>,
    pub unmatched: Vec<Unmatched>,
    /// Each pattern to hide that is otherwise sound, with its expansions that match nothing.
    pub partly_matched: Vec<(String, Vec<String>)>,
}

/// A pattern that matches nothing, or has an alternative that does not.
pub(crate) struct Unmatched {
    pub pattern: String,
    /// That part of it, without braces.
    pub part: String,
}

impl Chosen {
    /// A malformed pattern matches nothing here, and the guards refuse it.
    pub(crate) fn by_patterns(schema: &Schema, index: &Index, filter: &Filter) -> Self {
        let mut chosen = Self::default();
        let search = Search::new(schema, index);
        for (position, text) in filter.shown.iter().enumerate() {
            for id in chosen.find(&search, text, false) {
                chosen.shown.entry(id).or_insert(Choice::Pattern(position));
            }
        }
        for (position, text) in filter.hidden.iter().enumerate() {
            for id in chosen.find(&search, text, true) {
                chosen.hidden.entry(id).or_insert(position);
            }
        }
        chosen
    }

    /// What a pattern matches. Notes the parts of it that match nothing.
    fn find<'a>(
        &mut self,
        search: &Search<'a>,
        text: &str,
        hides: bool,
    ) -> impl Iterator<Item = ElementId> + use<'a> {
        let found = match Pattern::parse(text) {
            Ok(pattern) => search.find(&pattern),
            Err(_) => Found::default(),
        };
        if hides && found.unmatched.is_empty() && !found.idle.is_empty() {
            self.partly_matched.push((text.to_owned(), found.idle));
        }
        for part in found.unmatched {
            self.unmatched.push(Unmatched {
                pattern: text.to_owned(),
                part,
            });
        }
        found.by_reading.into_iter().flatten().map(Element::id)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.shown.is_empty() && self.hidden.is_empty()
    }
}
