//! The contracts of a git revision, each cut with that revision's own config.
//!
//! A base is read whole or not at all: with a file missing, a break or an exposure would pass.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::{Contract, Diagnostic, Level, Location, Policy};

use crate::codes;
use crate::config::Config;
use crate::failure::{Failure, Outcome, each};
use crate::files::{FileSource, Revision};
use crate::input::{GRAPHQL_EXTENSIONS, Inputs, Wanted, has_extension};
use crate::rover::is_yaml;
use crate::settings::Selection;
use crate::workspace::{Choice, Request, Workspace};

const COMPARE_OUTPUTS: &str =
    "commit the built contracts, and compare those: `tagcut diff --published --base REVISION`";

/// What a revision has of the contracts that some work is about.
#[derive(Default)]
pub struct Base {
    /// Each by its name. One that the revision cannot give is missing, like one that it never had.
    pub(super) contracts: Vec<(Option<String>, Contract)>,
    /// The names of its config that today's lacks.
    pub(super) removed: Vec<(String, Location)>,
    pub(super) has_config: bool,
}

impl Base {
    pub fn contract(&self, name: Option<&str>) -> Option<&Contract> {
        let found = self
            .contracts
            .iter()
            .find(|(own, _)| own.as_deref() == name);
        found.map(|(_, contract)| contract)
    }
}

/// Nobody can mend the past, so only what makes a comparison impossible is reported for it.
pub(super) fn for_the_past() -> Policy {
    let mut policy = Policy::new();
    for code in codes::tables().flat_map(|(_, codes)| codes) {
        if code.level() != Level::Error {
            policy = policy.clone().allow(code).unwrap_or(policy);
        }
    }
    policy
}

/// A workspace over a revision, beside today's.
pub(super) struct Past<'a> {
    pub today: &'a mut Workspace,
    pub then: Workspace,
    pub revision: Arc<Revision>,
}

impl Workspace {
    /// Call it once today's schema is loaded, since that shows which files the base must have.
    pub fn read_base(
        &mut self,
        name: &str,
        selection: &Selection,
        requests: &[Request],
    ) -> Outcome<Base> {
        self.in_the_past(name, selection, |past, base| {
            past.cut_all(selection, requests, base)
        })
    }

    /// Runs some work on a revision. Whatever goes wrong there becomes one `INVALID_BASE`.
    pub(super) fn in_the_past(
        &mut self,
        name: &str,
        selection: &Selection,
        work: impl FnOnce(&mut Past<'_>, &mut Base) -> Outcome,
    ) -> Outcome<Base> {
        let revision = Arc::new(Revision::open(self.inputs.files.folder(), name)?);
        let policy = self.policy()?;
        self.findings.set_contract(None);
        if !revision.is_ancestor() {
            self.report(&policy, vec![not_an_ancestor(name)]);
        }
        let then = Workspace::with_config(
            self.settings.clone(),
            Config::default(),
            Inputs::new(revision.clone()),
        );
        let mut past = Past {
            today: self,
            then,
            revision,
        };
        let mut base = Base::default();
        let outcome = past
            .read_config(selection, &mut base)
            .and_then(|()| work(&mut past, &mut base));
        let faults = match outcome {
            Ok(()) => return Ok(base),
            Err(Failure::CannotRun(fault)) if fault.code() == &codes::INVALID_USAGE => {
                return Err(fault.into());
            }
            Err(Failure::CannotRun(fault)) => vec![*fault],
            Err(Failure::Rejected) => past
                .then
                .findings
                .diagnostics()
                .filter(|it| it.is_error())
                .cloned()
                .collect(),
        };
        self.report(&policy, vec![invalid_base(name, &faults)]);
        Ok(base)
    }
}

impl Past<'_> {
    fn read_config(&mut self, selection: &Selection, base: &mut Base) -> Outcome {
        let config = self.old_config()?;
        base.has_config = config.path.is_some();
        for named in &config.contracts {
            if !selection.chooses_elements()
                && self.today.config.find_contract(&named.name).is_none()
            {
                base.removed
                    .push((named.name.clone(), named.location.clone()));
            }
        }
        self.then.config = Arc::new(config);
        Ok(())
    }

