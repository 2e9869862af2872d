//! Rover's `supergraph.yaml`, and Cosmo's `graph.yaml`. JSON is YAML too.

mod cosmo;
mod inline;
mod yaml;

use std::path::{Path, PathBuf};

use tagcut::{Diagnostic, Source};
use tagcut_diagnostics::Suggester;

use crate::codes;
use crate::config::{Header, RoutingUrl, Schema, SubgraphEntry};
use crate::failure::Fallible;
use crate::fetch::{is_url, url_of};
use crate::files::without_dot;
use crate::input::Reading;
use crate::variables::Variables;
use inline::inline_source;
use yaml::{Node, Yaml, invalid};

pub(crate) const FILE_NAMES: [&str; 2] = ["supergraph.yaml", "supergraph.yml"];

/// Whether a path is of rover's config rather than of a schema, going by its extension.
pub(crate) fn is_yaml(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let has_extension = ["yaml", "yml"]
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it));
    has_extension && url_of(path).is_none()
}

/// Whether a config is rover's rather than TOML, going by its text.
pub(crate) fn is_rovers(config: &str) -> bool {
    config.trim_start_matches('\u{feff}').lines().any(|line| {
        let key = line.split_once(':').map(|(key, _)| key);
        let key = key.map(|key| key.trim_matches([' ', '{', '"', '\'']));
        matches!(key, Some("subgraphs" | "federation_version")) || line.starts_with('{')
    })
}

/// The subgraphs of a config, with paths as they are written.
pub(crate) struct Listing {
    pub entries: Vec<SubgraphEntry>,
    /// Whether they may use Cosmo's directives without a link.
    pub is_cosmos: bool,
}

struct Reader<'a, 'v> {
    /// An alias may repeat a long text, so each use counts toward the limit.
    reading: &'a mut Reading,
    variables: Variables<'v>,
    warnings: &'a mut Vec<Diagnostic>,
}

