//! All that is known of a project for one state of its files.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use tagcut::internal::{Draft, Wording};
use tagcut::schema::Schema;
use tagcut::{Diagnostic, Loader, TaggedSchema};
use tagcut_federation::Federation;
use tagcut_project::internal::Config;

use crate::audiences::Audiences;

#[derive(Default)]
pub(crate) struct Analysis {
    pub config: Arc<Config>,
    pub loaded: Rc<Loaded>,
    /// `None` while the schema has errors.
    pub audiences: Option<Rc<Audiences>>,
    /// Of the contracts and their clients.
    pub findings: Vec<Finding>,
    /// With the contracts that list each. A file that is only imported has none.
    pub clients: BTreeMap<PathBuf, Vec<String>>,
}

/// The part that an edit of a client leaves as it is.
#[derive(Default)]
pub(crate) struct Loaded {
    /// The configs too.
    pub files: BTreeSet<PathBuf>,
    pub findings: Vec<Finding>,
    /// `None` while it has errors.
    pub schema: Option<TaggedSchema>,
    /// What the drafts are made from, if a request needs them.
    pub loaders: Vec<Loader>,
    pub drafts: OnceCell<Vec<Draft>>,
}

#[derive(Clone)]
pub(crate) struct Finding {
    pub diagnostic: Diagnostic,
    pub contract: Option<String>,
}

/// A schema as someone wrote it, valid or not: the only one, or a subgraph.
#[derive(Clone, Copy)]
pub(crate) struct Unit<'a> {
    pub schema: &'a Schema,
    pub federation: &'a Federation,
    pub is_subgraph: bool,
}

impl Finding {
    pub(crate) fn new(mut diagnostic: Diagnostic, contract: Option<&str>) -> Self {
        diagnostic.reword(Wording::Config);
        Self {
            diagnostic,
            contract: contract.map(str::to_owned),
        }
    }
}

impl Analysis {
    pub(crate) fn all_findings(&self) -> impl Iterator<Item = &Finding> {
        self.loaded.findings.iter().chain(&self.findings)
    }
}

impl Loaded {
    pub(crate) fn units(&self) -> Vec<Unit<'_>> {
        let mut units = Vec::new();
        if let Some(schema) = &self.schema {
            for written in schema.written_schemas() {
                units.push(Unit {
                    schema: written,
                    federation: written.federation(),
                    is_subgraph: !schema.parts().is_empty(),
                });
            }
            return units;
        }
        let make_drafts = || self.loaders.iter().flat_map(Loader::drafts).collect();
        let drafts = self.drafts.get_or_init(make_drafts);
        for draft in drafts {
            units.push(Unit {
                schema: &draft.schema,
                federation: &draft.federation,
                is_subgraph: drafts.len() > 1,
            });
        }
        units
    }
}
