//! What `@authenticated`, `@requiresScopes` or `@policy` asks of a client.

use std::collections::BTreeSet;

use tagcut_schema::AppliedDirective;

use super::kind::Kind;
use crate::values::items;

/// Combining requirements multiplies their alternatives.
pub(crate) const MOST_ALTERNATIVES: usize = 4096;

/// Scopes or policies that are all needed.
type Alternative = BTreeSet<String>;

/// Alternatives, of which a client must meet one.
#[derive(Clone, PartialEq)]
pub(crate) struct Requirement(BTreeSet<Alternative>);

impl Requirement {
    pub(super) fn nothing() -> Self {
        Self(BTreeSet::from([Alternative::new()]))
    }

    pub(super) fn read(applied: AppliedDirective<'_>) -> Self {
        // `@authenticated` is like a scope that has no name.
        let Some(argument) = applied.syntax().arguments().next() else {
            return Self(BTreeSet::from([Alternative::from([String::new()])]));
        };
        let mut alternatives = BTreeSet::new();
        for needed in items(argument.value()) {
            alternatives.insert(items(needed).iter().map(ToString::to_string).collect());
        }
        if alternatives.is_empty() {
            Self::nothing()
        } else {
            Self(alternatives)
        }
    }

    /// What it takes to meet both. `None` if that has too many alternatives.
    pub(super) fn and(&self, other: &Self) -> Option<Self> {
        if self.0.len().saturating_mul(other.0.len()) > MOST_ALTERNATIVES {
            return None;
        }
        let mut both = BTreeSet::new();
        for own in &self.0 {
            for theirs in &other.0 {
                both.insert(own | theirs);
            }
        }
        let needed = both.iter().filter(|larger| !is_redundant(larger, &both));
        Some(Self(needed.cloned().collect()))
    }

    /// Whether everyone who meets this meets `other`.
    pub(crate) fn implies(&self, other: &Self) -> bool {
        self.0
            .iter()
            .all(|own| other.0.iter().any(|needed| needed.is_subset(own)))
    }

    /// The arguments of the directive that says this.
    pub(crate) fn arguments(&self, kind: Kind) -> String {
        let name = match kind {
            Kind::RequiresScopes => "scopes",
            Kind::Policy => "policies",
            _ => return String::new(),
        };
        let mut lists = Vec::new();
        for alternative in &self.0 {
            let needed: Vec<_> = alternative.iter().map(String::as_str).collect();
            lists.push(format!("[{}]", needed.join(", ")));
        }
        format!("{name}: [{}]", lists.join(", "))
    }
}

/// An alternative that asks for more than another lets nobody else in.
fn is_redundant(larger: &Alternative, all: &BTreeSet<Alternative>) -> bool {
    all.iter()
        .any(|other| other.len() < larger.len() && other.is_subset(larger))
}
