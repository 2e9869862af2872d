//! Keeps the analysis of one config or lone file up to date. It does the steps of `tagcut check`
//! and `tagcut build`, but writes nothing and keeps what each step gives.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use tagcut::internal::LoadedSubgraphs;
use tagcut::syntax::Document;
use tagcut::{Loader, Source};
use tagcut_project::internal::{
    Answers, Failure, FileSource, Inputs, NamedContract, Overlay, Settings, Workspace,
};

use crate::analysis::{Analysis, Finding, Loaded};
use crate::audiences::{Audience, Audiences};
use crate::building::{build, evaluate, finding_of, take_findings};
use crate::desk::{Desk, is_graphql};
use crate::fetching;

/// A newer edit has made the work useless.
pub(crate) struct Overtaken;

pub(crate) struct Project {
    /// The config or the lone file. A finding without a place of its own is shown there.
    pub main_file: PathBuf,
    /// They never allow fetching, which is decided for each load.
    settings: Settings,
    may_fetch: bool,
    pub analysis: Analysis,
    /// Of the last text that had a valid schema.
    pub last_audiences: Option<Rc<Audiences>>,
    is_schema_stale: bool,
    are_clients_stale: bool,
    is_stale: bool,
    /// They hold the clients' documents, parsed.
    last_inputs: Option<Inputs>,
    subgraphs: LoadedSubgraphs,
}

impl Project {
    pub(crate) fn new(main_file: PathBuf, settings: Settings) -> Self {
        Self {
            main_file,
            may_fetch: settings.may_fetch,
            settings: Settings {
                may_fetch: false,
                answers: Some(Answers::default()),
                ..settings
            },
            analysis: Analysis::default(),
            last_audiences: None,
            is_schema_stale: true,
            are_clients_stale: true,
            is_stale: true,
            last_inputs: None,
            subgraphs: LoadedSubgraphs::default(),
        }
    }

    pub(crate) fn has(&self, file: &Path) -> bool {
        file == self.main_file
            || self.analysis.loaded.files.contains(file)
            || self.analysis.clients.contains_key(file)
    }

    pub(crate) fn note_edit(&mut self, file: &Path) {
        if file == self.main_file {
            return self.note_any_change();
        }
        self.is_schema_stale |= self.analysis.loaded.files.contains(file);
        self.are_clients_stale |= self.analysis.clients.contains_key(file);
        self.is_stale |= self.is_schema_stale || self.are_clients_stale;
    }

    /// Saving a config is how someone asks for its servers to be asked again.
    pub(crate) fn note_save(&mut self, file: &Path) {
        let is_a_config = self.analysis.loaded.files.contains(file) && !is_graphql(file);
        if is_a_config && let Some(answers) = &self.settings.answers {
            answers.clear();
        }
    }

    /// Files may have come or gone.
    pub(crate) fn note_any_change(&mut self) {
        self.is_schema_stale = true;
        self.are_clients_stale = true;
        self.is_stale = true;
    }

    /// Returns the analysis that is replaced, to be freed once the editor has its answer.
    pub(crate) fn refresh(
        &mut self,
        desk: &Desk,
        is_overtaken: &dyn Fn() -> bool,
    ) -> Result<Option<Analysis>, Overtaken> {
        if !self.is_stale {
            return Ok(None);
        }
        if is_overtaken() {
            return Err(Overtaken);
        }
        let analysis = match self.lone_operations(desk) {
            Some(analysis) => analysis,
            None => self.analyze(desk, is_overtaken)?,
        };
        if analysis.audiences.is_some() {
            self.last_audiences.clone_from(&analysis.audiences);
        }
        self.is_schema_stale = false;
        self.is_stale = false;
        Ok(Some(std::mem::replace(&mut self.analysis, analysis)))
    }

    /// What the contracts would show if the files were these. `None` if the schema had errors.
    pub(crate) fn try_out(&self, files: Overlay) -> Option<Audiences> {
        let mut workspace = Workspace::open(self.settings.clone(), Arc::new(files)).ok()?;
        let loader = workspace.schema_loader().ok()?;
        let schema = loader.reusing(&self.subgraphs).load().ok()?;
        let mut all = Vec::new();
        for named in &self.contracts(&workspace) {
            all.push(Audience {
                name: named.name.clone(),
                cut: evaluate(&mut workspace, &schema, named),
            });
        }
        Some(Audiences { schema, all })
    }

