//! Compares today's contracts with earlier ones, and judges the changes.

mod base;
mod judge;

use std::path::{Path, PathBuf};

use tagcut::diff::internal::OldGuards;
use tagcut::diff::{Change, Class};
use tagcut::schema::{Origin, TypeKind};
use tagcut::{Contract, Diagnostic, Dialect, Filter, TaggedSchema};

use crate::codes;
use crate::failure::{Failure, Outcome, each};
use crate::settings::Selection;
use crate::workspace::{Request, Workspace};
pub use base::Base;
use base::for_the_past;
use judge::Judge;

/// What to compare, and what to let through.
pub struct ReviewSettings {
    pub against: Against,
    pub selection: Selection,
    pub accept: Vec<String>,
}

/// Where the old side comes from. The new side is the workspace's schema.
pub enum Against {
    Revision(String),
    /// A schema that is cut in the same way.
    Schema(PathBuf),
    /// A contract that was cut already.
    Published(PathBuf),
}

/// The outcome for one contract. Its diagnostics are among the findings.
pub struct Review {
    pub name: Option<String>,
    pub tally: Tally,
}

pub enum Tally {
    Removed,
    New {
        exposed: usize,
    },
    Changed {
        changes: Vec<Change>,
        accepted: usize,
    },
}

impl Tally {
    pub fn count(changes: &[Change], class: Class) -> usize {
        changes
            .iter()
            .filter(|change| change.class() == class)
            .count()
    }
}

impl Workspace {
    pub fn review(&mut self, settings: &ReviewSettings) -> Outcome<Vec<Review>> {
        let selection = &settings.selection;
        let requests = self.requests(selection)?;
        let is_unfiltered = self.config.path.is_none() && !selection.chooses_elements();
        let mut judge = Judge::new(settings, is_unfiltered)?;
        let reviews = match &settings.against {
            Against::Revision(name) => {
                self.against_a_revision(name, selection, &requests, &mut judge)?
            }
            Against::Schema(old) => self.against_a_schema(old, &requests, &mut judge)?,
            Against::Published(old) => vec![self.against_a_contract(old, &requests, &mut judge)?],
        };
        self.findings.set_contract(None);
        self.warn(&self.policy()?, judge.idle_flags())?;
        Ok(reviews)
    }

    fn against_a_revision(
        &mut self,
        name: &str,
        selection: &Selection,
        requests: &[Request],
        judge: &mut Judge,
    ) -> Outcome<Vec<Review>> {
        let schema = self.load();
        let base = self.read_base(name, selection, requests)?;
        judge.is_unfiltered &= !base.has_config;
        let removed = self.removed_contracts(&base)?;
        // With the last contract, the config and its schema may have gone too.
        if !removed.is_empty() && self.config.contracts.is_empty() {
            return Ok(removed);
        }
        let schema = schema?;
        let mut reviews = each(requests, |request| {
            let new = self.cut_to_compare(&schema, request)?;
            judge.review(self, base.contract(request.name()), &new, request)
        })?;
        reviews.extend(removed);
        Ok(reviews)
    }

    fn removed_contracts(&mut self, base: &Base) -> Outcome<Vec<Review>> {
        let policy = self.policy()?;
        let mut reviews = Vec::new();
        for (name, location) in &base.removed {
            let message = format!("breaking: the contract `{name}` was removed");
            let diagnostic = Diagnostic::new(&codes::CONTRACT_REMOVED, message)
                .at(location.clone(), "in the old config")
                .with_help("if nobody is served it any more, pass `--allow CONTRACT_REMOVED`");
            self.findings.set_contract(Some(name));
            self.report(&policy, vec![diagnostic]);
            reviews.push(Review {
                name: Some(name.clone()),
                tally: Tally::Removed,
            });
        }
        self.findings.set_contract(None);
        Ok(reviews)
    }

    fn against_a_schema(
        &mut self,
        old: &Path,
        requests: &[Request],
        judge: &mut Judge,
    ) -> Outcome<Vec<Review>> {
        let (old, new) = self.load_both(old)?;
        each(requests, |request| {
            let past = Request {
                policy: for_the_past(),
                ..request.clone()
            };
            let old = self.cut_to_compare(&old, &past);
            let (old, new) = both(old, || self.cut_to_compare(&new, request))?;
            judge.review(self, Some(&old), &new, request)
        })
    }

    fn against_a_contract(
        &mut self,
        old: &Path,
        requests: &[Request],
        judge: &mut Judge,
    ) -> Outcome<Review> {
        let [request] = requests else {
            let message = "a published schema is of one contract, and the config has several";
            return Err(Failure::usage(
                message,
                "say which one was published with `--contract NAME`",
            ));
        };
        let (old, new) = self.load_both(old)?;
        let old = self.cut_to_compare(&old, &as_published(&old, request));
        let (old, new) = both(old, || self.cut_to_compare(&new, request))?;
        if old.schema().dialect() == Dialect::Plain {
            judge.old_guards = OldGuards::Kept;
        }
        let new = self.in_form_of(&old, new, request)?;
        judge.review(self, Some(&old), &new, request)
    }

    fn load_both(&mut self, old: &Path) -> Outcome<(TaggedSchema, TaggedSchema)> {
        let old = self.load_at(&[old.to_owned()], for_the_past());
        both(old, || self.load())
    }

    /// The new contract is compared in the form in which it would be published.
    fn in_form_of(
        &mut self,
        published: &Contract,
        new: Contract,
        request: &Request,
    ) -> Outcome<Contract> {
        let was_lowered = published
            .schema()
            .types()
            .all(|ty| ty.kind() != TypeKind::Tagged);
        if was_lowered {
            self.lowered(&new, &request.policy)
        } else {
            Ok(new)
        }
    }
}

/// The second runs even if the first was rejected, so that one run reports on both sides.
fn both<T>(first: Outcome<T>, second: impl FnOnce() -> Outcome<T>) -> Outcome<(T, T)> {
    if let Err(Failure::CannotRun(fault)) = first {
        return Err(fault.into());
    }
    let second = second()?;
    Ok((first?, second))
}

/// A published schema is cut already, so only the directives that it kept are kept again.
fn as_published(old: &TaggedSchema, request: &Request) -> Request {
    let is_defined = |name: &&str| {
        old.directive_named(name)
            .is_some_and(|it| it.origin() == Origin::Schema)
    };
    let kept = request.filter.kept_directives().filter(is_defined);
    Request::unnamed(Filter::new().keep_directives(kept), for_the_past())
}
