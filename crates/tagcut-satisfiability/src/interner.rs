//! Numbers small sorted sets, so that a set can be part of a key.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

pub(crate) type SetId = usize;
pub(crate) const EMPTY: SetId = 0;

pub(crate) struct Sets<T> {
    sets: Vec<Vec<T>>,
    ids: FxHashMap<Vec<T>, SetId>,
}

impl<T: Copy + Ord + Hash> Sets<T> {
    pub(crate) fn new() -> Self {
        Self {
            sets: vec![Vec::new()],
            ids: FxHashMap::from_iter([(Vec::new(), EMPTY)]),
        }
    }

    pub(crate) fn get(&self, set: SetId) -> &[T] {
        &self.sets[set]
    }

    pub(crate) fn contains(&self, set: SetId, item: T) -> bool {
        self.sets[set].binary_search(&item).is_ok()
    }

    pub(crate) fn is_within(&self, small: SetId, large: SetId) -> bool {
        small == large || is_subset(self.get(small), self.get(large))
    }

    /// The set with an item in it, or without.
    pub(crate) fn with(&mut self, set: SetId, item: T, is_in: bool) -> SetId {
        let found = self.sets[set].binary_search(&item);
        if found.is_ok() == is_in {
            return set;
        }
        let mut items = self.sets[set].clone();
        match found {
            Ok(position) => _ = items.remove(position),
            Err(position) => items.insert(position, item),
        }
        match self.ids.entry(items) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.sets.push(new.key().clone());
                *new.insert(self.sets.len() - 1)
            }
        }
    }
}

/// Both must be sorted.
pub(crate) fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    small.len() <= large.len() && small.iter().all(|item| large.binary_search(item).is_ok())
}