    fn analyze(
        &mut self,
        desk: &Desk,
        is_overtaken: &dyn Fn() -> bool,
    ) -> Result<Analysis, Overtaken> {
        let mut workspace = match Workspace::open(self.settings.clone(), Arc::new(desk.files())) {
            Ok(workspace) => workspace,
            Err(failure) => {
                return Ok(Analysis {
                    loaded: Rc::new(self.unread(desk, BTreeSet::new(), failure)),
                    clients: self.analysis.clients.clone(),
                    ..Analysis::default()
                });
            }
        };
        let contracts = &self.contracts(&workspace);
        let mut analysis = Analysis {
            config: workspace.config().clone(),
            clients: self.find_clients(&mut workspace, contracts, desk),
            loaded: self.analysis.loaded.clone(),
            ..Analysis::default()
        };
        if self.is_schema_stale {
            analysis.loaded = Rc::new(self.load(&mut workspace, desk));
        } else {
            // Reading is cheap, and notes what the contracts' outputs will be warned of.
            let _ = workspace.schema_loader();
            workspace.findings = Default::default();
        }
        let Some(schema) = analysis.loaded.schema.clone() else {
            return Ok(analysis);
        };

        if let Some(earlier) = self.last_inputs.take() {
            workspace
                .inputs
                .reuse_clients(earlier, self.are_clients_stale);
        }
        let read_before = workspace.inputs.paths().len();
        let mut all = Vec::new();
        for named in contracts {
            if is_overtaken() {
                break;
            }
            all.push(build(
                &mut workspace,
                &schema,
                named,
                &mut analysis.findings,
            ));
        }
        for path in &workspace.inputs.paths()[read_before..] {
            let file = desk.disk.identity(path);
            self.analysis.clients.entry(file.clone()).or_default();
            analysis.clients.entry(file).or_default();
        }
        self.last_inputs = Some(workspace.inputs);
        self.are_clients_stale = false;
        if all.len() < contracts.len() {
            return Err(Overtaken);
        }
        analysis.audiences = Some(Rc::new(Audiences { schema, all }));
        Ok(analysis)
    }

    /// A config's contracts are not of a stray file beside it, unless it names no schema itself.
    fn contracts(&self, workspace: &Workspace) -> Vec<Arc<NamedContract>> {
        if self.is_lone() && workspace.has_its_own_schema() {
            return Vec::new();
        }
        workspace.config().contracts.clone()
    }

    fn is_lone(&self) -> bool {
        !self.settings.schema.is_empty()
    }

    fn find_clients(
        &self,
        workspace: &mut Workspace,
        contracts: &[Arc<NamedContract>],
        desk: &Desk,
    ) -> BTreeMap<PathBuf, Vec<String>> {
        let mut clients = BTreeMap::<PathBuf, Vec<String>>::new();
        for named in contracts {
            for file in workspace.client_files(named) {
                clients.entry(file).or_default().push(named.name.clone());
            }
        }
        // Files that are only imported are found by reading, which is not done again for each edit.
        for (file, contracts) in &self.analysis.clients {
            let is_imported = contracts.is_empty() && desk.disk.is_file(file);
            if is_imported && !self.are_clients_stale {
                clients.entry(file.clone()).or_default();
            }
        }
        clients
    }

    fn load(&self, workspace: &mut Workspace, desk: &Desk) -> Loaded {
        let config = workspace.config().clone();
        if !self.is_lone() {
            workspace.announce_outputs();
        }
        let loader = fetching::read_schema(workspace, desk, self.may_fetch);
        let paths = workspace.inputs.paths().iter();
        let files = paths.map(|path| desk.disk.identity(path)).collect();
        let mut findings = take_findings(workspace, None);
        let loader = match loader {
            Ok(loader) => loader,
            Err(failure) => {
                let mut loaded = self.unread(desk, files, failure);
                loaded.findings.append(&mut findings);
                return loaded;
            }
        };
        let (schema, mut diagnostics) = match loader.clone().reusing(&self.subgraphs).load() {
            Ok(schema) => (Some(schema.clone()), schema.warnings().to_vec()),
            Err(faults) => (None, faults.to_vec()),
        };
        // `check` makes errors of these, and `build` goes on to the contracts.
        if let Ok(policy) = workspace.policy() {
            let policy = policy.strict(config.strict);
            for diagnostic in &mut diagnostics {
                if policy.raises(diagnostic.code()) {
                    *diagnostic = diagnostic.clone().into_error();
                }
            }
        }
        findings.extend(diagnostics.into_iter().map(|it| Finding::new(it, None)));
        Loaded {
            files,
            findings,
            schema,
            loaders: vec![loader],
            ..Loaded::default()
        }
    }

    /// While a config is half typed, the project keeps its files, each read by itself.
    fn unread(&self, desk: &Desk, mut files: BTreeSet<PathBuf>, failure: Failure) -> Loaded {
        files.extend(self.analysis.loaded.files.iter().cloned());
        files.insert(self.main_file.clone());
        let schemas = files.iter().filter(|file| is_graphql(file));
        let sources = schemas.filter_map(|file| desk.source(file));
        Loaded {
            loaders: sources.map(|it| Loader::new().source(it)).collect(),
            findings: Vec::from_iter(finding_of(failure, None)),
            files,
            ..Loaded::default()
        }
    }

    /// Operations that no contract lists have no schema, so only their syntax is checked.
    fn lone_operations(&self, desk: &Desk) -> Option<Analysis> {
        let source = desk.source(&self.main_file).filter(|_| self.is_lone())?;
        if !has_only_operations(&source) {
            return None;
        }
        let document = Document::parse_operations(source);
        let faults = document.diagnostics().iter();
        Some(Analysis {
            findings: faults.map(|it| Finding::new(it.clone(), None)).collect(),
            clients: BTreeMap::from([(self.main_file.clone(), Vec::new())]),
            ..Analysis::default()
        })
    }
}

fn has_only_operations(source: &Source) -> bool {
    let count = |document: Document| document.definitions().len();
    count(Document::parse_schema(source.clone())) == 0
        && count(Document::parse_operations(source.clone())) > 0
}
