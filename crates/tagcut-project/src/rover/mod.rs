//! Rover's `supergraph.yaml`.

mod yaml;

use std::path::{Path, PathBuf};

use tagcut::{Location, Source, Span};
use tagcut_diagnostics::Suggester;

use crate::config::{Schema, SubgraphEntry};
use crate::failure::Fallible;
use crate::files::without_dot;
use crate::input::Reading;
use crate::variables::Variables;
use yaml::{Node, Yaml, invalid};

pub(crate) const FILE_NAMES: [&str; 2] = ["supergraph.yaml", "supergraph.yml"];

/// Whether a path is of rover's config rather than of a schema, going by its extension.
pub(crate) fn is_yaml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["yaml", "yml"]
            .iter()
            .any(|it| extension.eq_ignore_ascii_case(it))
    })
}

/// The subgraphs, with paths as they are written. An alias may repeat a long text, so each use counts toward the limit.
pub(crate) fn parse(
    source: &Source,
    reading: &mut Reading,
    variables: &mut Variables<'_>,
) -> Fallible<Vec<SubgraphEntry>> {
    let yaml = Yaml::parse(source)?;
    let [version, subgraphs] = known_keys(
        yaml.root(),
        "`subgraphs:` and an entry for each",
        ["federation_version", "subgraphs"],
    )?;
    version
        .filter(|version| !version.is_null())
        .map(|version| check_version(version, variables))
        .transpose()?;
    let entries = subgraphs
        .filter(|it| !it.is_null())
        .map(|it| it.entries("an entry for each subgraph"))
        .transpose()?
        .unwrap_or_default();
    if entries.is_empty() {
        let diagnostic = invalid(
            "there are no subgraphs",
            subgraphs.unwrap_or(yaml.root()).location(),
        );
        return Err(diagnostic
            .with_help("add `subgraphs:`, with a `routing_url` and a `schema` for each")
            .into());
    }
    entries
        .into_iter()
        .map(|(name, key, value)| subgraph(name, key, value, reading, variables))
        .collect()
}

/// The value of each key. Another key is an error, unless its name says that it only holds anchors.
fn known_keys<'y, const N: usize>(
    mapping: Node<'y>,
    what: &str,
    keys: [&str; N],
) -> Fallible<[Option<Node<'y>>; N]> {
    let mut values = [None; N];
    for (name, key, value) in mapping.entries(what)? {
        match keys.iter().position(|&known| known == name) {
            Some(position) => values[position] = Some(value),
            None if name.starts_with("x-") || name.starts_with('.') => {}
            None => {
                let diagnostic = invalid(format!("unknown key `{name}`"), key.location())
                    .with_suggestion(Suggester::new().nearest(name, keys));
                return Err(diagnostic
                    .with_help(format!("expected `{}`", keys.join("` or `")))
                    .into());
            }
        }
    }
    Ok(values)
}

/// It chooses rover's composer. What the supergraph is like depends only on the subgraphs' links.
fn check_version(node: Node<'_>, variables: &mut Variables<'_>) -> Fallible {
    let written = expand(node, "a version such as `=2.9.0`", variables)?;
    let version = written
        .trim_start_matches(['=', 'v'])
        .trim_start_matches("latest-");
    let is_number = |part: &str| {
        part.bytes()
            .next()
            .is_some_and(|first| first.is_ascii_digit())
    };
    match version.split('.').next() {
        Some("2") if version.split('.').all(is_number) => Ok(()),
        Some("0" | "1") => {
            let diagnostic = invalid(
                "tagcut does not write supergraphs for Federation 1 gateways",
                node.location(),
            );
            Err(diagnostic
                .with_help("set `federation_version: 2`, which composes Federation 1 subgraphs too")
                .into())
        }
        _ => Err(invalid(
            format!("`{written}` is no version of Federation 2"),
            node.location(),
        )
        .with_help("write `2`, or one such as `=2.9.0`")
        .into()),
    }
}

fn subgraph(
    name: &str,
    key: Node<'_>,
    value: Node<'_>,
    reading: &mut Reading,
    variables: &mut Variables<'_>,
) -> Fallible<SubgraphEntry> {
    let [url, schema] = known_keys(
        value,
        "`routing_url` and `schema`",
        ["routing_url", "schema"],
    )?;
    let url = url
        .filter(|url| !url.is_null())
        .map(|url| expand(url, "a URL", variables))
        .transpose()?
        .unwrap_or_default();
    reading.take(url.len(), name)?;
    let Some(schema) = schema else {
        let diagnostic = invalid(
            format!("the subgraph `{name}` has no `schema`"),
            key.location(),
        );
        return Err(diagnostic
            .with_help(format!("add `schema: {{ file: ./{name}.graphql }}`"))
            .into());
    };
    Ok(SubgraphEntry {
        name: name.to_owned(),
        location: key.location(),
        url,
        schema: schema_of(name, schema, reading, variables)?,
    })
}

fn schema_of(
    name: &str,
    node: Node<'_>,
    reading: &mut Reading,
    variables: &mut Variables<'_>,
) -> Fallible<Schema> {
    let what = "`file:` or `sdl:`";
    for (key, written, _) in node.entries(what)? {
        let command = match key {
            "subgraph_url" => "rover subgraph introspect URL",
            "graphref" => "rover subgraph fetch GRAPH --name NAME",
            _ => continue,
        };
        let diagnostic = invalid(
            format!("`{key}` needs a network, and tagcut works offline"),
            written.location(),
        );
        return Err(diagnostic
            .with_help(format!("save the schema with `{command} > {name}.graphql`, and write `file: ./{name}.graphql`"))
            .into());
    }
    match known_keys(node, what, ["file", "sdl"])? {
        [Some(file), None] => {
            let path = PathBuf::from(expand(file, "a path", variables)?);
            reading.take(path.as_os_str().len(), name)?;
            Ok(Schema::Files(
                vec![without_dot(&path).to_owned()],
                file.location(),
            ))
        }
        [None, Some(sdl)] => {
            let text = variables
                .expand_in_sdl(sdl.text("SDL")?)
                .map_err(|fault| fault.at(sdl.location(), ""))?;
            reading.take(text.len(), name)?;
            Ok(Schema::Inline(inline_source(name, text, sdl.location())))
        }
        _ => Err(invalid(
            format!("the schema of `{name}` needs either {what}"),
            node.location(),
        )
        .into()),
    }
}

/// SDL whose diagnostics point into the YAML.
fn inline_source(name: &str, text: String, scalar: Location) -> Source {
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

fn expand(node: Node<'_>, what: &str, variables: &mut Variables<'_>) -> Fallible<String> {
    Ok(variables
        .expand(node.text(what)?)
        .map_err(|fault| fault.at(node.location(), ""))?)
}