    /// The config where today's is looked for, or else one that has moved since.
    fn old_config(&mut self) -> Outcome<Config> {
        let explicit = self.today.settings.own_config();
        if explicit.is_none_or(|path| self.revision.is_file(path)) {
            let in_place = Config::find(explicit, &mut self.then.inputs)?;
            if in_place.path.is_some() {
                return Ok(in_place);
            }
        }
        let mut moved = Vec::new();
        for path in self.vanished(|path| has_extension(path, &["toml"])) {
            let Ok(old) = Config::find(Some(&path), &mut self.then.inputs) else {
                continue;
            };
            if old
                .contracts
                .iter()
                .any(|it| self.today.config.find_contract(&it.name).is_some())
            {
                moved.push(old);
            }
        }
        if moved.len() > 1 {
            let message = "the config is new here, and several that are gone have its contracts";
            let help = "move one config in a change, or compare two schemas: `tagcut diff OLD NEW`";
            return Err(Failure::usage(message, help));
        }
        Ok(moved.pop().unwrap_or_default())
    }

    fn cut_all(&mut self, selection: &Selection, requests: &[Request], base: &mut Base) -> Outcome {
        let mut old_requests = Vec::new();
        for request in requests {
            old_requests.extend(self.old_request(selection, request)?);
        }
        if old_requests.is_empty() {
            return Ok(());
        }
        let paths = self.today.settings.schema.clone();
        // Before there was a config, the schema was where it is today.
        if !base.has_config && paths.is_empty() {
            self.then.config = self.today.config.clone();
        }
        if self.is_absent(&paths)? {
            return self.check_that_schema_is_new(base.has_config && paths.is_empty());
        }
        let schema = self.then.load_at(&paths, for_the_past())?;
        self.check_that_base_is_whole()?;
        each(&old_requests, |request| {
            let contract = self.then.cut_to_compare(&schema, request)?;
            base.contracts
                .push((request.name().map(str::to_owned), contract));
            Ok(())
        })?;
        Ok(())
    }

    /// `None` for a contract that is new.
    fn old_request(&mut self, selection: &Selection, today: &Request) -> Outcome<Option<Request>> {
        let request = if let Some(name) = today.name() {
            let Some(named) = self.then.config.find_contract(name) else {
                return Ok(None);
            };
            self.then.named_request(named)?.with_options(selection)?
        } else if let Some(path) = &selection.key_file
            && self.had_key_file(path)?
        {
            self.then.request(selection)?
        } else {
            today.clone()
        };
        Ok(Some(Request {
            policy: for_the_past(),
            ..request
        }))
    }

    /// If not, the key is new, and today's stands for it.
    fn had_key_file(&mut self, path: &Path) -> Outcome<bool> {
        if self.revision.is_file(path) {
            return Ok(true);
        }
        let help = "to cut both sides with today's key, pass its text with `--key`";
        if let Some(reason) = self.revision.reason_to_lack(path) {
            return Err(incomplete(path, reason, help));
        }
        for old in self.vanished(|path| has_extension(path, &["json"])) {
            let text = self.then.inputs.read_file(&old);
            if text.is_ok_and(|text| text.text().contains("cludedTags\"")) {
                return Err(incomplete(path, &may_have_been(&old), help));
            }
        }
        Ok(false)
    }

