//! Interns names, so that everything after building compares integers.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use smol_str::SmolStr;

use crate::NameId;
use crate::records::UNDEFINED;

/// The top-level elements that a name refers to.
#[derive(Clone, Copy)]
pub(crate) struct Meaning {
    pub ty: u32,
    pub directive: u32,
}

const NO_MEANING: Meaning = Meaning {
    ty: UNDEFINED,
    directive: UNDEFINED,
};

struct Entry {
    text: SmolStr,
    meaning: Meaning,
}

#[derive(Default)]
pub(crate) struct Names {
    /// Holds only IDs, so that it stays in the processor's cache.
    table: HashTable<NameId>,
    entries: Vec<Entry>,
}

impl Names {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self {
            table: HashTable::with_capacity(capacity),
            entries: Vec::with_capacity(capacity),
        }
    }

    pub(crate) fn shrink(&mut self) {
        self.entries.shrink_to_fit();
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(crate) fn intern(&mut self, name: &str) -> NameId {
        let hash = hash(name);
        match self.find(hash, name) {
            Some(id) => id,
            None => self.add(hash, name),
        }
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<NameId> {
        self.find(hash(name), name)
    }

    #[inline]
    pub(crate) fn text(&self, id: NameId) -> &str {
        &self.entries[id.index()].text
    }

    #[inline]
    pub(crate) fn meaning(&self, name: &str) -> Meaning {
        match self.get(name) {
            Some(id) => self.entries[id.index()].meaning,
            None => NO_MEANING,
        }
    }

    pub(crate) fn meaning_mut(&mut self, id: NameId) -> &mut Meaning {
        &mut self.entries[id.index()].meaning
    }

    #[inline]
    fn find(&self, hash: u64, name: &str) -> Option<NameId> {
        self.table
            .find(hash, |&id| {
                is_same(self.text(id).as_bytes(), name.as_bytes())
            })
            .copied()
    }

    fn add(&mut self, hash: u64, name: &str) -> NameId {
        let id = NameId(self.entries.len() as u32);
        self.entries.push(Entry {
            text: SmolStr::new(name),
            meaning: NO_MEANING,
        });
        self.table
            .insert_unique(hash, id, |id| self::hash(&self.entries[id.index()].text));
        id
    }
}

/// Most names are short enough to compare as two overlapping words, without a call to `memcmp`.
#[inline]
fn is_same(a: &[u8], b: &[u8]) -> bool {
    if a.len() != b.len() {
        return false;
    }
    match a.len() {
        4..8 => a.first_chunk::<4>() == b.first_chunk() && a.last_chunk::<4>() == b.last_chunk(),
        8..16 => a.first_chunk::<8>() == b.first_chunk() && a.last_chunk::<8>() == b.last_chunk(),
        16..=32 => {
            a.first_chunk::<16>() == b.first_chunk() && a.last_chunk::<16>() == b.last_chunk()
        }
        _ => a == b,
    }
}

#[inline]
fn hash(name: &str) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(name.as_bytes());
    hasher.finish()
}
