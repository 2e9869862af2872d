//! Puts the config and the flags together, and loads schemas and contracts with them.

use std::path::{Path, PathBuf};

use tagcut::{Contract, Diagnostic, Dialect, Filter, Loader, Policy, Source, TaggedSchema, Unreachable};

use crate::args::{CommonArgs, DialectName, Experiment, FilterArgs, Reach};
use crate::config::{Config, NamedContract};
use crate::failure::{Failure, Outcome};
use crate::input::Inputs;
use crate::render::Findings;
use crate::{codes, key, output};

pub(crate) struct Project<'a> {
    pub config: &'a Config,
    pub inputs: Inputs,
    pub findings: &'a mut Findings,
    pub common: &'a CommonArgs,
    /// Where the command will write. An old output among the inputs is refused before it can cause other errors.
    pub outputs: Vec<PathBuf>,
}

/// A contract to cut.
pub(crate) struct Request<'a> {
    pub filter: Filter,
    pub policy: Policy,
    /// Its entry in the config, if it has one.
    pub named: Option<&'a NamedContract>,
}

impl Request<'_> {
    pub(crate) fn name(&self) -> Option<&str> {
        self.named.map(|named| named.name.as_str())
    }

    pub(crate) fn lowers_tagged_types(&self) -> bool {
        self.named.is_some_and(|named| named.lower_tagged)
    }
}

impl<'a> Project<'a> {
    /// The config's policy with the flags on top.
    pub(crate) fn policy(&self) -> Outcome<Policy> {
        self.with_flags(self.config.policy.clone())
    }

    fn with_flags(&self, mut policy: Policy) -> Outcome<Policy> {
        let find = |name: &String| codes::find(name, &codes::INVALID_USAGE).map_err(Failure::CannotRun);
        for name in &self.common.allow {
            let code = find(name)?;
            let help = format!("`tagcut codes {code}` explains it");
            policy = policy.allow(code).map_err(|refusal| Failure::usage(refusal.to_string(), help))?;
        }
        self.common.deny.iter().try_fold(policy, |policy, name| Ok(policy.deny(find(name)?)))
    }

    /// Loads the schema at `paths`, or else the config's. Its diagnostics go to the findings.
    pub(crate) fn load(&mut self, paths: &[PathBuf]) -> Outcome<TaggedSchema> {
        let policy = self.policy()?;
        self.load_with(paths, policy)
    }

    pub(crate) fn load_with(&mut self, paths: &[PathBuf], policy: Policy) -> Outcome<TaggedSchema> {
        let sources = match paths {
            [] if self.config.schema.is_empty() => {
                let help = "name a file, a folder, a glob or `-`, or set `schema` in tagcut.toml";
                return Err(Failure::usage("no schema is given", help));
            }
            [] => self.inputs.read_all(&self.config.folder, &self.config.schema)?,
            _ => self.inputs.read_all(Path::new(""), paths)?,
        };
        let loader = sources.into_iter().fold(self.loader()?.policy(policy), Loader::source);
        output::check_targets(self.outputs.iter().map(PathBuf::as_path), &self.inputs)?;
        let schema = self.findings.accept(loader.load())?;
        self.findings.add(schema.warnings().iter().cloned());
        // The process ends soon, which frees a large schema faster than its destructor would.
        std::mem::forget(schema.clone());
        Ok(schema)
    }

    fn loader(&mut self) -> Outcome<Loader> {
        let (config, common) = (self.config, self.common);
        let mut experiments = config.experimental.iter().chain(&common.experimental);
        let mut loader = Loader::new().tagged_types(experiments.any(|&it| it == Experiment::TaggedTypes));
        loader = match common.dialect.or(config.dialect) {
            None | Some(DialectName::Auto) => loader,
            Some(DialectName::Plain) => loader.dialect(Dialect::Plain),
            Some(DialectName::Subgraph) => loader.dialect(Dialect::Subgraph),
            Some(DialectName::Supergraph) => loader.dialect(Dialect::Supergraph),
        };
        let from_flags = common.prelude.iter().map(|path| (Path::new(""), path));
        for (folder, path) in from_flags.chain(config.prelude.iter().map(|path| (config.folder.as_path(), path))) {
            loader = match path.to_str() {
                Some("appsync") => loader.appsync_prelude(),
                _ => {
                    self.inputs.read_all(folder, std::slice::from_ref(path))?.into_iter().fold(loader, Loader::prelude)
                }
            };
        }
        Ok(loader)
    }

