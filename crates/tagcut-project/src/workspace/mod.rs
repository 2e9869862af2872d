//! Settings and a source of files in; schemas, contracts and findings out.

mod build;
mod choice;
mod clients;
mod cut;
mod edit;
mod load;
mod request;
mod sources;
mod subgraphs;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::{Diagnostic, Diagnostics, Group, Policy, Source};
use tagcut_render::Findings;

use crate::codes;
use crate::config::Config;
use crate::failure::{Failure, Outcome};
use crate::files::FileSource;
use crate::input::Inputs;
use crate::policy::{Verdict, apply_verdict};
use crate::remote::Answers;
use crate::settings::Settings;
pub use build::{Built, Counts, Plan};
pub(crate) use choice::Choice;
pub use edit::{EditPlan, EditSettings, EditedFile, Effect};
pub use request::Request;
pub(crate) use request::pattern_of_flag;
pub use sources::Fetched;

/// One look at a project. Each file is read at most once, so open another to see later changes.
///
/// Work that meets errors adds them to the findings, and returns [`Failure::Rejected`].
pub struct Workspace {
    pub(crate) settings: Settings,
    pub(crate) config: Arc<Config>,
    pub inputs: Inputs,
    pub findings: Findings,
    /// Where results will be written. An old one among the inputs is refused before it can cause
    /// other errors.
    outputs: Vec<PathBuf>,
    /// Of the schema that was loaded last, whatever the policy says of them.
    pub(crate) missing_imports: Vec<Diagnostic>,
    /// Of the schema that was loaded last, until a supergraph is written.
    missing_urls: Vec<Diagnostic>,
    /// Rover's config, if it came from standard input, which can be read only once.
    piped_config: Option<Source>,
    answers: Answers,
    fetched: Vec<Fetched>,
    /// The schemas that the caller has named. If any is a URL, the settings' headers are only for those.
    pub(crate) named_schemas: Vec<PathBuf>,
}

impl Workspace {
    /// Reads the config, if there is one.
    pub fn open(mut settings: Settings, files: Arc<dyn FileSource>) -> Outcome<Self> {
        for header in &settings.headers {
            sources::split_header(header)?;
        }
        let mut inputs = Inputs::new(files);
        let (config, piped_config) = choice::read_config(&mut settings, &mut inputs)?;
        Ok(Self {
            piped_config,
            ..Self::with_config(settings, config, inputs)
        })
    }

    pub(crate) fn with_config(settings: Settings, config: Config, inputs: Inputs) -> Self {
        let config = Arc::new(config);
        let mut named_schemas = settings.schema.clone();
        named_schemas.extend(settings.subgraphs.iter().map(|it| it.schema.clone()));
        Self {
            named_schemas,
            answers: settings.answers.clone().unwrap_or_default(),
            fetched: Vec::new(),
            missing_urls: Vec::new(),
            piped_config: None,
            settings,
            config,
            inputs,
            findings: Findings::new(),
            outputs: Vec::new(),
            missing_imports: Vec::new(),
        }
    }

    pub fn config(&self) -> &Arc<Config> {
        &self.config
    }

    /// The absolute folder that relative paths start from.
    pub fn folder(&self) -> &Path {
        self.inputs.files.folder()
    }

    /// Announces an output, before the schema is loaded.
    pub fn will_write(&mut self, path: PathBuf) {
        self.outputs.push(path);
    }

    /// The config's policy with the settings on top.
    pub fn policy(&self) -> Outcome<Policy> {
        self.with_verdicts(self.config.policy.clone())
    }

    /// Adds what a policy leaves of some diagnostics to the findings, and fails if one is an error.
    ///
    /// What the reading of files has noticed since the last call goes with them.
    pub fn warn(&mut self, policy: &Policy, mut diagnostics: Vec<Diagnostic>) -> Outcome {
        diagnostics.append(&mut self.inputs.warnings);
        let warnings = self.accept(policy.judge(diagnostics))?;
        self.findings.add(warnings);
        Ok(())
    }

    /// Like [`warn`](Self::warn), for work that goes on after an error.
    pub(crate) fn report(&mut self, policy: &Policy, mut diagnostics: Vec<Diagnostic>) {
        policy.apply(&mut diagnostics);
        self.findings.add(diagnostics);
    }

    /// Passes on a success, and keeps the diagnostics of a failure.
    pub fn accept<T>(&mut self, result: Result<T, Diagnostics>) -> Outcome<T> {
        match result {
            Ok(value) => Ok(value),
            Err(diagnostics) => {
                self.findings.add(diagnostics);
                Err(Failure::Rejected)
            }
        }
    }

    fn with_verdicts(&self, mut policy: Policy) -> Outcome<Policy> {
        for name in &self.settings.allow {
            policy = apply_verdict(policy, Verdict::Allow, name, &codes::INVALID_USAGE)?;
        }
        for name in &self.settings.deny {
            policy = apply_verdict(policy, Verdict::Deny, name, &codes::INVALID_USAGE)?;
        }
        if self.settings.denies_leaks {
            policy = policy.deny_group_by_default(Group::Leaks);
        }
        Ok(policy)
    }
}
