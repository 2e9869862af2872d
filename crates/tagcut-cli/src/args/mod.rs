//! The command line. Doc comments here are the help text.

mod common;
mod edit;
mod filter;
mod lsp;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use tagcut_project::internal::{Condition, Form};

pub(crate) use common::{Color, CommonArgs, Format};
pub(crate) use edit::Edit;
pub(crate) use filter::FilterArgs;
pub(crate) use lsp::Lsp;

/// Cuts audience-specific schemas ("contracts") out of a GraphQL schema or a set of subgraphs.
#[derive(Parser)]
#[command(
    name = "tagcut",
    version,
    after_help = "\
Examples:
  tagcut init
  tagcut filter schema.graphql --include public --exclude internal -o public.graphql
  tagcut explain User.email schema.graphql --exclude internal
  tagcut check schema/
  tagcut compose supergraph.yaml -o supergraph.graphql
  tagcut build
  tagcut diff --base origin/main...HEAD
  tagcut serve --contract public --upstream http://127.0.0.1:4000/graphql

Exit codes:
  0  done, perhaps with warnings
  1  the schema, filter or contract has errors, or a check found what it looks for
  2  could not run: usage, an unreadable file, a malformed key or config"
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: CommonArgs,
}

// Deferring builds only the arguments of the command that is run.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Find the schema or the subgraphs, and write a tagcut.toml to start from
    Init,
    /// Cut a contract out of a schema, and print it
    Filter(Filter),
    /// Compose subgraphs into a supergraph, and print it
    Compose(Compose),
    /// Validate a schema, a subgraph, or subgraphs together
    Check(Check),
    /// Say whether an element is visible in a contract, and why
    Explain(Explain),
    /// List the tags, and count what carries each
    Tags(Tags),
    /// Add or remove tags in the schema's files, and say what each contract gains and loses
    Edit(Edit),
    /// Write the contracts of tagcut.toml
    Build(Build),
    /// Compare contracts with a git revision or an older schema: what breaks, and what is newly exposed
    Diff(Diff),
    /// Check client operations against a contract
    Operations(Operations),
    /// Write an HTML page of what each contract shows and hides
    Report(Report),
    /// Enforce contracts in front of a GraphQL server
    Serve(Serve),
    /// Run the language server, for an editor to start
    Lsp(Lsp),
    /// List the diagnostic codes, or explain one
    Codes(Codes),
    /// Print a completion script for a shell
    Completions(Completions),
}

impl Command {
    /// Whether diagnostics are the command's result, and so belong on standard output.
    pub(crate) fn reports_findings(&self) -> bool {
        match self {
            Self::Diff(args) => !args.changelog,
            _ => matches!(self, Self::Check(_) | Self::Operations(_)),
        }
    }
}

