//! A YAML document as a table of nodes with their places. An alias is the node that it names, so it
//! costs nothing.

use std::borrow::Cow;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};
use tagcut::{Diagnostic, Location, Source, Span};

use crate::codes;
use crate::failure::Fallible;
use crate::secrets::{blanked, blanked_after_headers};

pub(super) struct Yaml<'a> {
    /// Without the values of headers.
    source: Source,
    nodes: Vec<(Content<'a>, Span)>,
}

enum Content<'a> {
    Null,
    Text(Cow<'a, str>),
    /// Keys and values in turn.
    Mapping(Vec<usize>),
    List(Vec<usize>),
}

#[derive(Clone, Copy)]
pub(super) struct Node<'y> {
    yaml: &'y Yaml<'y>,
    index: usize,
}

pub(super) fn invalid(message: impl Into<String>, at: Location) -> Diagnostic {
    Diagnostic::new(&codes::INVALID_CONFIG, message).at(at, "")
}

impl<'a> Yaml<'a> {
    pub(super) fn parse(source: &'a Source) -> Fallible<Self> {
        let text = source.text().trim_start_matches('\u{feff}');
        let mut offsets = Offsets::new(text, source.text().len() - text.len());
        let mut yaml = Self {
            source: source.clone(),
            nodes: Vec::new(),
        };
        let (mut open, mut anchors) = (Vec::<usize>::new(), std::collections::HashMap::new());
        for event in Parser::new_from_str(text) {
            let (event, marks) = event.map_err(|error| {
                let offset = offsets.of(*error.marker());
                invalid(
                    format!("this is not YAML: {}", error.info()),
                    blanked_after_headers(source).location(Span::new(offset, offset)),
                )
            })?;
            let span = Span::new(offsets.of(marks.start), offsets.of(marks.end));
            let (content, anchor) = match event {
                Event::Scalar(text, ScalarStyle::Plain, anchor, _)
                    if matches!(&*text, "" | "~" | "null") =>
                {
                    (Content::Null, anchor)
                }
                Event::Scalar(text, _, anchor, _) => (Content::Text(text), anchor),
                Event::MappingStart(anchor, _) => (Content::Mapping(Vec::new()), anchor),
                Event::SequenceStart(anchor, _) => (Content::List(Vec::new()), anchor),
                Event::MappingEnd | Event::SequenceEnd => {
                    open.pop();
                    continue;
                }
                Event::Alias(anchor) => {
                    if let Some(&named) = anchors.get(&anchor) {
                        yaml.attach(open.last(), named);
                    }
                    continue;
                }
                Event::DocumentStart(_) if !yaml.nodes.is_empty() => {
                    return Err(invalid(
                        "a second YAML document would not be read",
                        blanked_after_headers(source).location(span),
                    )
                    .into());
                }
                _ => continue,
            };
            let index = yaml.nodes.len();
            yaml.attach(open.last(), index);
            if matches!(content, Content::Mapping(_) | Content::List(_)) {
                open.push(index);
            }
            anchors.insert(anchor, index);
            yaml.nodes.push((content, span));
        }
        if yaml.nodes.is_empty() {
            yaml.nodes.push((Content::Null, Span::default()));
        }
        yaml.source = blanked(source, &yaml.header_values());
        Ok(yaml)
    }

    /// Where the values are under any key that is, or was meant to be, one of headers.
    fn header_values(&self) -> Vec<std::ops::Range<usize>> {
        let mut pending = Vec::new();
        for (content, _) in &self.nodes {
            let Content::Mapping(children) = content else {
                continue;
            };
            for &[key, value] in children.as_chunks().0 {
                if matches!(&self.nodes[key].0, Content::Text(key) if is_of_headers(key)) {
                    pending.push(value);
                }
            }
        }
        let mut is_seen = vec![false; self.nodes.len()];
        let mut values = Vec::new();
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut is_seen[index], true) {
                continue;
            }
            match &self.nodes[index] {
                (Content::Null, _) => {}
                (Content::Text(_), span) => values.push(span.range()),
                (Content::Mapping(children), _) => {
                    for &[key, value] in children.as_chunks().0 {
                        pending.push(value);
                        // With no space after its colon, a whole header is one key.
                        if matches!(&self.nodes[key].0, Content::Text(it) if it.contains([':', ' ']))
                        {
                            pending.push(key);
                        }
                    }
                }
                (Content::List(children), _) => pending.extend(children),
            }
        }
        values
    }

    fn attach(&mut self, parent: Option<&usize>, child: usize) {
        if let Some((Content::Mapping(children) | Content::List(children), _)) =
            parent.map(|&parent| &mut self.nodes[parent])
        {
            children.push(child);
        }
    }

    pub(super) fn root(&self) -> Node<'_> {
        Node {
            yaml: self,
            index: 0,
        }
    }
}

