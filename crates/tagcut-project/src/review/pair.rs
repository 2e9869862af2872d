//! The two sides of one contract.

use tagcut::diff::Change;
use tagcut::diff::internal::{OldGuards, all_exposed, compare_with};
use tagcut::{Contract, Dialect, TaggedSchema};

use crate::workspace::Request;

/// A contract as it was.
pub(crate) struct Earlier {
    pub contract: Contract,
    pub origin: Origin,
}

pub(crate) enum Origin {
    /// It was cut just now, from the old schema.
    Cut,
    /// It was read as it had been printed, perhaps beside the supergraph of the same build.
    Published(Option<TaggedSchema>),
}

impl Earlier {
    pub(super) fn cut(contract: Contract) -> Self {
        let origin = Origin::Cut;
        Self { contract, origin }
    }

    pub(super) fn is_published(&self) -> bool {
        matches!(self.origin, Origin::Published(_))
    }

    pub(super) fn knows_guards(&self) -> bool {
        !matches!(self.guards(), OldGuards::Kept)
    }

    pub(super) fn changes_to(&self, new: &Contract) -> Vec<Change> {
        compare_with(&self.contract, self.guards(), new)
    }

    fn guards(&self) -> OldGuards<'_> {
        let schema = self.contract.schema();
        match &self.origin {
            Origin::Published(Some(supergraph)) => OldGuards::In(supergraph),
            Origin::Published(None) if schema.dialect() == Dialect::Plain => OldGuards::Kept,
            _ if schema.unasked().is_some() => OldGuards::Kept,
            _ => OldGuards::Own,
        }
    }
}

pub(super) struct Pair<'a> {
    pub request: &'a Request,
    /// `None` for a contract that is new.
    pub old: Option<&'a Earlier>,
    /// In the form of the old one, and so perhaps not cut from `schema` itself.
    pub new: &'a Contract,
    pub schema: &'a TaggedSchema,
    /// Whether there is neither a filter nor a config, so that nobody has chosen what to expose.
    pub is_unfiltered: bool,
}

impl Pair<'_> {
    pub(super) fn changes(&self) -> Vec<Change> {
        match self.old {
            Some(old) => old.changes_to(self.new),
            None => all_exposed(self.new),
        }
    }

    /// Whether there is an old schema, and it lacks an element, hidden or not.
    pub(super) fn is_new_to_the_schema(&self, coordinate: &str) -> bool {
        let lacks_it = |old: &Earlier| old.contract.schema().element_at(coordinate).is_none();
        self.old.is_some_and(lacks_it)
    }
}
