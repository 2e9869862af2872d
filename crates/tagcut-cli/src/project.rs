//! Puts the config and the flags together, and loads schemas and contracts with them.

use std::path::{Path, PathBuf};

use tagcut::{Composition, Contract, Diagnostic, Filter, Group, Loader, Policy, Source, TaggedSchema, Unreachable};
use tagcut_project::internal::{Choice, Reading, Verdict, apply_verdict, check_targets};

use crate::args::{CommonArgs, DialectName, Experiment, FilterArgs, Reach};
use crate::failure::{Failure, Outcome};
use crate::findings::Findings;
use tagcut_project::codes;
use tagcut_project::internal::Inputs;
use tagcut_project::internal::{Config, NamedContract};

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

    fn with_flags(&self, policy: Policy) -> Outcome<Policy> {
        let allowed = self.common.allow.iter().map(|name| (Verdict::Allow, name));
        let mut verdicts = allowed.chain(self.common.deny.iter().map(|name| (Verdict::Deny, name)));
        Ok(verdicts
            .try_fold(policy, |policy, (verdict, name)| apply_verdict(policy, verdict, name, &codes::INVALID_USAGE))?)
    }

    /// Adds what the policy leaves of some diagnostics to the findings, and fails if one is an error.
    pub(crate) fn warn(&mut self, policy: &Policy, diagnostics: Vec<Diagnostic>) -> Outcome {
        let warnings = self.findings.accept(policy.judge(diagnostics))?;
        self.findings.add(warnings);
        Ok(())
    }

    /// Loads the schema at `paths`, or else the config's. Its diagnostics go to the findings.
    pub(crate) fn load(&mut self, paths: &[PathBuf]) -> Outcome<TaggedSchema> {
        let policy = self.policy()?;
        self.load_with(paths, policy)
    }

    pub(crate) fn load_with(&mut self, paths: &[PathBuf], policy: Policy) -> Outcome<TaggedSchema> {
        let loader = self.loader(&self.choose(paths)?, policy)?;
        let schema = self.findings.accept(loader.load())?;
        self.keep(&schema);
        Ok(schema)
    }

    /// Composes the subgraphs of a choice that has some. Their diagnostics go to the findings.
    pub(crate) fn compose(&mut self, choice: &Choice<'_>) -> Outcome<Composition> {
        let loader = self.loader(choice, self.policy()?)?;
        let composition = self.findings.accept(loader.compose())?;
        self.keep(composition.schema());
        Ok(composition)
    }

    /// What `paths` mean, or the config if there are none. `--config` may name rover's, as it does for rover.
    pub(crate) fn choose<'p>(&self, paths: &'p [PathBuf]) -> Outcome<Choice<'p>>
    where
        'a: 'p,
    {
        match self.common.rovers_config() {
            Some(yaml) if paths.is_empty() => Ok(Choice::Yaml(yaml.to_owned())),
            Some(_) => Err(Failure::usage("the schema is given twice", "leave out `--config`, or the other")),
            None => Ok(Choice::new(self.config, paths)?),
        }
    }

    fn keep(&mut self, schema: &TaggedSchema) {
        self.findings.add(schema.warnings().iter().cloned());
        // The process ends soon, which frees a large schema faster than its destructor would.
        std::mem::forget(schema.clone());
    }

    fn loader(&mut self, choice: &Choice<'_>, policy: Policy) -> Outcome<Loader> {
        let mut reading = Reading::default();
        let loader = choice.read(&mut self.inputs, &mut reading, Loader::new())?;
        let loader = self.with_settings(loader, &mut reading)?;
        self.warn(&policy, check_targets(self.outputs.iter().map(PathBuf::as_path), &self.inputs)?)?;
        Ok(loader.policy(policy).with_imports_followed(reading.missing_imports))
    }

    fn with_settings(&mut self, loader: Loader, reading: &mut Reading) -> Outcome<Loader> {
        let (config, common) = (self.config, self.common);
        let has_tagged_types = config.has_tagged_types || common.experimental.contains(&Experiment::TaggedTypes);
        let dialect = common.dialect.map_or(config.dialect, DialectName::dialect);
        let mut loader = dialect.into_iter().fold(loader.tagged_types(has_tagged_types), Loader::dialect);
        let from_flags = common.prelude.iter().map(|path| (Path::new(""), path));
        for (folder, path) in from_flags.chain(config.prelude.iter().map(|path| (config.folder.as_path(), path))) {
            loader = match path.to_str() {
                Some("appsync") => loader.appsync_prelude(),
                _ => {
                    let sources = self.inputs.read_schema(folder, std::slice::from_ref(path), reading)?;
                    sources.into_iter().fold(loader, Loader::prelude)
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
            (_, Some(json), _) => from_key(&Source::new("--key", json.as_str()))?,
            (.., Some(path)) => from_key(&self.inputs.read_file(path)?)?,
            _ if args.include.is_empty() => Filter::new().exclude(&args.exclude),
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
            warning.code().group() == Some(Group::Leaks) || warning.code().name() == "SUBGRAPH_PREVIEW"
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

/// A malformed key keeps the command from running, as a malformed config does.
fn from_key(key: &Source) -> Outcome<Filter> {
    Filter::from_key(key).map_err(|faults| faults.into_iter().next().map_or(Failure::Rejected, Failure::from))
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
