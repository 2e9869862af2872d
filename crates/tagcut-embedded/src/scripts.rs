//! Which parts of a file are code, and in which language.

use std::ops::Range;

use oxc_span::SourceType;

/// The extensions of the files that [`from_code`](crate::from_code) reads.
pub const CODE_EXTENSIONS: [&str; 15] = [
    "js", "jsx", "mjs", "cjs", "mjsx", "cjsx", "ts", "tsx", "mts", "cts", "mtsx", "ctsx", "vue",
    "svelte", "astro",
];

pub(crate) struct Script {
    pub range: Range<usize>,
    /// The languages to try, the likeliest first.
    pub languages: [SourceType; 2],
}

impl Script {
    fn new(range: Range<usize>, extension: &str) -> Self {
        Self {
            range,
            languages: languages(extension),
        }
    }
}

pub(crate) fn scripts(name: &str, text: &str) -> Vec<Script> {
    let extension = name
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase();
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
    match extension.trim_start_matches(['m', 'c']) {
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

fn script_elements(text: &str, mut position: usize) -> Vec<Script> {
    let mut scripts = Vec::new();
    while let Some(found) = text[position..].find('<') {
        position += found + 1;
        let rest = &text[position..];
        if rest.starts_with("!--") {
            position += rest.find("-->").unwrap_or(rest.len());
            continue;
        }
        let Some(after_name) = rest.strip_prefix("script") else {
            continue;
        };
        let is_whole_name =
            after_name.starts_with(|next: char| next == '>' || next.is_whitespace());
        if !is_whole_name {
            continue;
        }
        let Some(attributes) = up_to_the_end_of_the_tag(after_name) else {
            break;
        };
        let start = position + "script".len() + attributes.len() + 1;
        let code = &text[start..];
        let closes_itself = attributes.ends_with('/');
        let length = if closes_itself {
            0
        } else {
            code.find("</script").unwrap_or(code.len())
        };
        position = start + length;
        // A script element may hold data instead, as with `type="application/json"`.
        if !attributes.contains("json") {
            let language = if attributes.contains("tsx") {
                "tsx"
            } else {
                "ts"
            };
            scripts.push(Script::new(start..position, language));
        }
    }
    scripts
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
