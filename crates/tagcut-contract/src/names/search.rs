//! Finds the elements that a pattern matches, without looking at every element for every pattern.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, ElementId, ElementKind, Schema};

use super::pattern::{Pattern, Reading, matches_name};
use crate::index::{Class, Grouped, Index};

pub(crate) struct Search<'a> {
    schema: &'a Schema,
    index: &'a Index,
    names: OnceCell<Names>,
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

/// Every name once, in one text that can be searched for a part of a name.
struct Names {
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

impl<'a> Search<'a> {
    pub(crate) fn new(schema: &'a Schema, index: &'a Index) -> Self {
        Self {
            schema,
            index,
            names: OnceCell::new(),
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
        if !first.contains('*') {
            let named = match reading.is_directive {
                true => schema.directive_named(first).map(Element::from),
                false => schema.type_named(first).map(Element::from),
            };
            return Anchors {
                depth: 0,
                elements: Vec::from_iter(named),
            };
        }
        // With line breaks around it, the ends of a name match only the ends of those in `Names`.
        let delimited: Vec<_> = reading
            .names
            .iter()
            .map(|name| format!("\n{name}\n"))
            .collect();
        let mut longest = "";
        let mut depth = 0;
        for (position, name) in delimited.iter().enumerate() {
            for part in name.split('*') {
                if !part.trim().is_empty() && part.len() >= longest.len() {
                    longest = part;
                    depth = position;
                }
            }
        }
        let elements = if longest.is_empty() {
            schema.definitions().collect()
        } else {
            self.names
                .get_or_init(|| Names::new(schema))
                .containing(schema, longest)
        };
        Anchors { depth, elements }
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

impl Names {
    fn new(schema: &Schema) -> Self {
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
            text,
            starts,
            elements,
        }
    }

    /// The elements whose names have `part` in them.
    fn containing<'a>(&self, schema: &'a Schema, part: &str) -> Vec<Element<'a>> {
        let mut elements = Vec::new();
        let mut previous = None;
        for offset in memchr::memmem::find_iter(self.text.as_bytes(), part) {
            let after = self.starts.partition_point(|start| start.offset <= offset);
            let name = self.starts[after - 1].name;
            // One name may have the part several times.
            if previous != Some(name) {
                elements.extend(self.elements.get(name).iter().map(|&id| schema.element(id)));
            }
            previous = Some(name);
        }
        elements
    }
}
