//! `tagcut.toml`. `docs/configuration.md` lists its keys.

mod file;
mod read;
pub mod serve;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::internal::Pattern;
use tagcut::{Diagnostic, Dialect, Filter, Location, Policy, Source};
use tagcut_diagnostics::Suggester;

use crate::failure::{Fallible, usage};
use crate::files::FileSource;
use crate::input::Inputs;
use crate::review::Condition;

pub const FILE_NAME: &str = "tagcut.toml";

/// A config file, checked. Paths are as they are written, relative to `folder`.
#[derive(Clone, Default)]
pub struct Config {
    /// `None` if there is no file.
    pub path: Option<PathBuf>,
    pub folder: PathBuf,
    pub schema: Vec<PathBuf>,
    pub(crate) subgraphs: Vec<SubgraphEntry>,
    /// Where `build` writes the whole supergraph.
    pub supergraph: Option<PathBuf>,
    pub prelude: Vec<PathBuf>,
    /// The only tags that the schema and the filters may have.
    pub tags: Option<Vec<String>>,
    /// What marks a document in code, beside `gql` and `graphql`.
    pub document_tags: Vec<String>,
    pub dialect: Option<Dialect>,
    pub has_tagged_types: bool,
    pub strict: bool,
    pub merge: bool,
    pub policy: Policy,
    pub contracts: Vec<Arc<NamedContract>>,
    pub serve: serve::ServeTable,
}

/// A subgraph as a config names it.
#[derive(Clone)]
pub(crate) struct SubgraphEntry {
    pub name: String,
    pub location: Location,
    pub url: RoutingUrl,
    pub schema: Schema,
    /// For the URLs among its schema.
    pub headers: Vec<Header>,
}

/// Where a router reaches a subgraph. It is empty if the config does not say.
#[derive(Clone)]
pub(crate) enum RoutingUrl {
    Known(String),
    /// Its variables are not filled in yet.
    Written(String, Location),
}

#[derive(Clone)]
pub(crate) struct Header {
    pub name: String,
    /// Its variables are not filled in yet.
    pub value: String,
    pub location: Location,
}

#[derive(Clone)]
pub(crate) enum Schema {
    /// Files, folders, globs and URLs, with where they are named.
    Files(Vec<PathBuf>, Location),
    Inline(Source),
    /// An error, unless the subgraph is replaced.
    Unusable(Box<Diagnostic>),
}

/// What a contract is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Api,
    Supergraph,
    Introspection,
}

pub struct NamedContract {
    pub name: String,
    /// Where the name is written.
    pub location: Location,
    pub filter: Filter,
    /// The config's policy, then the contract's own.
    pub policy: Policy,
    pub lower_tagged: bool,
    pub outputs: Vec<(Form, PathBuf)>,
    pub operations: Vec<PathBuf>,
    pub show_used: Vec<PathBuf>,
    /// The breaking changes to let through.
    pub accept: Vec<WrittenPattern>,
    /// The exposures to let through.
    pub accept_exposed: Vec<WrittenPattern>,
    /// A breaking change that meets all of these is let through too, unless there are none.
    pub accept_when: Vec<Condition>,
}

/// A pattern of the config or of a flag.
#[derive(Clone)]
pub struct WrittenPattern {
    pub pattern: Pattern,
    pub location: Location,
}

impl Config {
    /// Reads `explicit`, or else the nearest config upward, if there is one.
    pub(crate) fn find(explicit: Option<&Path>, inputs: &mut Inputs) -> Fallible<Self> {
        let explicit = explicit.map(Path::to_owned);
        let Some(path) = explicit.or_else(|| search_upward(&*inputs.files)) else {
            return Ok(Self::default());
        };
        let source = inputs.read_file(&path)?;
        read::config(path, &source)
    }

    pub(crate) fn parse(path: PathBuf, source: &Source) -> Fallible<Self> {
        read::config(path, source)
    }

    pub fn find_contract(&self, name: &str) -> Option<&Arc<NamedContract>> {
        self.contracts.iter().find(|contract| contract.name == name)
    }

    pub fn contract(&self, name: &str) -> Fallible<&Arc<NamedContract>> {
        let path = self.require()?;
        if let Some(contract) = self.find_contract(name) {
            return Ok(contract);
        }
        let names: Vec<_> = self
            .contracts
            .iter()
            .map(|contract| contract.name.as_str())
            .collect();
        let help = match Suggester::new().nearest(name, names.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None if names.is_empty() => format!("add `[contracts.{name}]` to it"),
            None => format!("it has `{}`", names.join("`, `")),
        };
        Err(usage(
            format!("`{}` has no contract `{name}`", path.display()),
            help,
        ))
    }

    /// The path of the file, for a command that cannot do without one.
    pub fn require(&self) -> Fallible<&Path> {
        self.path.as_deref().ok_or_else(|| {
            let message = format!("there is no `{FILE_NAME}` in this folder or above it");
            usage(
                message,
                "`tagcut init` writes one, and `--config` names one elsewhere",
            )
        })
    }
}

/// The result is relative, which keeps the paths in messages short.
fn search_upward(files: &dyn FileSource) -> Option<PathBuf> {
    let mut up = PathBuf::new();
    for folder in files.folder().ancestors() {
        if files.is_file(&folder.join(FILE_NAME)) {
            return Some(up.join(FILE_NAME));
        }
        up.push("..");
    }
    None
}
