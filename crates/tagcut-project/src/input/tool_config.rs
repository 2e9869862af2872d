//! Reads the configs of other tools, in JSON, YAML or JavaScript, as one kind of value.

use std::collections::HashMap;
use std::path::Path;

use saphyr_parser::{Event, Parser};
use serde_json::{Map, Value};
use tagcut::Source;
use tagcut_embedded::CODE_EXTENSIONS;
use tagcut_embedded::internal::exported_settings;

use super::{Inputs, has_extension};

/// Relay's config is in one of these files, or else under `relay` in `package.json`.
pub(crate) const RELAY_CONFIGS: [&str; 5] = [
    "relay.config.json",
    "relay.config.js",
    "relay.config.cjs",
    "relay.config.mjs",
    "relay.config.ts",
];

/// Aliases can double a value at each level.
const MOST_VALUES: usize = 100_000;
const DEEPEST: usize = 64;

impl Inputs {
    /// `None` if it cannot be read, or is no table of settings.
    pub(crate) fn read_tool_config(&mut self, path: &Path) -> Option<Value> {
        if !self.files.is_file(path) {
            return None;
        }
        let source = self.read_file(path).ok()?;
        if has_extension(path, &CODE_EXTENSIONS) {
            return exported_settings(&source);
        }
        let json = serde_json::from_str(without_mark(&source)).ok();
        json.or_else(|| from_yaml(without_mark(&source)))
            .filter(Value::is_object)
    }

    /// What a folder's `package.json` has under a key.
    pub(crate) fn read_package_key(&mut self, folder: &Path, key: &str) -> Option<Value> {
        let mut package = self.read_tool_config(&folder.join("package.json"))?;
        Some(package.get_mut(key)?.take()).filter(Value::is_object)
    }
}

fn without_mark(source: &Source) -> &str {
    source.text().trim_start_matches('\u{feff}')
}

/// One string, or those of a list. An entry with options is a table whose key is the string.
pub(crate) fn strings_of(value: &Value) -> Vec<&str> {
    match value {
        Value::String(one) => vec![one],
        Value::Array(items) => items.iter().flat_map(strings_of).collect(),
        Value::Object(entries) => entries.keys().map(String::as_str).collect(),
        _ => Vec::new(),
    }
}

/// A value, and how many values it is made of.
#[derive(Clone)]
struct Counted {
    value: Value,
    size: usize,
    depth: usize,
}

/// A list or mapping whose end has not come yet.
struct Open {
    anchor: usize,
    items: Vec<Counted>,
}

/// Every scalar is a string.
fn from_yaml(text: &str) -> Option<Value> {
    let mut open = Vec::<Open>::new();
    let mut anchors = HashMap::<usize, Counted>::new();
    let mut values = 0;
    for event in Parser::new_from_str(text) {
        let (anchor, done) = match event.ok()?.0 {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open {
                    anchor,
                    items: Vec::new(),
                });
                continue;
            }
            Event::Scalar(text, _, anchor, _) => {
                let value = text.into_owned().into();
                (
                    anchor,
                    Counted {
                        value,
                        size: 1,
                        depth: 0,
                    },
                )
            }
            Event::Alias(anchor) => (0, anchors.get(&anchor)?.clone()),
            Event::SequenceEnd => open.pop()?.close(Value::Array),
            Event::MappingEnd => open.pop()?.close(mapping),
            _ => continue,
        };
        values += done.size;
        if values > MOST_VALUES || done.depth > DEEPEST {
            return None;
        }
        if anchor != 0 {
            anchors.insert(anchor, done.clone());
        }
        match open.last_mut() {
            Some(parent) => parent.items.push(done),
            None => return Some(done.value),
        }
    }
    None
}

impl Open {
    fn close(self, build: fn(Vec<Value>) -> Value) -> (usize, Counted) {
        let size = 1 + self.items.iter().map(|it| it.size).sum::<usize>();
        let depth = 1 + self.items.iter().map(|it| it.depth).max().unwrap_or(0);
        let value = build(self.items.into_iter().map(|it| it.value).collect());
        (self.anchor, Counted { value, size, depth })
    }
}

/// `items` are keys and values in turn.
fn mapping(items: Vec<Value>) -> Value {
    let mut members = Map::new();
    let mut items = items.into_iter();
    while let Some((key, value)) = items.next().zip(items.next()) {
        match (key, value) {
            (Value::String(key), Value::Object(merged)) if key == "<<" => {
                for (key, value) in merged {
                    members.entry(key).or_insert(value);
                }
            }
            (Value::String(key), value) => _ = members.insert(key, value),
            _ => {}
        }
    }
    members.into()
}
