//! Loads schemas and cuts contracts, as the config and the flags say.

use std::path::{Path, PathBuf};

use tagcut::operations::Operations;
use tagcut::operations::internal::Usage;
use tagcut::{Composition, Contract, Diagnostic, Filter, Group, Loader, Policy, TaggedSchema};
use tagcut_project::codes;
use tagcut_project::internal::{
    Choice, Config, Inputs, Reading, Verdict, apply_verdict, check_targets,
};

use crate::args::{CommonArgs, DialectName, Experiment};
use crate::failure::{Failure, Outcome};
use crate::findings::Findings;
use crate::request::Request;

pub(crate) struct Project<'a> {
    pub config: &'a Config,
    pub inputs: Inputs,
    pub findings: &'a mut Findings,
    pub common: &'a CommonArgs,
    /// Where the command will write. An old output among the inputs is refused before it can cause other errors.
    pub outputs: Vec<PathBuf>,
}

impl<'a> Project<'a> {
    pub(crate) fn new(
        config: &'a Config,
        inputs: Inputs,
        findings: &'a mut Findings,
        common: &'a CommonArgs,
    ) -> Self {
        Self {
            config,
            inputs,
            findings,
            common,
            outputs: Vec::new(),
        }
    }
    /// The config's policy with the flags on top.
    pub(crate) fn policy(&self) -> Outcome<Policy> {
        self.with_flags(self.config.policy.clone())
    }

    pub(crate) fn with_flags(&self, policy: Policy) -> Outcome<Policy> {
        let allowed = self.common.allow.iter().map(|name| (Verdict::Allow, name));
        let mut verdicts = allowed.chain(self.common.deny.iter().map(|name| (Verdict::Deny, name)));
        Ok(verdicts.try_fold(policy, |policy, (verdict, name)| {
            apply_verdict(policy, verdict, name, &codes::INVALID_USAGE)
        })?)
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
            Some(_) => Err(Failure::usage(
                "the schema is given twice",
                "leave out `--config`, or the other",
            )),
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
        let loader = choice.read(
            &mut self.inputs,
            &mut reading,
            Loader::new().without_cleanup(),
        )?;
        let loader = self.with_settings(loader, &mut reading)?;
        self.warn(
            &policy,
            check_targets(self.outputs.iter().map(PathBuf::as_path), &self.inputs)?,
        )?;
        Ok(loader
            .policy(policy)
            .with_imports_followed(reading.missing_imports))
    }

    fn with_settings(&mut self, loader: Loader, reading: &mut Reading) -> Outcome<Loader> {
        let (config, common) = (self.config, self.common);
        let has_tagged_types =
            config.has_tagged_types || common.experimental.contains(&Experiment::TaggedTypes);
        let dialect = common.dialect.map_or(config.dialect, DialectName::dialect);
        let mut loader = dialect.into_iter().fold(
            loader
                .tagged_types(has_tagged_types)
                .merge(config.merge || common.merge),
            Loader::dialect,
        );
        let from_flags = common.prelude.iter().map(|path| (Path::new(""), path));
        for (folder, path) in from_flags.chain(
            config
                .prelude
                .iter()
                .map(|path| (config.folder.as_path(), path)),
        ) {
            loader = match path.to_str() {
                Some("appsync") => loader.appsync_prelude(),
                Some("cosmo") => loader.cosmo_prelude(),
                _ => {
                    let sources =
                        self.inputs
                            .read_schema(folder, std::slice::from_ref(path), reading)?;
                    sources.into_iter().fold(loader, Loader::prelude)
                }
            };
        }
        Ok(loader)
    }

    /// Reads some operations, and says how many files have them. What could not be read goes to the findings.
    pub(crate) fn read_operations(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
        policy: &Policy,
    ) -> Outcome<(Operations, usize)> {
        let mut documents = self.inputs.read_operations(folder, patterns)?;
        if documents.file_count == 0 {
            let diagnostic =
                Diagnostic::new(&codes::NO_OPERATIONS, "no operation or fragment was found");
            documents.warnings.push(
                diagnostic.with_help("in code, mark each with `gql`, `graphql` or `/* GraphQL */`"),
            );
        }
        self.warn(policy, documents.warnings)?;
        Ok((documents.operations, documents.file_count))
    }

    /// The request's filter, with what its operations use of a schema.
    pub(crate) fn filter_for(
        &mut self,
        schema: &TaggedSchema,
        request: &Request<'_>,
        checks_operations: bool,
    ) -> Outcome<Filter> {
        self.findings.set_contract(request.name());
        let (mut filter, config) = (request.filter.clone(), self.config);
        for (folder, patterns) in request.used_documents(&config.folder) {
            // With nothing to go by, the contract would be one arbitrary root field.
            let policy = request.policy.clone().deny(&codes::NO_OPERATIONS);
            let usage = Usage::of(&self.read_operations(folder, patterns, &policy)?.0, schema);
            if checks_operations {
                self.warn(&request.policy, usage.faults().to_vec())?;
            }
            filter = usage.show_in(filter);
        }
        Ok(filter)
    }

    /// Cuts a contract. Its diagnostics go to the findings, under the name of the contract.
    pub(crate) fn cut(
        &mut self,
        schema: &TaggedSchema,
        request: &Request<'_>,
    ) -> Outcome<Contract> {
        let filter = self.filter_for(schema, request, true)?;
        self.cut_and_report(schema, &filter, &request.policy, |_| true)
    }

    /// Like [`cut`](Self::cut), for a command that is about something else.
    pub(crate) fn cut_quietly(
        &mut self,
        schema: &TaggedSchema,
        request: &Request<'_>,
    ) -> Outcome<Contract> {
        let filter = self.filter_for(schema, request, true)?;
        self.cut_and_report(schema, &filter, &request.policy, casts_doubt)
    }

    /// For one side of a comparison. An operation that needs what the schema has lost shows up as a breaking change.
    pub(crate) fn cut_to_compare(
        &mut self,
        schema: &TaggedSchema,
        request: &Request<'_>,
    ) -> Outcome<Contract> {
        let filter = self.filter_for(schema, request, false)?;
        self.cut_and_report(schema, &filter, &request.policy, casts_doubt)
    }

    fn cut_and_report(
        &mut self,
        schema: &TaggedSchema,
        filter: &Filter,
        policy: &Policy,
        keeps: fn(&&Diagnostic) -> bool,
    ) -> Outcome<Contract> {
        let contract = self
            .findings
            .accept(schema.evaluate(filter).into_contract(policy))?;
        self.findings
            .add(contract.warnings().iter().filter(keeps).cloned());
        Ok(contract)
    }
}

/// Whether a warning says that the contract may not be the one that was meant.
fn casts_doubt(warning: &&Diagnostic) -> bool {
    warning.code().group() == Some(Group::Leaks) || warning.code().name() == "SUBGRAPH_PREVIEW"
}

/// Runs `work` on every item, even after one is rejected, so that one run reports on all contracts.
pub(crate) fn each<T, R>(
    items: impl IntoIterator<Item = T>,
    mut work: impl FnMut(T) -> Outcome<R>,
) -> Outcome<Vec<R>> {
    let (mut results, mut is_rejected) = (Vec::new(), false);
    for item in items {
        match work(item) {
            Ok(result) => results.push(result),
            Err(Failure::Rejected) => is_rejected = true,
            Err(failure) => return Err(failure),
        }
    }
    if is_rejected {
        Err(Failure::Rejected)
    } else {
        Ok(results)
    }
}
