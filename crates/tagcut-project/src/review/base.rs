//! The contracts of a git revision, each cut with that revision's own config.

use std::path::PathBuf;
use std::sync::Arc;

use tagcut::{Diagnostic, Level, Location, Policy};

use super::pair::Earlier;
use super::wholeness::{COMPARE_OUTPUTS, has_no_past};
use crate::codes;
use crate::config::{Config, FILE_NAME};
use crate::failure::{Failure, Outcome, each};
use crate::fetch::url_of;
use crate::files::{FileSource, Revision};
use crate::input::{Inputs, Wanted, has_extension};
use crate::settings::{Selection, Settings};
use crate::workspace::{Choice, Request, Workspace};

/// What a revision has of the contracts that some work is about.
#[derive(Default)]
pub struct Base {
    /// Each by its name. One that the revision cannot give is missing, like one that it never had.
    contracts: Vec<(Option<String>, Earlier)>,
    /// Those whose errors are among the findings already.
    pub(super) rejected: Vec<Option<String>>,
    /// The names of its config that today's lacks.
    pub(super) removed: Vec<(String, Location)>,
    pub(super) has_config: bool,
}

impl Base {
    pub(super) fn add(&mut self, name: Option<&str>, earlier: Earlier) {
        self.contracts.push((name.map(str::to_owned), earlier));
    }

    pub(super) fn earlier(&self, name: Option<&str>) -> Option<&Earlier> {
        let found = self
            .contracts
            .iter()
            .find(|(own, _)| own.as_deref() == name);
        found.map(|(_, earlier)| earlier)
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
        let settings = Settings {
            may_fetch: false,
            answers: None,
            ..self.settings.clone()
        };
        let then =
            Workspace::with_config(settings, Config::default(), Inputs::new(revision.clone()));
        let mut past = Past {
            today: self,
            then,
            revision,
        };
        let mut base = Base::default();
        let outcome = past
            .read_config(selection, &mut base)
            .and_then(|()| work(&mut past, &mut base));
        let then = past.then;
        self.report_faults(&format!("`{name}`"), outcome, &then)?;
        Ok(base)
    }

    /// Turns all that went wrong in another workspace into one `INVALID_BASE`.
    pub(super) fn report_faults(
        &mut self,
        subject: &str,
        outcome: Outcome,
        then: &Self,
    ) -> Outcome {
        let faults = match outcome {
            Ok(()) => return Ok(()),
            Err(Failure::CannotRun(fault)) if fault.code() == &codes::INVALID_USAGE => {
                return Err(fault.into());
            }
            Err(Failure::CannotRun(fault)) if fault.code() == &codes::FETCHING_IS_OFF => {
                vec![has_no_past(fault.primary().map(|it| it.location().clone()))]
            }
            Err(Failure::CannotRun(fault)) => vec![*fault],
            Err(Failure::Rejected) => {
                let errors = then.findings.diagnostics().filter(|it| it.is_error());
                errors.cloned().collect()
            }
        };
        self.report(&self.policy()?, vec![invalid_base(subject, &faults)]);
        Ok(())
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
            let old = match Config::find(Some(&path), &mut self.then.inputs) {
                Ok(old) => old,
                Err(fault) if path.ends_with(FILE_NAME) => return Err(fault.into()),
                Err(_) => continue,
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
        if !base.has_config && requests.iter().any(|request| request.named.is_some()) {
            self.check_that_git_has_the_config()?;
        }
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
        self.check_that_base_is_whole(&schema)?;
        each(&old_requests, |request| {
            self.check_that_operations_are_whole(request)?;
            let contract = self.then.cut_to_compare(&schema, request)?;
            base.add(request.name(), Earlier::cut(contract));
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

    /// Whether none of the schema's files is there.
    fn is_absent(&mut self, paths: &[PathBuf]) -> Outcome<bool> {
        match self.then.choose(paths) {
            Ok(Choice::Files { folder, patterns }) => {
                for pattern in &patterns {
                    if url_of(pattern).is_some() {
                        return Ok(false);
                    }
                    let search = self.then.inputs.search(&folder, pattern, Wanted::Schema)?;
                    if !search.found.is_empty() {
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
}

fn not_an_ancestor(name: &str) -> Diagnostic {
    let message =
        format!("`{name}` has commits that this checkout lacks, so their changes look undone");
    Diagnostic::new(&codes::BASE_IS_AHEAD, message).with_help(format!(
        "to see only this branch's changes, compare with `{name}...HEAD`"
    ))
}

fn invalid_base(subject: &str, faults: &[Diagnostic]) -> Diagnostic {
    const MOST_SHOWN: usize = 3;
    let is_incomplete = faults.iter().all(|fault| {
        [&codes::UNREADABLE_INPUT, &tagcut::codes::MISSING_IMPORT].contains(&fault.code())
    });
    let state = if is_incomplete {
        "cannot be read whole"
    } else {
        "has errors"
    };
    let message = format!("{subject} {state}, so nothing can be compared with it");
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
                if diagnostic.help().all(|given| given != help) {
                    diagnostic = diagnostic.with_help(help);
                }
            }
        }
    }
    diagnostic.with_help(
        "if this change repairs that, pass `--allow INVALID_BASE` once, and review the contract as \
         a new one",
    )
}
