//! Which fragment a name means in a document.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_syntax::ast;

use crate::document::{ClientDocument, Habitat, differ};

/// Fragments are numbered as definitions.
pub(crate) struct FragmentIndex<'a> {
    documents: &'a [ClientDocument],
    by_document: FxHashMap<(usize, &'a str), usize>,
    /// Those that other documents can spread.
    by_name: FxHashMap<&'a str, Candidates<'a>>,
    /// The same, by the name of their file too.
    by_file: FxHashMap<(&'a str, &'a str), Candidates<'a>>,
    /// Documents by their files and their offsets there.
    by_place: FxHashMap<(&'a str, u32), usize>,
    /// Per document, those that it imports at any depth, the nearest first.
    imported: RefCell<FxHashMap<usize, Vec<usize>>>,
}

#[derive(Clone, Copy)]
struct Shared<'a> {
    fragment: usize,
    syntax: ast::FragmentDefinition<'a>,
}

/// The first of some fragments with one name, and the first that differs from it.
#[derive(Clone, Copy)]
struct Candidates<'a> {
    first: Shared<'a>,
    rival: Option<Shared<'a>>,
    is_only: bool,
}

/// The fragment that a name means.
#[derive(Clone, Copy)]
pub(crate) struct Meant {
    pub fragment: usize,
    /// One that selects something else, and that nothing speaks against.
    pub rival: Option<usize>,
}

impl<'a> FragmentIndex<'a> {
    pub(crate) fn new(documents: &'a [ClientDocument]) -> Self {
        let mut by_place = FxHashMap::default();
        if documents.iter().any(|it| !it.imports.is_empty()) {
            for (index, document) in documents.iter().enumerate() {
                by_place.insert((document.file_name(), document.place.span().start()), index);
            }
        }
        Self {
            documents,
            by_document: FxHashMap::default(),
            by_name: FxHashMap::default(),
            by_file: FxHashMap::default(),
            by_place,
            imported: RefCell::default(),
        }
    }

    /// Returns the first fragment of that name in the document.
    pub(crate) fn add(
        &mut self,
        document: usize,
        syntax: ast::FragmentDefinition<'a>,
        fragment: usize,
    ) -> usize {
        let name = syntax.name().text();
        let first = *self.by_document.entry((document, name)).or_insert(fragment);
        let document = &self.documents[document];
        if first == fragment && !matches!(document.habitat, Habitat::Manifest(_)) {
            let shared = Shared { fragment, syntax };
            let alone = Candidates {
                first: shared,
                rival: None,
                is_only: true,
            };
            self.by_name.entry(name).or_insert(alone).add(shared);
            let in_file = self.by_file.entry((document.file_name(), name));
            in_file.or_insert(alone).add(shared);
        }
        first
    }

    /// The document's own, or one that it imports, or one in its file, or one in a file that its
    /// file imports, or else any.
    pub(crate) fn find(&self, document: usize, name: &str) -> Option<Meant> {
        let certain = |fragment| Meant {
            fragment,
            rival: None,
        };
        if let Some(&own) = self.by_document.get(&(document, name)) {
            return Some(certain(own));
        }
        if matches!(self.documents[document].habitat, Habitat::Manifest(_)) {
            return None;
        }
        let anywhere = self.by_name.get(name)?;
        if anywhere.is_only {
            return Some(certain(anywhere.first.fragment));
        }
        if let Some(imported) = self.among_imports(document, name) {
            return Some(certain(imported));
        }
        let document = &self.documents[document];
        let in_own_file = self.by_file.get(&(document.file_name(), name)).copied();
        let nearest = in_own_file
            .or_else(|| self.among_neighbours(document, name))
            .unwrap_or(*anywhere);
        Some(Meant {
            fragment: nearest.first.fragment,
            rival: nearest.rival.map(|it| it.fragment),
        })
    }

    fn among_neighbours<'s>(
        &'s self,
        document: &'s ClientDocument,
        name: &'s str,
    ) -> Option<Candidates<'s>> {
        let by_file: &FxHashMap<(&'s str, &'s str), Candidates<'s>> = &self.by_file;
        let mut found = document
            .neighbours
            .iter()
            .filter_map(|file| by_file.get(&(file.as_str(), name)));
        let mut all = *found.next()?;
        for more in found {
            for shared in [more.first].into_iter().chain(more.rival) {
                all.add(shared);
            }
        }
        Some(all)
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
            for import in &self.documents[document].imports {
                if let Some(&other) = self.by_place.get(&(import.file.as_str(), import.offset))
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

impl<'a> Candidates<'a> {
    fn add(&mut self, other: Shared<'a>) {
        self.is_only &= self.first.fragment == other.fragment;
        if self.rival.is_none() && differ(self.first.syntax, other.syntax) {
            self.rival = Some(other);
        }
    }
}