    /// The contract that the flags ask for.
    pub(crate) fn request(&mut self, args: &FilterArgs) -> Outcome<Request<'a>> {
        if let [first, second, ..] = args.sources()[..] {
            let help = "a filter has one source: tag flags, a key, or a named contract";
            return Err(Failure::usage(format!("`{first}` and `{second}` cannot be used together"), help));
        }
        if args.include.iter().chain(&args.exclude).any(|tag| tag.trim().is_empty()) {
            return Err(Failure::usage("a tag is empty", "an unset variable or a stray comma gives this"));
        }
        let filter = match (&args.contract, &args.key, &args.key_file) {
            (Some(name), ..) => return Ok(self.named_request(self.config.contract(name)?)?.with_options(args)),
            (_, Some(json), _) => key::parse(&Source::new("--key", json.as_str()))?,
            (.., Some(path)) => key::parse(&self.inputs.read_file(path)?)?,
            _ => Filter::new().include(&args.include).exclude(&args.exclude),
        };
        Ok(Request { filter, policy: self.policy()?, named: None }.with_options(args))
    }

    /// Like [`request`](Self::request), but every contract of the config if the flags give no tags.
    pub(crate) fn requests(&mut self, args: &FilterArgs) -> Outcome<Vec<Request<'a>>> {
        if !args.sources().is_empty() || self.config.contracts.is_empty() {
            return Ok(vec![self.request(args)?]);
        }
        self.config.contracts.iter().map(|named| Ok(self.named_request(named)?.with_options(args))).collect()
    }

    pub(crate) fn named_request(&self, named: &'a NamedContract) -> Outcome<Request<'a>> {
        Ok(Request { filter: named.filter.clone(), policy: self.with_flags(named.policy.clone())?, named: Some(named) })
    }

    /// Cuts a contract. Its diagnostics go to the findings, under the name of the contract.
    pub(crate) fn cut(&mut self, schema: &TaggedSchema, request: &Request<'_>) -> Outcome<Contract> {
        self.cut_and_report(schema, request, |_| true)
    }

    /// Like [`cut`](Self::cut), for a command that is about something else. It keeps only the warnings that say that
    /// the contract may not be the one that was meant.
    pub(crate) fn cut_quietly(&mut self, schema: &TaggedSchema, request: &Request<'_>) -> Outcome<Contract> {
        self.cut_and_report(schema, request, |warning| {
            matches!(warning.code().name(), "UNKNOWN_TAG" | "SUBGRAPH_PREVIEW")
        })
    }

    fn cut_and_report(
        &mut self,
        schema: &TaggedSchema,
        request: &Request<'_>,
        keeps: fn(&&Diagnostic) -> bool,
    ) -> Outcome<Contract> {
        self.findings.set_contract(request.name());
        let contract = self.findings.accept(schema.evaluate(&request.filter).into_contract(&request.policy))?;
        self.findings.add(contract.warnings().iter().filter(keeps).cloned());
        Ok(contract)
    }
}

impl Request<'_> {
    /// Adds the flags that are not about tags.
    fn with_options(mut self, args: &FilterArgs) -> Self {
        self.filter = match args.hide_unreachable {
            Some(Reach::Apollo) => self.filter.unreachable(Unreachable::Hide),
            Some(Reach::Strict) => self.filter.unreachable(Unreachable::HideStrictly),
            None => self.filter,
        };
        if args.cascade {
            self.filter = self.filter.cascade(true);
        }
        if args.include_referenced {
            self.filter = self.filter.include_referenced(true);
        }
        Self { filter: self.filter.keep_directives(&args.keep_directive), ..self }
    }
}

/// Runs `work` on every item, even after one is rejected, so that one run reports on all contracts.
pub(crate) fn each<T, R>(items: impl IntoIterator<Item = T>, mut work: impl FnMut(T) -> Outcome<R>) -> Outcome<Vec<R>> {
    let (mut results, mut is_rejected) = (Vec::new(), false);
    for item in items {
        match work(item) {
            Ok(result) => results.push(result),
            Err(Failure::Rejected) => is_rejected = true,
            Err(failure) => return Err(failure),
        }
    }
    if is_rejected { Err(Failure::Rejected) } else { Ok(results) }
}
