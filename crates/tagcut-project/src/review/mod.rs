//! Compares today's contracts with earlier ones, and judges the changes.

mod acceptance;
mod base;
mod changelog;
mod impact;
mod judge;
mod listing;
mod pair;
mod published;
mod stale;
mod tally;
mod wholeness;

use std::path::{Path, PathBuf};

use tagcut::{Diagnostic, TaggedSchema};

use crate::codes;
use crate::failure::{Failure, Outcome, each};
use crate::settings::Selection;
use crate::workspace::{Request, Workspace};
pub use acceptance::Condition;
pub use base::Base;
use base::for_the_past;
use judge::Judge;
pub use listing::Listing;
use pair::{Earlier, Pair};
pub use tally::{Count, Kind, Review, Tally};

/// What to compare, and what to let through.
pub struct ReviewSettings {
    pub against: Against,
    pub selection: Selection,
    pub accept: Vec<String>,
    pub accept_exposed: Vec<String>,
    pub accept_when: Vec<Condition>,
}

/// Where the old side comes from. The new side is the workspace's schema.
pub enum Against {
    Revision(String),
    /// A schema that is cut in the same way.
    Schema(PathBuf),
    /// The same graph, without the settings' subgraphs in place of its own.
    Unreplaced,
    /// What was cut already: one file, or else the outputs of the config. On disk, or at a revision.
    Published {
        file: Option<PathBuf>,
        revision: Option<String>,
    },
}

/// Both sides, before the new one is cut.
struct Sides {
    base: Base,
    /// It may be missing only if every contract was removed.
    schema: Outcome<TaggedSchema>,
    /// Whether there is neither a filter nor a config, on either side.
    is_unfiltered: bool,
}

impl Workspace {
    pub fn review(&mut self, settings: &ReviewSettings) -> Outcome<Vec<Review>> {
        let requests = self.requests(&settings.selection)?;
        let mut judge = Judge::new(settings)?;
        let sides = self.read_sides(settings, &requests)?;
        let removed = self.removed_contracts(&sides.base)?;
        // With the last contract, the config and its schema may have gone too.
        if !removed.is_empty() && self.config.contracts.is_empty() {
            return Ok(removed);
        }
        let mut reviews = self.each_pair(sides, &requests, |workspace, pair| {
            judge.review(workspace, pair)
        })?;
        reviews.extend(removed);
        self.warn(&self.policy()?, judge.idle_flags())?;
        Ok(reviews)
    }

    fn read_sides(&mut self, settings: &ReviewSettings, requests: &[Request]) -> Outcome<Sides> {
        let selection = &settings.selection;
        let (base, schema) = match &settings.against {
            Against::Revision(name) => {
                let schema = self.load();
                (self.read_base(name, selection, requests)?, schema)
            }
            Against::Schema(path) => {
                let old = self.load_old(path);
                let schema = self.load_beside(&old)?;
                (self.cut_old(&old?, requests)?, Ok(schema))
            }
            Against::Unreplaced => {
                let old = self.load_at(&self.settings.schema.clone(), for_the_past());
                self.check_that_replacements_are_others()?;
                let schema = self.load_beside(&old)?;
                (self.cut_old(&old?, requests)?, Ok(schema))
            }
            Against::Published { file, revision } => {
                let (file, revision) = (file.as_deref(), revision.as_deref());
                let base = self.read_published(file, revision, selection, requests);
                let schema = self.load_beside(&base);
                (base?, schema)
            }
        };
        let has_config = self.config.path.is_some() || base.has_config;
        Ok(Sides {
            base,
            schema,
            is_unfiltered: !has_config && !selection.chooses_elements(),
        })
    }

    /// Call it once the graph has been read as it is written. A file shows no change from itself.
    fn check_that_replacements_are_others(&self) -> Outcome {
        let files = &self.inputs.files;
        let read: Vec<_> = self
            .inputs
            .paths()
            .iter()
            .map(|it| files.identity(it))
            .collect();
        for replacement in &self.settings.subgraphs {
            if read.contains(&files.identity(&replacement.schema)) {
                let file = replacement.schema.display();
                return Err(Failure::usage(
                    format!("the graph has `{file}` already, so it would be compared with itself"),
                    "compare with an earlier revision, such as `--base origin/main...HEAD`",
                ));
            }
        }
        Ok(())
    }

    /// Loads today's schema even if the old side was rejected, so that one run reports on both.
    fn load_beside<T>(&mut self, old: &Outcome<T>) -> Outcome<TaggedSchema> {
        if let Err(Failure::CannotRun(fault)) = old {
            return Err(fault.clone().into());
        }
        self.findings.set_contract(None);
        self.load()
    }

    /// Loads another schema than the project's, with none of the settings that say where that is.
    fn load_old(&mut self, path: &Path) -> Outcome<TaggedSchema> {
        self.named_schemas.push(path.to_owned());
        let own = self.settings.clone();
        self.settings.config = own.own_config().map(Path::to_owned);
        let old = self.load_at(&[path.to_owned()], for_the_past());
        self.settings = own;
        old
    }

    /// Cuts an old schema with today's filters.
    fn cut_old(&mut self, old: &TaggedSchema, requests: &[Request]) -> Outcome<Base> {
        let mut base = Base::default();
        for request in requests {
            let past = Request {
                policy: for_the_past(),
                ..request.clone()
            };
            match self.cut_to_compare(old, &past) {
                Ok(contract) => base.add(request.name(), Earlier::cut(contract)),
                Err(Failure::Rejected) => base.rejected.push(request.name().map(str::to_owned)),
                Err(failure) => return Err(failure),
            }
        }
        Ok(base)
    }

    /// Cuts each new contract, and runs some work on it beside the old one.
    fn each_pair<T>(
        &mut self,
        sides: Sides,
        requests: &[Request],
        mut work: impl FnMut(&mut Self, &Pair<'_>) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let schema = sides.schema?;
        let results = each(requests, |request| {
            let mut new = self.cut_to_compare(&schema, request)?;
            let mut rejected = sides.base.rejected.iter();
            if rejected.any(|name| name.as_deref() == request.name()) {
                return Err(Failure::Rejected);
            }
            let old = sides.base.earlier(request.name());
            if let Some(old) = old.filter(|old| old.is_published()) {
                new = self.in_form_of(&old.contract, &new, &request.policy)?;
            }
            let pair = Pair {
                request,
                old,
                new: &new,
                schema: &schema,
                is_unfiltered: sides.is_unfiltered,
            };
            work(self, &pair)
        });
        self.findings.set_contract(None);
        results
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
                kind: Kind::Removed,
                tally: Tally::default(),
            });
        }
        self.findings.set_contract(None);
        Ok(reviews)
    }
}
