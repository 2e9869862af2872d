//! Interns names, so that everything after building compares integers.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::NameId;
use crate::records::UNDEFINED;

/// The top-level elements that a name refers to.
#[derive(Clone, Copy)]
pub(crate) struct Meaning {
    pub ty: u32,
    pub directive: u32,
}

#[derive(Default)]
pub(crate) struct Names {
    ids: FxHashMap<SmolStr, NameId>,
    pub meanings: Vec<Meaning>,
}

impl Names {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        let ids = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        Self { ids, meanings: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub(crate) fn intern(&mut self, name: &str) -> NameId {
        self.get(name).unwrap_or_else(|| {
            let id = NameId(self.meanings.len() as u32);
            self.ids.insert(SmolStr::new(name), id);
            self.meanings.push(Meaning { ty: UNDEFINED, directive: UNDEFINED });
            id
        })
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<NameId> {
        self.ids.get(name).copied()
    }

    #[inline]
    pub(crate) fn meaning(&self, name: &str) -> Meaning {
        self.get(name).map_or(Meaning { ty: UNDEFINED, directive: UNDEFINED }, |id| self.meanings[id.index()])
    }
}
