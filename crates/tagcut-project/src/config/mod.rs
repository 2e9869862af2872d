//! `tagcut.toml`. `docs/configuration.md` lists its keys.

mod file;

use std::path::{Path, PathBuf};

use tagcut::internal::Pattern;
use tagcut::{Diagnostic, Dialect, Filter, Location, Policy, Source, Span};
use tagcut_diagnostics::Suggester;
use toml::Spanned;

use crate::codes;
use crate::fault::{Fallible, usage};
use crate::input::Inputs;
use crate::policy::{Verdict, apply_verdict};
use file::{ConfigFile, ContractTable, DialectName, Experiment, List, SubgraphTable};

pub const FILE_NAME: &str = "tagcut.toml";

/// A config file, checked. Paths are as they are written, relative to `folder`.
#[derive(Default)]
pub struct Config {
    /// `None` if there is no file.
    pub path: Option<PathBuf>,
    pub folder: PathBuf,
    pub schema: Vec<PathBuf>,
    pub(crate) subgraphs: Vec<SubgraphEntry>,
    /// Where `build` writes the whole supergraph.
    pub supergraph: Option<PathBuf>,
    pub prelude: Vec<PathBuf>,
    pub dialect: Option<Dialect>,
    pub has_tagged_types: bool,
    pub strict: bool,
    pub merge: bool,
    pub policy: Policy,
    pub contracts: Vec<NamedContract>,
}

/// A subgraph as a config names it.
pub(crate) struct SubgraphEntry {
    pub name: String,
    pub location: Location,
    pub url: String,
    pub schema: Schema,
}

pub(crate) enum Schema {
    /// With where they are named.
    Files(Vec<PathBuf>, Location),
    Inline(Source),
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
    /// The breaking changes to let through, each with where it is written.
    pub accept: Vec<(Pattern, Location)>,
}

impl Config {
    /// Reads `explicit`, or else the nearest config upward, if there is one.
    pub fn find(explicit: Option<&Path>, inputs: &mut Inputs) -> Fallible<Self> {
        let Some(path) = explicit
            .map(Path::to_owned)
            .or_else(|| search_upward(inputs))
        else {
            return Ok(Self::default());
        };
        let source = inputs.read_file(&path)?;
        Self::parse(path, &source)
    }

    /// Reads a config that is at `path`, or is to be.
    pub fn parse(path: PathBuf, source: &Source) -> Fallible<Self> {
        // TOML has no lone carriage returns, but schemas may, and one editor saves both.
        let reader = Reader {
            source: Source::new(
                source.name(),
                source.text().replace("\r\n", "\n").replace('\r', "\n"),
            ),
        };
        let config = reader.config()?;
        Ok(Self {
            folder: path.parent().map(Path::to_owned).unwrap_or_default(),
            path: Some(path),
            ..config
        })
    }

