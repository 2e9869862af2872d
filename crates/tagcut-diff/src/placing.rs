//! Puts a finding in the file that changed. Of a graph's many files, that is the one whose author
//! has to read it.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::TaggedSchema;
use tagcut_contract::internal::Written;
use tagcut_diagnostics::{Diagnostic, Label, Location, Source, Span};
use tagcut_schema::{Element, Origin};

use crate::comparison::{Comparison, counterpart};

/// The files of two schemas that the other does not have word for word.
#[derive(Default)]
pub(crate) struct EditedFiles<'a> {
    new: FxHashSet<&'a Source>,
    /// What each old one has become, where that can be told.
    successors: FxHashMap<&'a Source, &'a Source>,
}

struct File<'a> {
    subgraph: Option<&'a str>,
    source: &'a Source,
}

impl<'a> EditedFiles<'a> {
    fn between(old: &'a TaggedSchema, new: &'a TaggedSchema) -> Self {
        let (old, new) = (files_of(old), files_of(new));
        let mut edited = Self::default();
        if new.len() < 2 {
            return edited;
        }
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        let mut by_subgraph = FxHashMap::default();
        for file in not_among(&new, &old) {
            edited.new.insert(file.source);
            let key = (file.subgraph, file_name(file.source));
            by_name.entry(key).or_default().push(file.source);
            if let Some(name) = file.subgraph {
                by_subgraph.entry(name).or_insert(file.source);
            }
        }
        for file in not_among(&old, &new) {
            let namesakes = by_name.get(&(file.subgraph, file_name(file.source)));
            let closest = namesakes.and_then(|all| closest_in_name(file.source, all));
            let of_its_subgraph = || by_subgraph.get(file.subgraph?).copied();
            if let Some(successor) = closest.or_else(of_its_subgraph) {
                edited.successors.insert(file.source, successor);
            }
        }
        edited
    }
}

impl<'a> Comparison<'a> {
    /// Where an element was and is. If several subgraphs have it, in one that has edited it.
    pub(crate) fn places(&self, old: Element<'a>, new: Element<'a>) -> (Location, Location) {
        let old_versions = self.old.schema().written(old);
        let versions = self.new.schema().written(new);
        let is_shared = versions.len() > 1 && !self.old.schema().parts().is_empty();
        if is_shared {
            for version in versions {
                let earlier = old_versions.iter().find(|it| it.part == version.part);
                if earlier.is_none_or(|earlier| !is_written_alike(earlier, &version)) {
                    let was = earlier.map_or(old, |earlier| earlier.element);
                    return (was.location(), version.element.location());
                }
            }
        }
        (old.location(), new.location())
    }

    /// The same for an element that the old schema may lack.
    pub(crate) fn place_of(&self, new: Element<'a>) -> Location {
        match counterpart(new, self.old_view) {
            Some(old) => self.places(old, new).1,
            None => new.location(),
        }
    }

    /// Anchors a finding at the first of its places that is in an edited file, old or new.
    pub(crate) fn in_edited_file(&self, diagnostic: Diagnostic, about: Element<'a>) -> Diagnostic {
        let edited = self
            .edited
            .get_or_init(|| EditedFiles::between(self.old.schema(), self.new.schema()));
        let labels = diagnostic.primary().into_iter().chain(diagnostic.related());
        let anchor = labels.map(Label::location).find_map(|location| {
            if edited.new.contains(location.source()) {
                return Some(location.clone());
            }
            let successor = edited.successors.get(location.source())?;
            Some(self.nearest_in(successor, about))
        });
        match anchor {
            Some(anchor) => diagnostic.anchored_at(anchor),
            None => diagnostic,
        }
    }

    /// Where a file of the new schema has an element or what it is in, or else the file's start.
    fn nearest_in(&self, file: &Source, element: Element<'a>) -> Location {
        let schema = self.new.schema();
        for around in std::iter::successors(Some(element), |it| it.parent()) {
            let Some(now) = counterpart(around, self.new_view) else {
                continue;
            };
            let places = match now.parent() {
                None => schema.places_of(now),
                Some(_) => {
                    Vec::from_iter(schema.written(now).iter().map(|it| it.element.location()))
                }
            };
            if let Some(place) = places.into_iter().find(|it| it.source() == file) {
                return place;
            }
        }
        file.location(Span::new(0, 0))
    }
}

fn files_of(schema: &TaggedSchema) -> Vec<File<'_>> {
    let mut schemas = Vec::new();
    for part in schema.parts() {
        schemas.push((Some(part.name.as_str()), &part.schema));
    }
    if schemas.is_empty() {
        schemas.push((None, schema));
    }
    let mut files = Vec::new();
    for (subgraph, schema) in schemas {
        for (document, origin) in schema.documents() {
            if origin == Origin::Schema {
                let source = document.source();
                files.push(File { subgraph, source });
            }
        }
    }
    files
}

fn not_among<'f, 'a>(files: &'f [File<'a>], others: &[File<'a>]) -> Vec<&'f File<'a>> {
    let key = |file: &File<'a>| (file.subgraph, file.source.text());
    let known: FxHashSet<_> = others.iter().map(key).collect();
    files
        .iter()
        .filter(|it| !known.contains(&key(it)))
        .collect()
}

/// Without the folders, or the `main:` of a revision.
fn file_name(source: &Source) -> &str {
    let path = source.name().rsplit(':').next().unwrap_or_default();
    let name = Path::new(path).file_name().and_then(|it| it.to_str());
    name.unwrap_or(path)
}

/// The one whose name ends most like that of `old`.
fn closest_in_name<'a>(old: &Source, namesakes: &[&'a Source]) -> Option<&'a Source> {
    namesakes.iter().copied().max_by_key(|new| {
        let pairs = old.name().bytes().rev().zip(new.name().bytes().rev());
        pairs.take_while(|(left, right)| left == right).count()
    })
}

fn is_written_alike(old: &Written<'_>, new: &Written<'_>) -> bool {
    let [was, is] = [old, new].map(|it| it.element.location());
    was.source().slice(old.element.span()) == is.source().slice(new.element.span())
}