pub(crate) fn parse(
    source: &Source,
    reading: &mut Reading,
    variables: Variables<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Fallible<Listing> {
    let yaml = Yaml::parse(source)?;
    let root = yaml.root();
    let mut reader = Reader {
        reading,
        variables,
        warnings,
    };
    let entries = root.entries("`subgraphs:` and an entry for each")?;
    let subgraphs = entries.iter().find(|(name, ..)| *name == "subgraphs");
    let subgraphs = subgraphs.map(|&(_, _, value)| value);
    let list = subgraphs.and_then(Node::items);
    let is_cosmos = list.is_some();
    let entries = match list {
        Some(items) => reader.cosmo_subgraphs(root, items)?,
        None => reader.subgraphs(root)?,
    };
    if entries.is_empty() {
        let help = "add `subgraphs:`, with a `routing_url` and a `schema` for each";
        let location = subgraphs.unwrap_or(root).location();
        return Err(invalid("there are no subgraphs", location)
            .with_help(help)
            .into());
    }
    Ok(Listing { entries, is_cosmos })
}

impl Reader<'_, '_> {
    fn subgraphs(&mut self, root: Node<'_>) -> Fallible<Vec<SubgraphEntry>> {
        let keys = ["federation_version", "subgraphs"];
        let [version, subgraphs] = self.known_keys(root, "`subgraphs:`", keys)?;
        if let Some(version) = version {
            check_version(
                &self.expand(version, "a version such as `=2.9.0`")?,
                version,
            )?;
        }
        let mut entries = Vec::new();
        if let Some(subgraphs) = subgraphs {
            for (name, key, value) in subgraphs.entries("an entry for each subgraph")? {
                entries.push(self.subgraph(name, key, value)?);
            }
        }
        Ok(entries)
    }

    fn subgraph(&mut self, name: &str, key: Node<'_>, value: Node<'_>) -> Fallible<SubgraphEntry> {
        let [routing_url, schema] = self.known_keys(
            value,
            "`routing_url` and `schema`",
            ["routing_url", "schema"],
        )?;
        let Some(schema) = schema else {
            return Err(lacks_schema(name, key));
        };
        let what = "`file:`, `subgraph_url:` or `sdl:`";
        let keys = [
            "file",
            "subgraph_url",
            "sdl",
            "introspection_headers",
            "graphref",
            "subgraph",
        ];
        let [file, subgraph_url, sdl, headers, graphref, _] =
            self.known_keys(schema, what, keys)?;
        let found = match (file, subgraph_url, sdl, graphref) {
            (Some(file), _, None, _) => self.file(name, file),
            (None, Some(url), None, _) => self.server(name, url),
            (None, None, Some(sdl), _) => self.inline(name, sdl),
            (None, None, None, Some(graphref)) => Err(in_a_registry(name, graphref)),
            _ => {
                let message = format!("the schema of `{name}` needs one of {what}");
                return Err(invalid(message, schema.location()).into());
            }
        };
        let url = match self.url(name, routing_url)? {
            Some(url) => Some(url),
            // If this fails, so has the schema, unless that is not asked for.
            None => self.url(name, subgraph_url).unwrap_or_default(),
        };
        Ok(SubgraphEntry {
            name: name.to_owned(),
            location: key.location(),
            url: RoutingUrl::Known(url.unwrap_or_default()),
            schema: found.unwrap_or_else(Schema::Unusable),
            headers: self.headers(name, headers)?,
        })
    }

    fn url(&mut self, name: &str, node: Option<Node<'_>>) -> Fallible<Option<String>> {
        let Some(node) = node else { return Ok(None) };
        let url = self.expand(node, "a URL")?;
        self.reading.take(url.len(), name)?;
        Ok(Some(url))
    }

    fn file(&mut self, name: &str, node: Node<'_>) -> Fallible<Schema> {
        let path = PathBuf::from(self.expand(node, "a path")?);
        self.reading.take(path.as_os_str().len(), name)?;
        let path = without_dot(&path).to_owned();
        Ok(Schema::Files(vec![path], node.location()))
    }

    fn server(&mut self, name: &str, node: Node<'_>) -> Fallible<Schema> {
        let url = self.url(name, Some(node))?.unwrap_or_default();
        if !is_url(&url) {
            let message = "this does not start with `http://` or `https://`";
            return Err(invalid(message, node.location()).into());
        }
        Ok(Schema::Files(vec![url.into()], node.location()))
    }

    fn inline(&mut self, name: &str, node: Node<'_>) -> Fallible<Schema> {
        let text = self.variables.expand_in_sdl(node.text("SDL")?);
        let text = text.map_err(|fault| fault.at(node.location(), ""))?;
        self.reading.take(text.len(), name)?;
        Ok(Schema::Inline(inline_source(name, text, node.location())))
    }

    /// Their variables are filled in only if they are sent.
    fn headers(&mut self, subgraph: &str, node: Option<Node<'_>>) -> Fallible<Vec<Header>> {
        let mut headers = Vec::new();
        let Some(node) = node else { return Ok(headers) };
        for (name, key, value) in node.entries("a name and a value for each header")? {
            let value = value.text("the value of a header")?;
            self.reading.take(name.len() + value.len(), subgraph)?;
            headers.push(Header {
                name: name.to_owned(),
                value: value.to_owned(),
                location: key.location(),
            });
        }
        Ok(headers)
    }

    /// The value of each key, unless it is null. Rover passes over any other key, so that is only a
    /// warning, unless it looks like a slip.
    fn known_keys<'y, const N: usize>(
        &mut self,
        mapping: Node<'y>,
        what: &str,
        keys: [&str; N],
    ) -> Fallible<[Option<Node<'y>>; N]> {
        const MOST_WARNINGS: usize = 1000;
        let mut values = [None; N];
        for (name, key, value) in mapping.entries(what)? {
            if let Some(position) = keys.iter().position(|&known| known == name) {
                values[position] = Some(value).filter(|value| !value.is_null());
                continue;
            }
            let only_holds_anchors = name.starts_with("x-") || name.starts_with('.');
            if only_holds_anchors {
                continue;
            }
            let expected = format!("expected `{}`", keys.join("` or `"));
            if let Some(near) = Suggester::new().nearest(name, keys) {
                let fault = invalid(format!("unknown key `{name}`"), key.location());
                return Err(fault.with_suggestion(Some(near)).with_help(expected).into());
            }
            if self.warnings.len() < MOST_WARNINGS {
                let message = format!("the unknown key `{name}` is ignored");
                let warning = Diagnostic::new(&codes::IGNORED_CONFIG_KEY, message);
                self.warnings
                    .push(warning.at(key.location(), "").with_help(expected));
            }
        }
        Ok(values)
    }

    fn expand(&mut self, node: Node<'_>, what: &str) -> Fallible<String> {
        let text = self.variables.expand(node.text(what)?);
        Ok(text.map_err(|fault| fault.at(node.location(), ""))?)
    }
}

fn lacks_schema(name: &str, key: Node<'_>) -> Box<Diagnostic> {
    let message = format!("the subgraph `{name}` has no `schema`");
    invalid(message, key.location())
        .with_help(format!("add `schema: {{ file: ./{name}.graphql }}`"))
        .into()
}

fn in_a_registry(name: &str, graphref: Node<'_>) -> Box<Diagnostic> {
    let graph = graphref.text("").unwrap_or("GRAPH");
    let message = "`graphref` names a schema in Apollo GraphOS, which tagcut does not sign in to";
    invalid(message, graphref.location())
        .with_help(format!(
            "save it with `rover subgraph fetch {graph} --name {name} > {name}.graphql`"
        ))
        .with_help(format!(
            "then write `file: ./{name}.graphql`, or pass `--subgraph {name}={name}.graphql`"
        ))
        .with_help("or write `subgraph_url:`, to ask the running subgraph")
        .into()
}

/// It chooses rover's composer. What the supergraph is like depends only on the subgraphs' links.
fn check_version(written: &str, node: Node<'_>) -> Fallible {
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
