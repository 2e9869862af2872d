use std::path::PathBuf;

use clap::{Args, ValueEnum};
use tagcut::Dialect;
use tagcut_project::internal::{Replacement, Settings};

#[derive(Args)]
#[command(next_help_heading = "Common options", next_display_order = 100)]
pub(crate) struct CommonArgs {
    /// The kind of schema [default: auto]
    #[arg(long, global = true, value_enum)]
    pub dialect: Option<DialectName>,
    /// Definitions that a platform leaves out; repeatable
    #[arg(long, global = true, value_name = "appsync|cosmo|FILE")]
    pub prelude: Vec<PathBuf>,

    /// Join the schema's files as modules, which may repeat a type or extend one that none defines
    #[arg(long, global = true)]
    pub merge: bool,
    /// Use this schema for one subgraph of the config; repeatable
    #[arg(long = "subgraph", global = true, value_name = "NAME=SCHEMA", value_parser = replacement)]
    pub subgraphs: Vec<Replacement>,
    /// Send this header when a schema is fetched from a URL; repeatable
    #[arg(long = "header", global = true, value_name = "NAME: VALUE")]
    pub headers: Vec<String>,
    /// Fetch no schema: a URL is an error
    #[arg(long, global = true)]
    pub offline: bool,
    /// A tagcut.toml, or rover's or Cosmo's config [default: the nearest tagcut.toml upward]
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// How to write diagnostics; json is one object a line
    #[arg(long, global = true, value_enum, default_value_t = Format::Human)]
    pub format: Format,
    /// When to use colour; auto needs a terminal and honours NO_COLOR
    #[arg(long, global = true, value_enum, default_value_t = Color::Auto, value_name = "WHEN")]
    pub color: Color,
    /// Silence a warning, the group `leaks`, or an error that you can vouch for; repeatable
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',')]
    pub allow: Vec<String>,
    /// Make a warning an error; `--deny leaks` does so for all that may mean a leak; repeatable
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',')]
    pub deny: Vec<String>,
    /// Turn on syntax that is not standard GraphQL
    #[arg(
        long,
        global = true,
        value_enum,
        value_name = "FEATURE",
        value_delimiter = ','
    )]
    pub experimental: Vec<Experiment>,
}

impl CommonArgs {
    pub(crate) fn settings(&self, schema: &[PathBuf]) -> Settings {
        Settings {
            config: self.config.clone(),
            schema: schema.to_vec(),
            subgraphs: self.subgraphs.clone(),
            may_fetch: !self.offline,
            headers: self.headers.clone(),
            dialect: self.dialect.map(DialectName::dialect),
            prelude: self.prelude.clone(),
            merge: self.merge,
            tagged_types: self.experimental.contains(&Experiment::TaggedTypes),
            allow: self.allow.clone(),
            deny: self.deny.clone(),
            ..Settings::default()
        }
    }
}

fn replacement(text: &str) -> Result<Replacement, &'static str> {
    match text.split_once('=') {
        Some((name, schema)) if !name.is_empty() && !schema.is_empty() => Ok(Replacement {
            name: name.to_owned(),
            schema: schema.into(),
        }),
        _ => Err("write a name and a schema, such as `stock=stock.graphql`"),
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DialectName {
    Auto,
    Plain,
    Subgraph,
    Supergraph,
}

impl DialectName {
    pub(crate) fn dialect(self) -> Option<Dialect> {
        match self {
            Self::Auto => None,
            Self::Plain => Some(Dialect::Plain),
            Self::Subgraph => Some(Dialect::Subgraph),
            Self::Supergraph => Some(Dialect::Supergraph),
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Human,
    Json,
    Github,
    Sarif,
    Markdown,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Color {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Experiment {
    TaggedTypes,
}
