//! The contracts of a git revision, each cut with that revision's own config.

use std::path::PathBuf;

use tagcut::{Contract, Diagnostic, Level, Location, Policy};
use tagcut_project::codes;
use tagcut_project::internal::{Config, Inputs, Revision};

use crate::args::FilterArgs;
use crate::failure::{Failure, Outcome};
use crate::findings::Findings;
use crate::project::Project;
use crate::request::Request;

/// What a revision has of the contracts that a command is about.
#[derive(Default)]
pub(crate) struct Base {
    /// Each by its name in the config. One that the revision cannot give is missing, like one that it never had.
    pub contracts: Vec<(Option<String>, Contract)>,
    /// The names of its config that today's lacks.
    pub removed: Vec<(String, Location)>,
    pub has_config: bool,
}

impl Base {
    pub(crate) fn contract(&self, name: Option<&str>) -> Option<&Contract> {
        self.contracts
            .iter()
            .find(|(own, _)| own.as_deref() == name)
            .map(|(_, contract)| contract)
    }
}

/// Nobody can mend the past, so only what makes a comparison impossible is reported for it.
pub(crate) fn for_the_past() -> Policy {
    let codes = codes::tables()
        .flat_map(|(_, codes)| codes)
        .filter(|code| code.level() != Level::Error);
    codes.fold(Policy::new(), |policy, code| {
        policy.clone().allow(code).unwrap_or(policy)
    })
}

/// `requests` are today's, and `paths` name the schema if the config is not to.
pub(crate) fn read(
    project: &mut Project<'_>,
    revision: &str,
    paths: &[PathBuf],
    args: &FilterArgs,
    requests: &[Request<'_>],
) -> Outcome<Base> {
    let (config, inputs) = old_config(project, revision)?;
    let is_gone = |name: &str| {
        !args.choose_elements()
            && project
                .config
                .contracts
                .iter()
                .all(|named| named.name != name)
    };
    let removed = config
        .contracts
        .iter()
        .filter(|named| is_gone(&named.name))
        .map(|it| (it.name.clone(), it.location.clone()));
    let mut base = Base {
        removed: removed.collect(),
        has_config: config.path.is_some(),
        ..Base::default()
    };

    // Before there was a config, the schema was where it is today.
    let names_a_schema = config.path.is_some() || !paths.is_empty();
    let mut findings = Findings::new(project.common.format, project.common.color);
    let mut past = Project::new(
        if names_a_schema {
            &config
        } else {
            project.config
        },
        inputs,
        &mut findings,
        project.common,
    );
    let result = cut_all(&mut past, &config, paths, args, requests, &mut base);
    if let Err(Failure::Rejected) = result {
        let faults = findings.diagnostics().filter(|it| it.is_error()).cloned();
        project
            .warn(&project.policy()?, vec![invalid_base(revision, faults)])
            .ok();
        return Ok(base);
    }
    result.map(|()| base)
}

/// The config where today's is looked for, or else one that has moved since.
fn old_config(project: &Project<'_>, revision: &str) -> Outcome<(Config, Inputs)> {
    let revision = Revision::open(revision)?;
    let vanished = revision.vanished_files("toml");
    let mut inputs = Inputs::at(revision);
    let in_place = match project.common.own_config() {
        Some(path) if !inputs.has_file(path) => Config::default(),
        explicit => Config::find(explicit, &mut inputs)?,
    };
    if in_place.path.is_some() {
        return Ok((in_place, inputs));
    }
    let shares_a_contract = |old: &Config| {
        old.contracts
            .iter()
            .any(|named| project.config.contract(&named.name).is_ok())
    };
    let mut moved: Vec<_> = vanished
        .iter()
        .filter_map(|path| Config::find(Some(path), &mut inputs).ok())
        .collect();
    moved.retain(shares_a_contract);
    if moved.len() > 1 {
        let help = "move one config in a change, or compare two schemas: `tagcut diff OLD NEW`";
        return Err(Failure::usage(
            "the config is new here, and several that are gone have its contracts",
            help,
        ));
    }
    Ok((moved.pop().unwrap_or(in_place), inputs))
}

fn cut_all<'a>(
    past: &mut Project<'a>,
    config: &'a Config,
    paths: &[PathBuf],
    args: &FilterArgs,
    requests: &[Request<'_>],
    base: &mut Base,
) -> Outcome {
    let mut old_requests = Vec::new();
    for request in requests {
        let named = config
            .contracts
            .iter()
            .find(|named| Some(named.name.as_str()) == request.name());
        let old = match (request.name(), named) {
            (None, _) => Request {
                named: None,
                filter: match args
                    .key_file
                    .as_ref()
                    .filter(|path| past.inputs.has_file(path))
                {
                    Some(_) => past.request(args)?.filter,
                    None => request.filter.clone(),
                },
                policy: for_the_past(),
                show_used: request.show_used.clone(),
            },
            (_, Some(named)) => Request {
                policy: for_the_past(),
                ..past.named_request(named)?.with_options(args)?
            },
            (Some(_), None) => continue,
        };
        old_requests.push(old);
    }
    if old_requests.is_empty() {
        return Ok(());
    }
    if past
        .choose(paths)
        .is_ok_and(|choice| choice.is_absent(&past.inputs))
    {
        // A schema is new only if no config of that time named it. Else it is generated, or in a submodule.
        if config.path.is_none() || !paths.is_empty() {
            return Ok(());
        }
        let message = "its config names a schema that git does not have there; commit it, or use `tagcut diff OLD NEW`";
        return past.findings.accept(Err(
            Diagnostic::new(&codes::UNREADABLE_INPUT, message).into()
        ));
    }
    let schema = past.load_with(paths, for_the_past())?;
    let mut result = Ok(());
    for request in &old_requests {
        match past.cut_to_compare(&schema, request) {
            Ok(contract) => base
                .contracts
                .push((request.name().map(str::to_owned), contract)),
            Err(Failure::Rejected) => result = Err(Failure::Rejected),
            Err(failure) => return Err(failure),
        }
    }
    result
}

fn invalid_base(revision: &str, faults: impl Iterator<Item = Diagnostic>) -> Diagnostic {
    const MOST_SHOWN: usize = 3;
    let diagnostic = Diagnostic::new(
        &codes::INVALID_BASE,
        format!("`{revision}` has errors, so nothing can be compared with it"),
    );
    let diagnostic = faults
        .take(MOST_SHOWN)
        .fold(diagnostic, |it, fault| match fault.primary() {
            Some(label) => it.with_related(label.location().clone(), fault.message()),
            None => it.with_help(fault.to_string()),
        });
    diagnostic.with_help(
        "if this change repairs them, pass `--allow INVALID_BASE` once, and review the contract as a new one",
    )
}