/// A subgraph may well be called `page-headers`, so the word alone is not enough.
fn is_of_headers(key: &str) -> bool {
    let key = key.to_ascii_lowercase();
    matches!(&*key, "headers" | "header" | "authorization")
        || (key.starts_with("intro") && key.contains("head"))
}

impl<'y> Node<'y> {
    /// `None` unless it is a list.
    pub(super) fn items(self) -> Option<Vec<Self>> {
        let Content::List(items) = &self.yaml.nodes[self.index].0 else {
            return None;
        };
        Some(items.iter().map(|&index| Node { index, ..self }).collect())
    }

    pub(super) fn location(self) -> Location {
        self.yaml.source.location(self.yaml.nodes[self.index].1)
    }

    pub(super) fn is_null(self) -> bool {
        matches!(self.yaml.nodes[self.index].0, Content::Null)
    }

    pub(super) fn text(self, what: &str) -> Fallible<&'y str> {
        match &self.yaml.nodes[self.index].0 {
            Content::Text(text) => Ok(text),
            _ => Err(invalid(format!("expected {what}"), self.location()).into()),
        }
    }

    /// The keys of a mapping, each with its node and its value. Those that `<<` merges in come
    /// last.
    pub(super) fn entries(self, what: &str) -> Fallible<Vec<(&'y str, Node<'y>, Node<'y>)>> {
        const MOST_MERGES: usize = 16;
        let (mut entries, mut seen) = (Vec::new(), std::collections::HashMap::new());
        let mut pending = vec![self];
        for round in 0..=MOST_MERGES {
            let Some(mapping) = pending.pop() else {
                return Ok(entries);
            };
            let Content::Mapping(children) = &self.yaml.nodes[mapping.index].0 else {
                return Err(invalid(format!("expected {what}"), mapping.location()).into());
            };
            for &[key, value] in children.as_chunks().0 {
                let [key, value] = [key, value].map(|index| Node { index, ..self });
                let name = key.text("a name")?;
                match seen.insert(name, round) {
                    Some(earlier) if earlier == round => {
                        return Err(
                            invalid(format!("`{name}` is given twice"), key.location()).into()
                        );
                    }
                    _ if name == "<<" => {
                        // Of several mappings, the first wins.
                        pending.extend(value.items().unwrap_or(vec![value]).into_iter().rev());
                    }
                    Some(_) => {}
                    None => entries.push((name, key, value)),
                }
            }
        }
        Err(invalid("this merges too many mappings, or itself", self.location()).into())
    }
}

/// The parser counts characters, and spans count bytes. Its marks mostly ascend, so each costs a
/// short walk.
struct Offsets<'a> {
    text: &'a str,
    skipped: usize,
    characters: usize,
    bytes: usize,
}

impl<'a> Offsets<'a> {
    fn new(text: &'a str, skipped: usize) -> Self {
        Self {
            text,
            skipped,
            characters: 0,
            bytes: 0,
        }
    }

    fn of(&mut self, marker: Marker) -> u32 {
        let (before, after) = self.text.split_at(self.bytes);
        match marker.index().checked_sub(self.characters) {
            Some(forward) => {
                for character in after.chars().take(forward) {
                    self.characters += 1;
                    self.bytes += character.len_utf8();
                }
            }
            None => {
                self.bytes -= before
                    .chars()
                    .rev()
                    .take(self.characters - marker.index())
                    .map(char::len_utf8)
                    .sum::<usize>();
                self.characters = marker.index();
            }
        }
        (self.skipped + self.bytes) as u32
    }
}
