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
            let front = front_matter(text);
            let markup = front.as_ref().map_or(0, |range| range.end);
            front
                .map(|range| Script {
                    range,
                    languages: languages("ts"),
                })
                .into_iter()
                .chain(script_elements(text, markup))
                .collect()
        }
        _ => vec![Script {
            range: 0..text.len(),
            languages: languages(&extension),
        }],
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
    let is_in_markup = |at: &usize| scripts.iter().all(|script| !script.range.contains(at));
    let starts = text
        .match_indices(OPENING)
        .map(|(at, _)| at)
        .filter(is_in_markup);
    let ranges = starts.filter_map(|start| {
        Some(start..start + OPENING.len() + text[start + OPENING.len()..].find('`')? + 1)
    });
    let inline: Vec<_> = ranges
        .map(|range| Script {
            range,
            languages: languages("ts"),
        })
        .collect();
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
    let is_fence = |&(at, _): &(usize, &str)| inside[..at].ends_with(['\n', '\r']);
    Some(start..start + inside.match_indices("---").find(is_fence)?.0)
}

fn script_elements(text: &str, mut position: usize) -> Vec<Script> {
    let mut scripts = Vec::new();
    while let Some(found) = text[position..].find('<') {
        position += found + 1;
        let rest = &text[position..];
        if rest.starts_with("!--") {
            position += rest.find("-->").unwrap_or(rest.len());
        } else if let Some(attributes) = rest
            .strip_prefix("script")
            .filter(|it| it.starts_with(|next: char| next == '>' || next.is_whitespace()))
        {
            let Some(attributes) = up_to_the_end_of_the_tag(attributes) else {
                break;
            };
            let start = position + "script".len() + attributes.len() + 1;
            position = if attributes.ends_with('/') {
                start
            } else {
                text[start..]
                    .find("</script")
                    .map_or(text.len(), |end| start + end)
            };
            if !attributes.contains("json") {
                let language = if attributes.contains("tsx") {
                    "tsx"
                } else {
                    "ts"
                };
                scripts.push(Script {
                    range: start..position,
                    languages: languages(language),
                });
            }
        }
    }
    scripts
}

/// A `>` in quotes does not end it, as in `generic="T extends Box<U>"`.
fn up_to_the_end_of_the_tag(attributes: &str) -> Option<&str> {
    let mut quote = None;
    let end = attributes.find(|next: char| {
        match quote {
            Some(open) if open == next => quote = None,
            None if matches!(next, '"' | '\'') => quote = Some(next),
            _ => {}
        }
        next == '>' && quote.is_none()
    })?;
    Some(&attributes[..end])
}