    pub fn contract(&self, name: &str) -> Fallible<&NamedContract> {
        let path = self.require()?;
        self.contracts
            .iter()
            .find(|contract| contract.name == name)
            .ok_or_else(|| {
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
                usage(
                    format!("`{}` has no contract `{name}`", path.display()),
                    help,
                )
            })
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
fn search_upward(inputs: &Inputs) -> Option<PathBuf> {
    let here = std::env::current_dir().ok()?;
    let levels = here
        .ancestors()
        .position(|folder| inputs.tree.is_file(&folder.join(FILE_NAME)))?;
    Some(
        std::iter::repeat_n("..", levels)
            .chain([FILE_NAME])
            .collect(),
    )
}

struct Reader {
    source: Source,
}

impl Reader {
    fn config(&self) -> Fallible<Config> {
        let file: ConfigFile =
            toml::from_str(self.source.text()).map_err(|error| self.malformed(&error))?;
        let policy = self.policy(Policy::new(), &file.allow, &file.deny)?;
        if let Some((schema, _)) = file.schema.first().zip(file.subgraphs.first_key_value()) {
            let diagnostic = self.invalid(
                "`schema` and `[subgraphs]` cannot both give the schema".to_owned(),
                schema.span(),
            );
            return Err(diagnostic
                .with_help("remove `schema`, since the subgraphs are composed into one")
                .into());
        }
        let mut tables: Vec<_> = file.contracts.into_iter().collect();
        tables.sort_by_key(|(name, _)| name.span().start);
        let contracts = tables
            .into_iter()
            .map(|(name, table)| self.contract(name, table, &policy));
        Ok(Config {
            path: None,
            folder: PathBuf::new(),
            schema: self.strings(&file.schema, "path")?,
            subgraphs: file
                .subgraphs
                .into_iter()
                .map(|(name, table)| self.subgraph(name, table))
                .collect::<Fallible<_>>()?,
            supergraph: file
                .supergraph
                .map(|path| self.string(&path, "path"))
                .transpose()?,
            prelude: self.strings(&file.prelude, "path")?,
            dialect: file.dialect.and_then(DialectName::dialect),
            has_tagged_types: file.experimental.contains(&Experiment::TaggedTypes),
            strict: file.strict,
            merge: file.merge,
            contracts: contracts.collect::<Fallible<_>>()?,
            policy,
        })
    }

    fn subgraph(&self, name: Spanned<String>, table: SubgraphTable) -> Fallible<SubgraphEntry> {
        let Some(first) = table.schema.first() else {
            let diagnostic = self.invalid(
                format!("the subgraph `{}` has no `schema`", name.get_ref()),
                name.span(),
            );
            return Err(diagnostic
                .with_help("add `schema = [\"…\"]` with its files, folders or globs")
                .into());
        };
        let schema = Schema::Files(
            self.strings(&table.schema, "path")?,
            self.location(first.span()),
        );
        Ok(SubgraphEntry {
            location: self.location(name.span()),
            name: name.into_inner(),
            url: table.url,
            schema,
        })
    }

    fn tags(&self, table: &ContractTable) -> Fallible<Filter> {
        let mut filter = Filter::new().exclude(self.strings::<String>(&table.exclude, "tag")?);
        if let Some(list) = &table.include {
            filter = filter.include(self.strings::<String>(list.get_ref(), "tag")?);
            filter = filter.with_include_list_at(self.location(list.span()));
        }
        let written = table
            .include
            .iter()
            .flat_map(Spanned::get_ref)
            .chain(&table.exclude);
        Ok(written.fold(filter, |filter, tag| {
            filter.with_tag_at(tag.get_ref(), self.location(tag.span()))
        }))
    }

    fn with_patterns(&self, mut filter: Filter, table: &ContractTable) -> Fallible<Filter> {
        let shown = table.show.iter().flat_map(Spanned::get_ref);
        for pattern in shown.chain(&table.hide) {
            filter = filter.with_pattern_at(pattern.get_ref(), self.pattern(pattern)?.1);
        }
        if let Some(list) = &table.show {
            filter = filter.show(list.get_ref().iter().map(Spanned::get_ref));
        }
        let lists = [&table.show, &table.show_used].into_iter().flatten();
        let empty = lists
            .filter(|list| list.get_ref().is_empty())
            .map(|list| self.location(list.span()));
        Ok(empty
            .fold(filter, Filter::with_include_list_at)
            .hide(table.hide.iter().map(Spanned::get_ref)))
    }

    fn pattern(&self, text: &Spanned<String>) -> Fallible<(Pattern, Location)> {
        let location = self.location(text.span());
        match Pattern::parse(text.get_ref()) {
            Ok(pattern) => Ok((pattern, location)),
            Err(fault) => Err(fault.at(location, "").into()),
        }
    }

    fn contract(
        &self,
        name: Spanned<String>,
        table: ContractTable,
        policy: &Policy,
    ) -> Fallible<NamedContract> {
        let filter = self
            .with_patterns(self.tags(&table)?, &table)?
            .unreachable(table.hide_unreachable.0)
            .cascade(table.cascade)
            .include_referenced(table.include_referenced)
            .keep_directives(self.strings::<String>(&table.keep_directive, "name")?);
        let outputs = [
            (Form::Api, &table.api),
            (Form::Supergraph, &table.supergraph),
            (Form::Introspection, &table.introspection),
        ];
        let outputs = outputs
            .into_iter()
            .filter_map(|(emit, path)| Some((emit, path.as_ref()?)));
        Ok(NamedContract {
            location: self.location(name.span()),
            name: name.into_inner(),
            filter,
            policy: self.policy(policy.clone(), &table.allow, &table.deny)?,
            lower_tagged: table.lower_tagged,
            outputs: outputs
                .map(|(emit, path)| Ok((emit, self.string(path, "path")?)))
                .collect::<Fallible<_>>()?,
            operations: self.strings(&table.operations, "path")?,
            show_used: self.strings(
                table
                    .show_used
                    .as_ref()
                    .map_or(&Vec::new(), Spanned::get_ref),
                "path",
            )?,
            accept: table
                .accept
                .iter()
                .map(|pattern| self.pattern(pattern))
                .collect::<Fallible<_>>()?,
        })
    }

    fn policy(&self, policy: Policy, allow: &List, deny: &List) -> Fallible<Policy> {
        let allowed = allow.iter().map(|name| (Verdict::Allow, name));
        let mut verdicts = allowed.chain(deny.iter().map(|name| (Verdict::Deny, name)));
        verdicts.try_fold(policy, |policy, (verdict, name)| {
            let applied = apply_verdict(policy, verdict, name.get_ref(), &codes::INVALID_CONFIG);
            applied.map_err(|fault| fault.at(self.location(name.span()), "").into())
        })
    }

    fn strings<T: From<String>>(&self, list: &List, noun: &str) -> Fallible<Vec<T>> {
        list.iter().map(|text| self.string(text, noun)).collect()
    }

    fn string<T: From<String>>(&self, text: &Spanned<String>, noun: &str) -> Fallible<T> {
        if text.get_ref().trim().is_empty() {
            return Err(self
                .invalid(format!("this {noun} is empty"), text.span())
                .into());
        }
        Ok(text.get_ref().clone().into())
    }

    fn malformed(&self, error: &toml::de::Error) -> Diagnostic {
        let span = error.span().unwrap_or_default();
        let Some((key, expected)) = error
            .message()
            .strip_prefix("unknown field ")
            .and_then(|it| it.split_once(", expected "))
        else {
            return self.invalid(
                error
                    .message()
                    .replace("a sequence", "a list such as [\"…\"]"),
                span,
            );
        };
        let near = Suggester::new().nearest(
            key.trim_matches('`'),
            expected.split('`').skip(1).step_by(2),
        );
        self.invalid(format!("unknown key {key}"), span)
            .with_suggestion(near)
            .with_help(format!("expected {expected}"))
    }

    fn invalid(&self, message: String, span: std::ops::Range<usize>) -> Diagnostic {
        Diagnostic::new(&codes::INVALID_CONFIG, message).at(self.location(span), "")
    }

    fn location(&self, span: std::ops::Range<usize>) -> Location {
        self.source
            .location(Span::new(span.start as u32, span.end as u32))
    }
}
