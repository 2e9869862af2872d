//! Finds the elements that a pattern matches, without looking at every element for every pattern.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, ElementKind, Schema};

use super::catalog::{Catalog, Suffixes};
use super::pattern::{Pattern, Reading, matches_name};
use crate::index::{Class, Index};

/// Up to here, reading through all names is quicker than sorting them.
const MOST_PLAIN_SEARCHES: usize = 100;

pub(crate) struct Search<'a> {
    schema: &'a Schema,
    index: &'a Index,
    catalog: OnceCell<Catalog<'a>>,
    suffixes: OnceCell<Suffixes>,
    /// How many readings with a wildcard there have been.
    searches: Cell<usize>,
}

/// What a pattern comes to.
#[derive(Default)]
pub(crate) struct Found<'a> {
    /// The matches of each reading that has some.
    pub by_reading: Vec<Vec<Element<'a>>>,
    /// A reading for each alternative that is part of no match, or for the whole.
    pub unmatched: Vec<String>,
    /// The other readings that match nothing, though each of their alternatives does elsewhere.
    pub idle: Vec<String>,
}

/// Where the search for a reading starts.
struct Anchors<'a> {
    /// The position of the reading's most telling name.
    depth: usize,
    /// Among these are all that match up to there.
    elements: Vec<Element<'a>>,
}

/// What stands between the wildcards of one of a reading's names.
struct Part<'p> {
    depth: usize,
    text: &'p str,
}

impl<'a> Search<'a> {
    pub(crate) fn new(schema: &'a Schema, index: &'a Index) -> Self {
        Self {
            schema,
            index,
            catalog: OnceCell::new(),
            suffixes: OnceCell::new(),
            searches: Cell::new(0),
        }
    }

    pub(crate) fn find(&self, pattern: &Pattern) -> Found<'a> {
        let mut found = Found::default();
        // The alternatives that are part of a match, or have been reported.
        let mut accounted = FxHashSet::default();
        let mut idle = Vec::new();
        for reading in &pattern.readings {
            let matches = self.matches(reading);
            if matches.is_empty() {
                idle.push(reading);
            } else {
                accounted.extend(reading.alternatives.iter().copied());
                found.by_reading.push(matches);
            }
        }
        for reading in idle {
            let mut is_news = reading.alternatives.is_empty();
            for &alternative in &reading.alternatives {
                is_news |= accounted.insert(alternative);
            }
            if is_news {
                found.unmatched.push(reading.text.clone());
            } else {
                found.idle.push(reading.text.clone());
            }
        }
        found
    }

    fn matches(&self, reading: &Reading) -> Vec<Element<'a>> {
        let Anchors {
            depth,
            mut elements,
        } = self.anchors(reading);
        elements.retain(|&element| is_at(element, &reading.names[..=depth], reading.is_directive));
        for wanted in &reading.names[depth + 1..] {
            elements = members_matching(&elements, wanted);
        }
        // What no API has can be named, but a wildcard does not stray there.
        let has_wildcard = reading.text.contains('*');
        elements.retain(|&element| match self.index.class(element) {
            Class::BuiltIn | Class::Linked => false,
            Class::Absent => !has_wildcard,
            _ => true,
        });
        elements
    }

    fn anchors(&self, reading: &Reading) -> Anchors<'a> {
        let schema = self.schema;
        let first = &reading.names[0];
        self.searches
            .update(|count| count + usize::from(reading.text.contains('*')));
        let has_many = self.searches.get() > MOST_PLAIN_SEARCHES && reading.text.contains('*');
        if !first.contains('*') && !has_many {
            let named = match reading.is_directive {
                true => schema.directive_named(first).map(Element::from),
                false => schema.type_named(first).map(Element::from),
            };
            return Anchors {
                depth: 0,
                elements: Vec::from_iter(named),
            };
        }
        // With line breaks around it, the ends of a name match only the ends of those in the catalog.
        let delimited: Vec<_> = reading
            .names
            .iter()
            .map(|name| format!("\n{name}\n"))
            .collect();
        let mut parts = Vec::new();
        for (depth, name) in delimited.iter().enumerate() {
            for text in name.split('*').filter(|text| !text.trim().is_empty()) {
                parts.push(Part { depth, text });
            }
        }
        let catalog = self.catalog.get_or_init(|| Catalog::new(schema));
        let suffixes = has_many.then(|| self.suffixes.get_or_init(|| Suffixes::new(catalog)));
        let most_telling = match suffixes {
            Some(suffixes) => parts
                .iter()
                .min_by_key(|it| suffixes.work_for(catalog, it.text)),
            None => parts.iter().max_by_key(|it| it.text.len()),
        };
        match most_telling {
            Some(part) => Anchors {
                depth: part.depth,
                elements: catalog.containing(part.text, suffixes),
            },
            None => Anchors {
                depth: 0,
                elements: schema.definitions().collect(),
            },
        }
    }
}

fn members_matching<'a>(parents: &[Element<'a>], wanted: &str) -> Vec<Element<'a>> {
    if !wanted.contains('*') {
        return parents
            .iter()
            .filter_map(|parent| parent.member(wanted))
            .collect();
    }
    let mut members = Vec::new();
    for parent in parents {
        for member in parent.members() {
            if matches_name(wanted, member.name()) {
                members.push(member);
            }
        }
    }
    members
}

/// Whether an element is as deep as `names` are long, and it and those around it match them.
fn is_at(element: Element<'_>, names: &[String], is_directive: bool) -> bool {
    let Some((own, outer)) = names.split_last() else {
        return false;
    };
    matches_name(own, element.name())
        && match element.parent() {
            Some(parent) => is_at(parent, outer, is_directive),
            None => outer.is_empty() && (element.kind() == ElementKind::Directive) == is_directive,
        }
}
