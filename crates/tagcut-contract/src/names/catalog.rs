//! Every name of a schema once, in one text that can be searched for a part of a name.

use std::ops::Range;

use tagcut_schema::{Element, ElementId, Schema};

use crate::index::Grouped;

/// Only so much of a suffix is compared, so that sorting stays quick whatever the names are.
const COMPARED_BYTES: usize = 32;

pub(super) struct Catalog<'a> {
    schema: &'a Schema,
    /// Each name is between two line breaks.
    text: String,
    starts: Vec<NameStart>,
    elements: Grouped<ElementId>,
}

struct NameStart {
    offset: usize,
    /// The number of the name.
    name: usize,
}

/// All the places in a catalog's text, in the order of what follows each. Sorting takes as long as
/// hundreds of plain searches, but after it no search reads the whole text.
pub(super) struct Suffixes {
    offsets: Vec<usize>,
    /// For each position in `offsets`, the work of looking at all that comes before it.
    work_before: Vec<usize>,
}

impl<'a> Catalog<'a> {
    pub(super) fn new(schema: &'a Schema) -> Self {
        let by_name = schema
            .elements()
            .map(|element| (element.name_id().index(), element.id()));
        let elements = Grouped::new(schema.name_count(), by_name);
        let mut text = String::new();
        let mut starts = Vec::new();
        for name in 0..schema.name_count() {
            let Some(&first) = elements.get(name).first() else {
                continue;
            };
            starts.push(NameStart {
                offset: text.len(),
                name,
            });
            text.extend(["\n", schema.element(first).name(), "\n"]);
        }
        Self {
            schema,
            text,
            starts,
            elements,
        }
    }

    /// Among these are all the elements whose names have `part` in them.
    pub(super) fn containing(&self, part: &str, suffixes: Option<&Suffixes>) -> Vec<Element<'a>> {
        let mut offsets = match suffixes {
            Some(suffixes) => suffixes.offsets[suffixes.starting_with(self, part)].to_vec(),
            None => memchr::memmem::find_iter(self.text.as_bytes(), part).collect(),
        };
        offsets.sort_unstable();
        let mut names: Vec<_> = offsets.into_iter().map(|it| self.name_at(it)).collect();
        // One name may have the part several times.
        names.dedup();
        names
            .into_iter()
            .flat_map(|name| self.named(name))
            .collect()
    }

    fn named(&self, name: usize) -> impl Iterator<Item = Element<'a>> {
        self.elements
            .get(name)
            .iter()
            .map(|&id| self.schema.element(id))
    }

    fn name_at(&self, offset: usize) -> usize {
        let after = self.starts.partition_point(|start| start.offset <= offset);
        self.starts[after - 1].name
    }

    fn bytes_at(&self, offset: usize, length: usize) -> &[u8] {
        &self.text.as_bytes()[offset..self.text.len().min(offset + length)]
    }
}

impl Suffixes {
    pub(super) fn new(catalog: &Catalog<'_>) -> Self {
        let mut work_of_name = vec![0; catalog.schema.name_count()];
        for element in catalog.schema.elements() {
            work_of_name[element.name_id().index()] += 1 + element.members().len();
        }
        let mut offsets: Vec<_> = (0..catalog.text.len()).collect();
        offsets.sort_unstable_by_key(|&offset| catalog.bytes_at(offset, COMPARED_BYTES));
        let mut work_before = vec![0];
        let mut work = 0;
        for &offset in &offsets {
            work += work_of_name[catalog.name_at(offset)];
            work_before.push(work);
        }
        Self {
            offsets,
            work_before,
        }
    }

    /// How many elements have `part` in their names, counted with their members.
    pub(super) fn work_for(&self, catalog: &Catalog<'_>, part: &str) -> usize {
        let Range { start, end } = self.starting_with(catalog, part);
        self.work_before[end] - self.work_before[start]
    }

    fn starting_with(&self, catalog: &Catalog<'_>, part: &str) -> Range<usize> {
        let part = &part.as_bytes()[..part.len().min(COMPARED_BYTES)];
        let start_of = |&offset: &usize| catalog.bytes_at(offset, part.len());
        let first = self.offsets.partition_point(|it| start_of(it) < part);
        first..self.offsets.partition_point(|it| start_of(it) <= part)
    }
}
