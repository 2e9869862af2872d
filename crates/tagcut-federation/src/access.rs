//! What `@authenticated`, `@requiresScopes` or `@policy` asks of a client.

use std::collections::BTreeSet;

use tagcut_syntax::Quoted;
use tagcut_syntax::ast::{Directive, Value, ValueKind};

use crate::Federation;

/// A directive that decides who may get a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Access {
    Authenticated,
    RequiresScopes,
    Policy,
}

impl Access {
    pub const ALL: [Self; 3] = [Self::Authenticated, Self::RequiresScopes, Self::Policy];

    /// Without the `@`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Authenticated => "authenticated",
            Self::RequiresScopes => "requiresScopes",
            Self::Policy => "policy",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|access| access.name() == name)
    }
}

impl Federation {
    /// What a directive is, by the name that its link gives it or else by its own.
    #[doc(hidden)]
    pub fn access_of(&self, name: &str) -> Option<Access> {
        Access::named(self.standard_name(name))
    }
}

/// Combining requirements multiplies their alternatives.
pub const MOST_ALTERNATIVES: usize = 4096;

/// Scopes or policies that are all needed.
type Alternative = BTreeSet<String>;

/// Alternatives, of which a client must meet one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Requirement(BTreeSet<Alternative>);

impl Requirement {
    pub fn nothing() -> Self {
        Self(BTreeSet::from([Alternative::new()]))
    }

    pub fn read(directive: Directive<'_>) -> Self {
        // `@authenticated` is like a scope that has no name.
        let Some(argument) = directive.arguments().next() else {
            return Self(BTreeSet::from([Alternative::from([String::new()])]));
        };
        let mut alternatives = BTreeSet::new();
        for needed in items(argument.value()) {
            alternatives.insert(items(needed).iter().map(spelling).collect());
        }
        if alternatives.is_empty() {
            Self::nothing()
        } else {
            Self(alternatives)
        }
    }

    /// What it takes to meet both. `None` if that has too many alternatives.
    pub fn and(&self, other: &Self) -> Option<Self> {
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
    pub fn implies(&self, other: &Self) -> bool {
        self.0
            .iter()
            .all(|own| other.0.iter().any(|needed| needed.is_subset(own)))
    }

    /// The arguments of the directive that says this.
    pub fn arguments(&self, access: Access) -> String {
        let name = match access {
            Access::RequiresScopes => "scopes",
            Access::Policy => "policies",
            Access::Authenticated => return String::new(),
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

/// A single value stands for a list of one.
pub fn items(value: Value<'_>) -> Vec<Value<'_>> {
    match value.kind() {
        ValueKind::List(items) => items.collect(),
        ValueKind::Null => Vec::new(),
        _ => vec![value],
    }
}

/// The same for every way to write one string.
fn spelling(value: &Value<'_>) -> String {
    match value.as_string() {
        Some(string) => Quoted(&string.value()).to_string(),
        None => value.to_string(),
    }
}
