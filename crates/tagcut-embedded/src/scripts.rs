//! Which parts of a file are code, and in which language.

use std::borrow::Cow;
use std::ops::Range;

use oxc_span::SourceType;

/// The extensions of the files that [`from_code`](crate::from_code) reads.
pub const CODE_EXTENSIONS: [&str; 17] = [
    "js", "jsx", "mjs", "cjs", "mjsx", "cjsx", "ts", "tsx", "mts", "cts", "mtsx", "ctsx", "vue",
    "svelte", "astro", "gjs", "gts",
];

pub(crate) struct Script {
    pub range: Range<usize>,
    /// The languages to try, the likeliest first.
    pub languages: [SourceType; 2],
    /// Whether it has Ember's `<template>` elements among its code.
    has_templates: bool,
}

impl Script {
    fn new(range: Range<usize>, extension: &str) -> Self {
        Self {
            range,
            languages: languages(extension),
            has_templates: matches!(extension, "gjs" | "gts"),
        }
    }

    /// What the parser gets. Its offsets are those of the script.
    pub(crate) fn code<'t>(&self, file: &'t str) -> Cow<'t, str> {
        let code = &file[self.range.clone()];
        if self.has_templates {
            without_templates(code).into()
        } else {
            code.into()
        }
    }
}

fn extension_of(name: &str) -> String {
    name.rsplit('.')
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase()
}

/// Puts a name in the place of each `<template>`, since that is valid as an expression, as a
/// statement and as a member of a class.
fn without_templates(code: &str) -> String {
    const CLOSING: &str = "</template>";
    let mut result = String::with_capacity(code.len());
    for (start, _) in code.match_indices("<template>") {
        if start < result.len() {
            continue;
        }
        let before = &code[code.floor_char_boundary(start.saturating_sub(200))..start];
        let line = before.rsplit('\n').next().unwrap_or_default().trim_start();
        let is_only_mentioned = line.starts_with(['*', '/']) || line.ends_with(['"', '\'', '`']);
        if is_only_mentioned {
            continue;
        }
        let Some(length) = code[start..].find(CLOSING) else {
            break;
        };
        result.push_str(&code[result.len()..start]);
        result.push('_');
        result.push_str(&" ".repeat(length + CLOSING.len() - 1));
    }
    result.push_str(&code[result.len()..]);
    result
}

/// The insides of a Vue component's `<graphql>` blocks.
pub(crate) fn graphql_blocks(name: &str, text: &str) -> Vec<Range<usize>> {
    if extension_of(name) != "vue" {
        return Vec::new();
    }
    let mut blocks = Vec::new();
    for element in elements(text, 0, &["script", "graphql", "gql"]) {
        // A component of that name in the template has markup inside.
        let is_markup = text[element.inside.clone()].trim_start().starts_with('<');
        if element.name != "script" && !is_markup {
            blocks.push(element.inside);
        }
    }
    blocks
}

pub(crate) fn scripts(name: &str, text: &str) -> Vec<Script> {
    let extension = extension_of(name);
    match extension.as_str() {
        "vue" => with_inline_queries(text, script_elements(text, 0)),
        "svelte" => script_elements(text, 0),
        "astro" => {
            let Some(front) = front_matter(text) else {
                return script_elements(text, 0);
            };
            let mut scripts = script_elements(text, front.end);
            scripts.insert(0, Script::new(front, "ts"));
            scripts
        }
        _ => vec![Script::new(0..text.len(), &extension)],
    }
}

/// JavaScript often has JSX in it, and most of Flow reads as TypeScript.
fn languages(extension: &str) -> [SourceType; 2] {
    match extension.trim_start_matches(['m', 'c', 'g']) {
        "ts" => [SourceType::ts(), SourceType::tsx()],
        "tsx" => [SourceType::tsx(), SourceType::ts()],
        _ => [SourceType::jsx().with_unambiguous(true), SourceType::tsx()],
    }
}

/// Vue Apollo's components take ``:query="gql => gql`…`"`` in the template.
fn with_inline_queries(text: &str, mut scripts: Vec<Script>) -> Vec<Script> {
    const OPENING: &str = "gql => gql`";
    let mut inline = Vec::new();
    for (start, _) in text.match_indices(OPENING) {
        if scripts.iter().any(|script| script.range.contains(&start)) {
            continue;
        }
        let inside = start + OPENING.len();
        if let Some(length) = text[inside..].find('`') {
            inline.push(Script::new(start..inside + length + 1, "ts"));
        }
    }
    scripts.extend(inline);
    scripts.sort_by_key(|script| script.range.start);
    scripts
}

fn front_matter(text: &str) -> Option<Range<usize>> {
    let inside = text
        .trim_start_matches('\u{feff}')
        .trim_start()
        .strip_prefix("---")?;
    let start = text.len() - inside.len();
    for (at, _) in inside.match_indices("---") {
        if inside[..at].ends_with(['\n', '\r']) {
            return Some(start..start + at);
        }
    }
    None
}

fn script_elements(text: &str, start: usize) -> Vec<Script> {
    let mut scripts = Vec::new();
    for element in elements(text, start, &["script"]) {
        // A script element may hold data instead, as with `type="application/json"`.
        if element.attributes.contains("json") {
            continue;
        }
        let is_tsx = element.attributes.contains("tsx");
        scripts.push(Script::new(
            element.inside,
            if is_tsx { "tsx" } else { "ts" },
        ));
    }
    scripts
}

struct Element<'t> {
    name: &'t str,
    attributes: &'t str,
    inside: Range<usize>,
}

/// The elements with one of some names, whose content is not markup.
fn elements<'t>(text: &'t str, mut position: usize, names: &[&'t str]) -> Vec<Element<'t>> {
    let mut elements = Vec::new();
    while let Some(found) = text[position..].find('<') {
        position += found + 1;
        let rest = &text[position..];
        if rest.starts_with("!--") {
            position += rest.find("-->").unwrap_or(rest.len());
            continue;
        }
        let ends_a_name = |next: char| next == '>' || next.is_whitespace();
        let opens = |name: &&&str| {
            rest.strip_prefix(**name)
                .is_some_and(|it| it.starts_with(ends_a_name))
        };
        let Some(&name) = names.iter().find(opens) else {
            continue;
        };
        let Some(attributes) = up_to_the_end_of_the_tag(&rest[name.len()..]) else {
            break;
        };
        let start = position + name.len() + attributes.len() + 1;
        let content = &text[start..];
        let closes_itself = attributes.ends_with('/');
        let length = if closes_itself {
            0
        } else {
            content.find(&format!("</{name}")).unwrap_or(content.len())
        };
        position = start + length;
        elements.push(Element {
            name,
            attributes,
            inside: start..position,
        });
    }
    elements
}

/// A `>` in quotes does not end it, as in `generic="T extends Box<U>"`.
fn up_to_the_end_of_the_tag(attributes: &str) -> Option<&str> {
    let mut quote = None;
    for (at, next) in attributes.char_indices() {
        match quote {
            Some(open) if open == next => quote = None,
            None if matches!(next, '"' | '\'') => quote = Some(next),
            None if next == '>' => return Some(&attributes[..at]),
            _ => {}
        }
    }
    None
}