#[derive(Args)]
pub(crate) struct SchemaArgs {
    /// Files, folders, globs, URLs or - for standard input, which make one schema; or a supergraph.yaml [default: from tagcut.toml]
    #[arg(value_name = "SCHEMA")]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
#[command(after_help = r#"Examples:
  tagcut filter schema.graphql --exclude internal
  tagcut filter schema/ --include public,beta --hide-unreachable -o public.graphql
  tagcut filter schema.graphql --key '{"includedTags": ["partner"]}' --include-referenced
  tagcut filter schema.graphql --show Query.me --show 'User.{name,email}' --include-referenced
  tagcut filter schema.graphql --show-used partners/
  tagcut filter supergraph.graphql --exclude internal --emit supergraph
  tagcut filter --contract public --emit introspection"#)]
pub(crate) struct Filter {
    #[command(flatten)]
    pub schema: SchemaArgs,
    /// What to print
    #[arg(long, value_enum, default_value_t = Emit::Api)]
    pub emit: Emit,
    /// Print tagged types as standard GraphQL
    #[arg(long)]
    pub lower_tagged: bool,
    /// Write to this file, and only if all goes well
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub filter: FilterArgs,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  tagcut compose supergraph.yaml -o supergraph.graphql
  tagcut compose --config supergraph.yaml
  tagcut compose")]
pub(crate) struct Compose {
    /// Rover's config, or - for standard input [default: [subgraphs] of tagcut.toml, or else ./supergraph.yaml]
    #[arg(value_name = "SUPERGRAPH.yaml")]
    pub yaml: Option<PathBuf>,
    /// Write to this file, and only if all goes well
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Emit {
    /// The API schema as SDL
    Api,
    /// The input supergraph, with @inaccessible on what is hidden
    Supergraph,
    /// The API schema as an introspection result
    Introspection,
}

impl From<Emit> for Form {
    fn from(emit: Emit) -> Self {
        match emit {
            Emit::Api => Self::Api,
            Emit::Supergraph => Self::Supergraph,
            Emit::Introspection => Self::Introspection,
        }
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  tagcut check schema.graphql
  tagcut check 'schema/**/*.graphql' --strict --format github
  tagcut check appsync.graphql --prelude appsync")]
pub(crate) struct Check {
    #[command(flatten)]
    pub schema: SchemaArgs,
    /// Make errors of the tolerated departures from the specification
    #[arg(long)]
    pub strict: bool,
    /// Check again whenever a file changes, and print what is new
    #[arg(long)]
    pub watch: bool,
}

#[derive(Args)]
#[command(after_help = "\
Without a filter, it also answers for every contract of tagcut.toml.

Examples:
  tagcut explain User.email
  tagcut explain User.email schema.graphql --exclude internal
  tagcut explain 'Query.user(id:)' --contract public --format json")]
pub(crate) struct Explain {
    /// User, User.email, Query.user(id:), Role.ADMIN, @render or @render(style:)
    pub coordinate: String,
    #[command(flatten)]
    pub schema: SchemaArgs,
    #[command(flatten)]
    pub filter: FilterArgs,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  tagcut tags schema.graphql
  tagcut tags --tag internal
  tagcut tags schema/ --list --format json")]
pub(crate) struct Tags {
    #[command(flatten)]
    pub schema: SchemaArgs,
    /// List the elements that carry each tag
    #[arg(long)]
    pub list: bool,
    /// List the elements that carry this tag; repeatable
    #[arg(long = "tag", value_name = "TAG", value_delimiter = ',')]
    pub tags: Vec<String>,
}

#[derive(Args)]
#[command(after_help = r#"Examples:
  tagcut build
  tagcut build --check --contract public

A tagcut.toml:
  schema = ["schema/**/*.graphql"]

  [contracts.public]
  include = ["public"]
  exclude = ["internal"]
  api = "dist/public.graphql""#)]
pub(crate) struct Build {
    /// Build only this contract; repeatable
    #[arg(long = "contract", value_name = "NAME")]
    pub contracts: Vec<String>,
    /// Write nothing, and fail if an output is out of date
    #[arg(long)]
    pub check: bool,
    /// Build again whenever a file changes, and print what is new
    #[arg(long)]
    pub watch: bool,
}

#[derive(Args)]
#[command(after_help = "\
Without a filter, every contract of tagcut.toml is compared.

Examples:
  tagcut diff --base origin/main...HEAD
  tagcut diff --base origin/main...HEAD --accept Product.legacyId --format markdown
  tagcut diff --published --base origin/main...HEAD
  tagcut diff --config ../platform/tagcut.toml --subgraph stock=schema.graphql
  tagcut diff --base v1.4 --contract partner --changelog
  tagcut diff old.graphql new.graphql --exclude internal
  tagcut diff public.graphql --published --contract public")]
pub(crate) struct Diff {
    /// The old schema: a file, a folder, a glob, a supergraph.yaml or -. Alone with --base or --subgraph, the schema of both sides
    pub old: Option<PathBuf>,

    /// The new schema
    pub new: Option<PathBuf>,

    /// Compare with a git revision, which is cut with its own tagcut.toml; A...B is where the two have parted
    #[arg(long, value_name = "REVISION")]
    pub base: Option<String>,

    /// Compare with what was already cut: OLD, or else the outputs of tagcut.toml
    #[arg(long)]
    pub published: bool,
    /// Let the breaking changes of what matches through; repeatable
    #[arg(long, value_name = "PATTERN")]
    pub accept: Vec<String>,
    /// Approve the exposure of what matches; repeatable
    #[arg(long, value_name = "PATTERN")]
    pub accept_exposed: Vec<String>,
    /// Let a breaking change through if all of these hold; separated by commas
    #[arg(long, value_enum, value_name = "CONDITION", value_delimiter = ',')]
    pub accept_when: Vec<AcceptWhen>,
    /// Print Markdown for the audience of one contract, which names nothing hidden
    #[arg(long)]
    pub changelog: bool,
    #[command(flatten)]
    pub filter: FilterArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum AcceptWhen {
    Deprecated,
    Unused,
}

impl From<AcceptWhen> for Condition {
    fn from(when: AcceptWhen) -> Self {
        match when {
            AcceptWhen::Deprecated => Self::Deprecated,
            AcceptWhen::Unused => Self::Unused,
        }
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  tagcut operations src/ --schema schema.graphql --exclude internal
  tagcut operations 'web/**/*.graphql' --contract public")]
pub(crate) struct Operations {
    /// Files, folders, globs or - with GraphQL, JavaScript, TypeScript or a manifest [default: those of the --contract]
    #[arg(value_name = "DOCUMENT")]
    pub documents: Vec<PathBuf>,
    /// A file, a folder, a glob or - with the schema; repeatable [default: from tagcut.toml]
    #[arg(long, value_name = "SCHEMA")]
    pub schema: Vec<PathBuf>,
    #[command(flatten)]
    pub filter: FilterArgs,
}

#[derive(Args)]
#[command(after_help = "\
Without a filter, the page covers every contract of tagcut.toml.
It lists hidden elements, so do not publish it.

Examples:
  tagcut report -o report.html
  tagcut report --base origin/main...HEAD -o report.html
  tagcut report schema.graphql --exclude internal -o report.html")]
pub(crate) struct Report {
    #[command(flatten)]
    pub schema: SchemaArgs,
    /// Open on what has changed since a git revision
    #[arg(long, value_name = "REVISION")]
    pub base: Option<String>,

    /// The page to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub filter: FilterArgs,
}

#[derive(Args)]
#[command(after_help = "\
Without a filter, the [[serve.routes]] of tagcut.toml choose the contracts.
The server must not be reachable around the proxy.

Examples:
  tagcut serve schema.graphql --exclude internal --upstream http://127.0.0.1:4000/graphql
  tagcut serve --listen 0.0.0.0:8080 --format json
  tagcut serve --contract public --observe --record seen.json")]
pub(crate) struct Serve {
    #[command(flatten)]
    pub schema: SchemaArgs,
    /// The GraphQL endpoint that has the whole schema [default: from tagcut.toml]
    #[arg(long, value_name = "URL")]
    pub upstream: Option<String>,
    /// Where clients connect [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDRESS")]
    pub listen: Option<String>,
    /// Protect nothing, and only log what would be refused
    #[arg(long)]
    pub observe: bool,
    /// Keep each distinct operation in this manifest, with its literal values blanked
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    #[command(flatten)]
    pub filter: FilterArgs,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  tagcut codes
  tagcut codes MISSPELLED_TAG")]
pub(crate) struct Codes {
    /// The code to explain
    pub code: Option<String>,
    /// Print the whole reference as Markdown
    #[arg(long, conflicts_with = "code")]
    pub markdown: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  tagcut completions bash > ~/.local/share/bash-completion/completions/tagcut
  tagcut completions fish > ~/.config/fish/completions/tagcut.fish")]
pub(crate) struct Completions {
    /// The shell
    pub shell: clap_complete::Shell,
}
