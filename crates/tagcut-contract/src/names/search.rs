//! Finds the elements that a pattern matches, without looking at every element for every pattern.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, ElementId, ElementKind, Schema};

use super::pattern::{Pattern, Reading, matches_name};
use crate::index::{Class, Grouped, Index};

pub(super) struct Search<'a> {
    schema: &'a Schema,
    index: &'a Index,
    names: OnceCell<Names>,
}

/// Every name once, in one text that can be searched for a part of a name.
struct Names {
    /// Each name is between two line breaks.
    text: String,
    /// Where each starts, and its number.
    starts: Vec<(usize, usize)>,
    elements: Grouped<ElementId>,
}

impl<'a> Search<'a> {
    pub(super) fn new(schema: &'a Schema, index: &'a Index) -> Self {
        Self {
            schema,
            index,
            names: OnceCell::new(),
        }
    }

    /// Hands over each match. Returns a reading for each alternative that is part of no match, or for the whole.
    pub(super) fn find(
        &self,
        pattern: &Pattern,
        found: &mut dyn FnMut(Element<'a>),
    ) -> Vec<String> {
        let (mut useful, mut idle) = (FxHashSet::default(), Vec::new());
        for reading in &pattern.readings {
            let matches = self.matches(reading);
            if matches.is_empty() {
                idle.push(reading)
            } else {
                useful.extend(reading.alternatives.iter().copied())
            }
            matches.into_iter().for_each(&mut *found);
        }
        let mut is_news = |reading: &Reading| {
            reading.alternatives.is_empty()
                || reading
                    .alternatives
                    .iter()
                    .filter(|&&it| useful.insert(it))
                    .count()
                    > 0
        };
        idle.into_iter()
            .filter(|reading| is_news(reading))
            .map(|reading| reading.text.clone())
            .collect()
    }

    fn matches(&self, reading: &Reading) -> Vec<Element<'a>> {
        let (depth, mut elements) = self.anchors(reading);
        elements.retain(|&element| is_at(element, &reading.names[..=depth], reading.is_directive));
        for wanted in &reading.names[depth + 1..] {
            elements = match wanted.contains('*') {
                true => elements
                    .iter()
                    .flat_map(|it| it.members())
                    .filter(|it| matches_name(wanted, it.name()))
                    .collect(),
                false => elements.iter().filter_map(|it| it.member(wanted)).collect(),
            };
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

    /// The depth of the most telling name of a reading, and some elements among which are all that match up to there.
    fn anchors(&self, reading: &Reading) -> (usize, Vec<Element<'a>>) {
        let (schema, first) = (self.schema, &reading.names[0]);
        if !first.contains('*') {
            let named = match reading.is_directive {
                true => schema.directive_named(first).map(Element::from),
                false => schema.type_named(first).map(Element::from),
            };
            return (0, Vec::from_iter(named));
        }
        let delimited: Vec<_> = reading
            .names
            .iter()
            .map(|name| format!("\n{name}\n"))
            .collect();
        let parts = delimited
            .iter()
            .enumerate()
            .flat_map(|(depth, name)| name.split('*').map(move |part| (depth, part)));
        match parts
            .filter(|(_, part)| !part.trim().is_empty())
            .max_by_key(|(_, part)| part.len())
        {
            Some((depth, part)) => {
                let ids = self
                    .names
                    .get_or_init(|| Names::new(schema))
                    .containing(part);
                (
                    depth,
                    ids.into_iter().map(|id| schema.element(id)).collect(),
                )
            }
            None => (0, schema.definitions().collect()),
        }
    }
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
        let (mut text, mut starts) = (String::new(), Vec::new());
        for name in 0..schema.name_count() {
            let Some(&first) = elements.get(name).first() else {
                continue;
            };
            starts.push((text.len(), name));
            text.extend(["\n", schema.element(first).name(), "\n"]);
        }
        Self {
            text,
            starts,
            elements,
        }
    }

    fn containing(&self, part: &str) -> Vec<ElementId> {
        let offsets = memchr::memmem::find_iter(self.text.as_bytes(), part);
        let mut names: Vec<_> = offsets
            .map(|at| self.starts[self.starts.partition_point(|it| it.0 <= at) - 1].1)
            .collect();
        names.dedup();
        names
            .into_iter()
            .flat_map(|name| self.elements.get(name))
            .copied()
            .collect()
    }
}
