//! Which fragment a name means in a document.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{ClientDocument, Habitat};

/// Fragments are numbered as definitions.
pub(crate) struct FragmentIndex<'a> {
    documents: &'a [ClientDocument],
    by_document: FxHashMap<(usize, &'a str), usize>,
    /// Those that other documents can spread.
    by_name: FxHashMap<&'a str, Vec<Shared>>,
    by_file_name: FxHashMap<&'a str, usize>,
    /// Per document, those that it imports at any depth, the nearest first.
    imported: RefCell<FxHashMap<usize, Vec<usize>>>,
}

/// A fragment that other documents can spread.
#[derive(Clone, Copy)]
struct Shared {
    document: usize,
    fragment: usize,
}

/// A fragment, and whether nothing but its place in the order speaks for it.
#[derive(Clone, Copy)]
pub(crate) struct Meant {
    pub fragment: usize,
    pub is_a_guess: bool,
}

impl<'a> FragmentIndex<'a> {
    pub(crate) fn new(documents: &'a [ClientDocument]) -> Self {
        let by_file_name = documents
            .iter()
            .map(ClientDocument::file_name)
            .zip(0..)
            .collect();
        Self {
            documents,
            by_document: FxHashMap::default(),
            by_name: FxHashMap::default(),
            by_file_name,
            imported: RefCell::default(),
        }
    }

    /// Returns the first fragment of that name in the document.
    pub(crate) fn add(&mut self, document: usize, name: &'a str, fragment: usize) -> usize {
        let first = *self.by_document.entry((document, name)).or_insert(fragment);
        let is_in_manifest = matches!(self.documents[document].habitat, Habitat::Manifest(_));
        if first == fragment && !is_in_manifest {
            let shared = Shared { document, fragment };
            self.by_name.entry(name).or_default().push(shared);
        }
        first
    }

    pub(crate) fn all_named(&self, name: &str) -> impl Iterator<Item = usize> {
        self.by_name
            .get(name)
            .into_iter()
            .flatten()
            .map(|shared| shared.fragment)
    }

    /// The document's own, or else one that it imports, or else another file's.
    pub(crate) fn find(&self, document: usize, name: &str) -> Option<Meant> {
        let certain = |fragment| Meant {
            fragment,
            is_a_guess: false,
        };
        if let Some(&own) = self.by_document.get(&(document, name)) {
            return Some(certain(own));
        }
        let all = self.by_name.get(name)?.as_slice();
        match (&self.documents[document].habitat, all) {
            (Habitat::Manifest(_), _) => None,
            (_, [only]) => Some(certain(only.fragment)),
            // Code imports its fragments in ways that are not followed, mostly from nearby.
            (Habitat::Code, _) => self.nearest(document, all).map(certain),
            _ => match self.among_imports(document, name) {
                Some(imported) => Some(certain(imported)),
                None => Some(Meant {
                    fragment: all[0].fragment,
                    is_a_guess: true,
                }),
            },
        }
    }

    /// The first of those whose file's path has the most in common with the document's.
    fn nearest(&self, document: usize, all: &[Shared]) -> Option<usize> {
        let own = self.documents[document].file_name();
        let nearness = |it: &&Shared| common_length(own, self.documents[it.document].file_name());
        Some(all.iter().rev().max_by_key(nearness)?.fragment)
    }

    fn among_imports(&self, document: usize, name: &str) -> Option<usize> {
        let mut imported = self.imported.borrow_mut();
        let documents = imported
            .entry(document)
            .or_insert_with(|| self.follow_imports(document));
        documents
            .iter()
            .find_map(|&other| self.by_document.get(&(other, name)).copied())
    }

    fn follow_imports(&self, start: usize) -> Vec<usize> {
        let mut found = vec![start];
        let mut seen = FxHashSet::from_iter([start]);
        let mut next = 0;
        while let Some(&document) = found.get(next) {
            for name in &self.documents[document].imports {
                if let Some(&other) = self.by_file_name.get(name.as_str())
                    && seen.insert(other)
                {
                    found.push(other);
                }
            }
            next += 1;
        }
        found
    }
}

fn common_length(a: &str, b: &str) -> usize {
    a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()
}
