//! SDL that is written inside the YAML.

use tagcut::{Location, Source, Span};

/// SDL whose diagnostics point into the YAML.
pub(super) fn inline_source(name: &str, text: String, scalar: Location) -> Source {
    let name = format!("{} (sdl of {name})", scalar.source().name());
    Source::derived(name, text, move |text, span| {
        Some(place_in_scalar(&scalar, text, span).unwrap_or_else(|| scalar.clone()))
    })
}

/// YAML changes white space and escapes, so the other characters are matched up one by one. `None`
/// if that fails, as it does after a variable.
fn place_in_scalar(scalar: &Location, text: &str, span: Span) -> Option<Location> {
    let written = scalar.source().slice(scalar.span());
    let quote = written
        .chars()
        .next()
        .filter(|first| matches!(first, '"' | '\''));
    let mut rest = &written[usize::from(quote.is_some())..];
    if written.starts_with(['|', '>']) {
        rest = written.split_once('\n')?.1;
    }
    let offset = |rest: &str| scalar.span().end() - rest.len() as u32;
    let mut start = None;
    for (at, wanted) in text.char_indices().filter(|(_, it)| !it.is_whitespace()) {
        let before = loop {
            let before = offset(rest);
            match next_in_scalar(&mut rest, quote)? {
                found if found == wanted => break before,
                found if found.is_whitespace() => {}
                _ => return None,
            }
        };
        if at >= span.range().start {
            let start = *start.get_or_insert(before);
            if at + wanted.len_utf8() >= span.range().end {
                let end = if span.range().is_empty() {
                    start
                } else {
                    offset(rest)
                };
                return Some(scalar.source().location(Span::new(start, end)));
            }
        }
    }
    // The span reaches the end of the text.
    let end = offset(rest);
    Some(
        scalar
            .source()
            .location(Span::new(start.unwrap_or(end), end)),
    )
}

/// Takes one character, or the escape for one, off the front of a scalar.
fn next_in_scalar(rest: &mut &str, quote: Option<char>) -> Option<char> {
    let mut characters = rest.chars();
    let found = match (characters.next()?, quote) {
        ('\\', Some('"')) => match characters.next()? {
            'n' | 'r' | 't' => ' ',
            other => other,
        },
        ('\'', Some('\'')) => characters.next()?,
        (other, _) => other,
    };
    *rest = characters.as_str();
    Some(found)
}
