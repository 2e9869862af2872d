//! `tagcut.toml`. `docs/configuration.md` lists its keys.

mod file;

use std::path::{Path, PathBuf};

use tagcut::{Diagnostic, Filter, Policy, Source, Span};
use tagcut_diagnostics::Suggester;
use toml::Spanned;

use crate::args::{DialectName, Emit, Experiment};
use crate::codes;
use crate::failure::{Failure, Outcome};
use crate::input::Inputs;
use file::{ConfigFile, ContractTable, List};

const FILE_NAME: &str = "tagcut.toml";

/// A config file, checked. Paths are as they are written, relative to `folder`.
#[derive(Default)]
pub(crate) struct Config {
    /// `None` if there is no file.
    pub path: Option<PathBuf>,
    pub folder: PathBuf,
    pub schema: Vec<PathBuf>,
    pub prelude: Vec<PathBuf>,
    pub dialect: Option<DialectName>,
    pub experimental: Vec<Experiment>,
    pub strict: bool,
    pub policy: Policy,
    pub contracts: Vec<NamedContract>,
}

pub(crate) struct NamedContract {
    pub name: String,
    pub filter: Filter,
    /// The config's policy, then the contract's own.
    pub policy: Policy,
    pub lower_tagged: bool,
    pub outputs: Vec<(Emit, PathBuf)>,
    pub operations: Vec<PathBuf>,
}

impl Config {
    /// Reads `explicit`, or else the nearest config upward, if there is one.
    pub(crate) fn find(explicit: Option<&Path>, inputs: &mut Inputs) -> Outcome<Self> {
        let Some(path) = explicit.map(Path::to_owned).or_else(search_upward) else { return Ok(Self::default()) };
        let source = inputs.read_file(&path)?;
        // TOML has no lone carriage returns, but schemas may, and one editor saves both.
        let reader =
            Reader { source: Source::new(source.name(), source.text().replace("\r\n", "\n").replace('\r', "\n")) };
        let config = reader.config()?;
        Ok(Self { folder: path.parent().map(Path::to_owned).unwrap_or_default(), path: Some(path), ..config })
    }

    pub(crate) fn contract(&self, name: &str) -> Outcome<&NamedContract> {
        let path = self.require()?;
        self.contracts.iter().find(|contract| contract.name == name).ok_or_else(|| {
            let names: Vec<_> = self.contracts.iter().map(|contract| contract.name.as_str()).collect();
            let help = match Suggester::new().nearest(name, names.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if names.is_empty() => format!("add `[contracts.{name}]` to it"),
                None => format!("it has `{}`", names.join("`, `")),
            };
            Failure::usage(format!("`{}` has no contract `{name}`", path.display()), help)
        })
    }

    /// The path of the file, for a command that cannot do without one.
    pub(crate) fn require(&self) -> Outcome<&Path> {
        self.path.as_deref().ok_or_else(|| {
            let message = format!("there is no `{FILE_NAME}` in this folder or above it");
            Failure::usage(message, "`tagcut build --help` shows one to start from, and `--config` names one elsewhere")
        })
    }
}

/// The result is relative, which keeps the paths in messages short.
fn search_upward() -> Option<PathBuf> {
    let here = std::env::current_dir().ok()?;
    let levels = here.ancestors().position(|folder| folder.join(FILE_NAME).is_file())?;
    Some(std::iter::repeat_n("..", levels).chain([FILE_NAME]).collect())
}

struct Reader {
    source: Source,
}

impl Reader {
    fn config(&self) -> Outcome<Config> {
        let file: ConfigFile = toml::from_str(self.source.text()).map_err(|error| self.malformed(&error))?;
        let policy = self.policy(Policy::new(), &file.allow, &file.deny)?;
        let mut tables: Vec<_> = file.contracts.into_iter().collect();
        tables.sort_by_key(|(name, _)| name.span().start);
        let contracts = tables.into_iter().map(|(name, table)| self.contract(name.into_inner(), table, &policy));
        Ok(Config {
            path: None,
            folder: PathBuf::new(),
            schema: self.strings(&file.schema, "path")?,
            prelude: self.strings(&file.prelude, "path")?,
            dialect: file.dialect,
            experimental: file.experimental,
            strict: file.strict,
            contracts: contracts.collect::<Outcome<_>>()?,
            policy,
        })
    }

    fn contract(&self, name: String, table: ContractTable, policy: &Policy) -> Outcome<NamedContract> {
        let filter = Filter::new()
            .include(self.strings::<String>(&table.include, "tag")?)
            .exclude(self.strings::<String>(&table.exclude, "tag")?)
            .unreachable(table.hide_unreachable.0)
            .cascade(table.cascade)
            .include_referenced(table.include_referenced)
            .keep_directives(self.strings::<String>(&table.keep_directive, "name")?);
        let outputs = [
            (Emit::Api, &table.api),
            (Emit::Supergraph, &table.supergraph),
            (Emit::Introspection, &table.introspection),
        ];
        let outputs = outputs.into_iter().filter_map(|(emit, path)| Some((emit, path.as_ref()?)));
        Ok(NamedContract {
            name,
            filter,
            policy: self.policy(policy.clone(), &table.allow, &table.deny)?,
            lower_tagged: table.lower_tagged,
            outputs: outputs.map(|(emit, path)| Ok((emit, self.string(path, "path")?))).collect::<Outcome<_>>()?,
            operations: self.strings(&table.operations, "path")?,
        })
    }

    fn policy(&self, mut policy: Policy, allow: &List, deny: &List) -> Outcome<Policy> {
        let find = |name: &Spanned<String>| {
            codes::find(name.get_ref(), &codes::INVALID_CONFIG).map_err(|it| Failure::from(self.at(*it, name.span())))
        };
        for name in allow {
            policy = policy.allow(find(name)?).map_err(|refusal| self.invalid(refusal.to_string(), name.span()))?;
        }
        deny.iter().try_fold(policy, |policy, name| Ok(policy.deny(find(name)?)))
    }

    fn strings<T: From<String>>(&self, list: &List, noun: &str) -> Outcome<Vec<T>> {
        list.iter().map(|text| self.string(text, noun)).collect()
    }

    fn string<T: From<String>>(&self, text: &Spanned<String>, noun: &str) -> Outcome<T> {
        if text.get_ref().trim().is_empty() {
            return Err(self.invalid(format!("this {noun} is empty"), text.span()).into());
        }
        Ok(text.get_ref().clone().into())
    }

    fn malformed(&self, error: &toml::de::Error) -> Diagnostic {
        let span = error.span().unwrap_or_default();
        let Some((key, expected)) =
            error.message().strip_prefix("unknown field ").and_then(|it| it.split_once(", expected "))
        else {
            return self.invalid(error.message().replace("a sequence", "a list such as [\"…\"]"), span);
        };
        let near = Suggester::new().nearest(key.trim_matches('`'), expected.split('`').skip(1).step_by(2));
        self.invalid(format!("unknown key {key}"), span).with_suggestion(near).with_help(format!("expected {expected}"))
    }

    fn invalid(&self, message: String, span: std::ops::Range<usize>) -> Diagnostic {
        self.at(Diagnostic::new(&codes::INVALID_CONFIG, message), span)
    }

    fn at(&self, diagnostic: Diagnostic, span: std::ops::Range<usize>) -> Diagnostic {
        diagnostic.at(self.source.location(Span::new(span.start as u32, span.end as u32)), "")
    }
}
