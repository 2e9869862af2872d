//! Which fragment a name means in a document.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{ClientDocument, Habitat};

/// Fragments are numbered as definitions.
pub(crate) struct FragmentIndex<'a> {
    documents: &'a [ClientDocument],
    by_document: FxHashMap<(usize, &'a str), usize>,
    /// Those that other documents can spread, each with its document.
    by_name: FxHashMap<&'a str, Vec<(usize, usize)>>,
    by_file_name: FxHashMap<&'a str, usize>,
    /// Per document, those that it imports at any depth, the nearest first.
    imported: RefCell<FxHashMap<usize, Vec<usize>>>,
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
        let (by_document, by_name, imported) = Default::default();
        Self {
            documents,
            by_document,
            by_name,
            by_file_name,
            imported,
        }
    }

    /// Returns the first fragment of that name in the document.
    pub(crate) fn add(&mut self, document: usize, name: &'a str, fragment: usize) -> usize {
        let first = *self.by_document.entry((document, name)).or_insert(fragment);
        if first == fragment && !matches!(self.documents[document].habitat, Habitat::Manifest(_)) {
            self.by_name
                .entry(name)
                .or_default()
                .push((document, fragment));
        }
        first
    }

    pub(crate) fn all_named(&self, name: &str) -> impl Iterator<Item = usize> {
        self.by_name
            .get(name)
            .into_iter()
            .flatten()
            .map(|&(_, fragment)| fragment)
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
        match (
            &self.documents[document].habitat,
            &self.by_name.get(name)?[..],
        ) {
            (Habitat::Manifest(_), _) => None,
            (_, &[(_, only)]) => Some(certain(only)),
            // Code imports its fragments in ways that are not followed, mostly from nearby.
            (Habitat::Code, all) => {
                let nearness = |other: usize| {
                    common_length(
                        self.documents[document].file_name(),
                        self.documents[other].file_name(),
                    )
                };
                all.iter()
                    .rev()
                    .max_by_key(|&&(other, _)| nearness(other))
                    .map(|&(_, fragment)| certain(fragment))
            }
            (_, all) => self
                .among_imports(document, name)
                .map(certain)
                .or(Some(Meant {
                    fragment: all[0].1,
                    is_a_guess: true,
                })),
        }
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
        let (mut found, mut seen, mut next) = (vec![start], FxHashSet::from_iter([start]), 0);
        while let Some(&document) = found.get(next) {
            let imports = self.documents[document]
                .imports
                .iter()
                .filter_map(|name| self.by_file_name.get(name.as_str()));
            found.extend(imports.filter(|&&other| seen.insert(other)));
            next += 1;
        }
        found
    }
}

fn common_length(a: &str, b: &str) -> usize {
    a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()
}
