//! Choosing by name: what a filter's patterns match, and what its operations need.

mod braces;
mod needs;
mod pattern;
mod search;

use rustc_hash::FxHashMap;
use tagcut_schema::{ElementId, Schema};

pub(crate) use needs::add_needs;
pub use pattern::Pattern;
pub(crate) use pattern::matches_name;
use search::Search;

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
    /// Each pattern that matches nothing, or has an alternative that does not, and that part of it without braces.
    pub unmatched: Vec<(String, String)>,
}

impl Chosen {
    /// A malformed pattern matches nothing here, and the guards refuse it.
    pub(crate) fn by_patterns(schema: &Schema, index: &Index, filter: &Filter) -> Self {
        let (mut chosen, search) = (Self::default(), Search::new(schema, index));
        let lists = [(&filter.shown, true), (&filter.hidden, false)];
        for (patterns, shows) in lists {
            let parsed = patterns
                .iter()
                .enumerate()
                .filter_map(|(position, text)| Some((position, Pattern::parse(text).ok()?)));
            for (position, pattern) in parsed {
                let unmatched = search.find(&pattern, &mut |element| match shows {
                    true => {
                        _ = chosen
                            .shown
                            .entry(element.id())
                            .or_insert(Choice::Pattern(position))
                    }
                    false => _ = chosen.hidden.entry(element.id()).or_insert(position),
                });
                chosen.unmatched.extend(
                    unmatched
                        .into_iter()
                        .map(|part| (pattern.to_string(), part)),
                );
            }
        }
        chosen
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.shown.is_empty() && self.hidden.is_empty()
    }
}
