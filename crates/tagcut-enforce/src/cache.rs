//! A map that stays within a bound, and keeps what was used lately.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// It has two generations. When the young one is full, the old one is dropped whole, but what is used
/// meanwhile has moved out of it.
pub struct Cache<K, V> {
    bound: usize,
    generations: Mutex<Generations<K, V>>,
}

struct Generations<K, V> {
    /// Clients choose the keys, so these keep the default hasher.
    young: HashMap<K, Weighed<V>>,
    old: HashMap<K, Weighed<V>>,
    young_weight: usize,
}

struct Weighed<V> {
    value: V,
    weight: usize,
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    /// The weights of its entries never add up to more than `bound`.
    pub fn new(bound: usize) -> Self {
        let generations = Generations {
            young: HashMap::new(),
            old: HashMap::new(),
            young_weight: 0,
        };
        Self {
            bound,
            generations: Mutex::new(generations),
        }
    }

    /// The value under a key, which then counts as used.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let mut generations = self.lock();
        if let Some(entry) = generations.young.get(key) {
            return Some(entry.value.clone());
        }
        let (key, entry) = generations.old.remove_entry(key)?;
        drop(generations);
        self.insert(key, entry.value.clone(), entry.weight);
        Some(entry.value)
    }

    /// An entry that weighs more than half of the bound is not kept.
    pub fn insert(&self, key: K, value: V, weight: usize) {
        let room = self.bound / 2;
        if weight > room {
            return;
        }
        let mut generations = self.lock();
        let mut dropped = HashMap::new();
        if generations.young_weight + weight > room {
            let young = std::mem::take(&mut generations.young);
            dropped = std::mem::replace(&mut generations.old, young);
            generations.young_weight = 0;
        }
        generations.young_weight += weight;
        if let Some(replaced) = generations.young.insert(key, Weighed { value, weight }) {
            generations.young_weight -= replaced.weight;
        }
        // Freeing a generation takes long, and other threads need not wait for it.
        drop(generations);
        drop(dropped);
    }

    /// No panic can leave the maps in a state that matters.
    fn lock(&self) -> MutexGuard<'_, Generations<K, V>> {
        self.generations
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_keeps_what_is_used_within_its_bound() {
        let cache = super::Cache::new(10);
        for number in 0..1000 {
            cache.insert(number, (), 1);
            assert!(cache.get(&0).is_some(), "{number}");
        }
        let generations = cache.lock();
        assert!(generations.young.len() + generations.old.len() <= 10);
    }
}