    /// Whether none of the schema's files is there.
    fn is_absent(&mut self, paths: &[PathBuf]) -> Outcome<bool> {
        match self.then.choose(paths) {
            Ok(Choice::Files { folder, patterns }) => {
                for pattern in &patterns {
                    if !self
                        .then
                        .inputs
                        .search(&folder, pattern, Wanted::Schema)?
                        .found
                        .is_empty()
                    {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Ok(Choice::Yaml(path)) => Ok(!self.revision.is_file(&path)),
            Ok(Choice::Subgraphs) => Ok(false),
            // Today's schema is a `supergraph.yaml` that nothing names, and there was none.
            Err(_) => Ok(true),
        }
    }

    /// A schema is new only when nothing suggests an earlier one.
    fn check_that_schema_is_new(&mut self, was_configured: bool) -> Outcome {
        if was_configured {
            let message = "its config names a schema that git does not have there";
            let fault = Diagnostic::new(&codes::UNREADABLE_INPUT, message);
            return Err(fault.with_help(COMPARE_OUTPUTS).into());
        }
        let todays_files = self.today.inputs.paths().iter();
        let todays_files: Vec<_> = todays_files
            .filter(|path| !has_extension(path, &["toml"]))
            .collect();
        for path in &todays_files {
            if let Some(reason) = self.revision.reason_to_lack(path) {
                return Err(incomplete(path, reason, COMPARE_OUTPUTS));
            }
        }
        if let (Some(path), Some(old)) =
            (todays_files.first(), self.vanished(may_be_a_schema).first())
        {
            let help = "compare the two by their names: `tagcut diff OLD NEW`";
            return Err(incomplete(path, &may_have_been(old), help));
        }
        Ok(())
    }

    fn check_that_base_is_whole(&mut self) -> Outcome {
        // A file that git never has would have been found by a folder or glob, had it been there.
        for path in self.today.inputs.paths() {
            if self.revision.kind(path).is_none()
                && self
                    .then
                    .inputs
                    .search_that_would_find(&self.revision.identity(path))
                    .is_some()
                && let Some(reason) = self.revision.reason_to_lack(path)
            {
                return Err(incomplete(path, reason, COMPARE_OUTPUTS));
            }
        }
        // An import that finds nothing today either is missing from both sides alike.
        for fault in &self.then.missing_imports {
            let mut todays = self.today.missing_imports.iter();
            if !todays.any(|it| it.message() == fault.message()) {
                return Err(fault.clone().into());
            }
        }
        let left_out = self.revision.left_out_of_checkout();
        for path in self.then.inputs.paths() {
            if !left_out.is_empty() && left_out.contains(&self.revision.identity(path)) {
                let help = "add its folder with `git sparse-checkout add`";
                return Err(incomplete(
                    path,
                    "is left out of this sparse checkout",
                    help,
                ));
            }
        }
        Ok(())
    }

    fn vanished(&self, wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        self.revision.vanished(&*self.today.inputs.files, wanted)
    }
}

fn may_be_a_schema(path: &Path) -> bool {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let is_named_so = ["schema", "graph", "introspection"]
        .iter()
        .any(|word| name.contains(word));
    has_extension(path, &GRAPHQL_EXTENSIONS)
        || (is_named_so && (is_yaml(path) || has_extension(path, &["json"])))
}

fn may_have_been(old: &Path) -> String {
    format!("is not there, but may have been `{}`", old.display())
}

fn incomplete(path: &Path, reason: &str, help: &str) -> Failure {
    let message = format!("`{}` {reason}", path.display());
    Diagnostic::new(&codes::UNREADABLE_INPUT, message)
        .with_help(help)
        .into()
}

fn not_an_ancestor(name: &str) -> Diagnostic {
    let message =
        format!("`{name}` has commits that this checkout lacks, so their changes look undone");
    Diagnostic::new(&codes::BASE_IS_AHEAD, message).with_help(format!(
        "to see only this branch's changes, compare with `{name}...HEAD`"
    ))
}

fn invalid_base(revision: &str, faults: &[Diagnostic]) -> Diagnostic {
    const MOST_SHOWN: usize = 3;
    let is_incomplete = faults.iter().all(|fault| {
        [&codes::UNREADABLE_INPUT, &tagcut::codes::MISSING_IMPORT].contains(&fault.code())
    });
    let state = if is_incomplete {
        "cannot be read whole"
    } else {
        "has errors"
    };
    let message = format!("`{revision}` {state}, so nothing can be compared with it");
    let mut diagnostic = Diagnostic::new(&codes::INVALID_BASE, message);
    for fault in faults.iter().take(MOST_SHOWN) {
        diagnostic = match fault.primary() {
            Some(label) => diagnostic.with_related(label.location().clone(), fault.message()),
            None => diagnostic.with_help(fault.message()),
        };
        if fault.code() == &tagcut::codes::MISSING_IMPORT {
            diagnostic = diagnostic.with_help(COMPARE_OUTPUTS);
        } else if is_incomplete {
            for help in fault.help() {
                diagnostic = diagnostic.with_help(help);
            }
        }
    }
    diagnostic.with_help(
        "if this change repairs that, pass `--allow INVALID_BASE` once, and review the contract as \
         a new one",
    )
}
