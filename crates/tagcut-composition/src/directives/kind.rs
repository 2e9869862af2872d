//! The kinds of directive that are carried, whatever a subgraph calls them.

use tagcut_federation::internal::{Access, Requirement};

/// An element's directives are printed in this order, with federation's first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Tag,
    Inaccessible,
    Authenticated,
    RequiresScopes,
    Policy,
    Cost,
    ListSize,
    Context,
    CacheTag,
    Deprecated,
    SpecifiedBy,
    OneOf,
    /// An index of `Names::composed`.
    Composed(usize),
}

/// Federation's directives that are carried.
pub(super) const FEDERATION: [(Kind, &str); 9] = [
    (Kind::Tag, "@tag"),
    (Kind::Inaccessible, "@inaccessible"),
    (Kind::Authenticated, "@authenticated"),
    (Kind::RequiresScopes, "@requiresScopes"),
    (Kind::Policy, "@policy"),
    (Kind::Cost, "@cost"),
    (Kind::ListSize, "@listSize"),
    (Kind::Context, "@context"),
    (Kind::CacheTag, "@cacheTag"),
];
pub(super) const BUILT_IN: [(Kind, &str); 3] = [
    (Kind::Deprecated, "deprecated"),
    (Kind::SpecifiedBy, "specifiedBy"),
    (Kind::OneOf, "oneOf"),
];

impl Kind {
    pub(super) fn named(table: &[(Self, &str)], name: &str) -> Option<Self> {
        let &(kind, _) = table.iter().find(|(_, known)| *known == name)?;
        Some(kind)
    }

    pub(super) fn name_in(self, table: &[(Self, &'static str)]) -> Option<&'static str> {
        let &(_, name) = table.iter().find(|(known, _)| *known == self)?;
        Some(name)
    }

    pub(super) fn is_federations(self) -> bool {
        self < Self::Deprecated
    }

    /// The arguments with which a directive of this kind says a requirement.
    pub(crate) fn arguments_for(self, requirement: &Requirement) -> String {
        requirement.arguments(match self {
            Self::RequiresScopes => Access::RequiresScopes,
            Self::Policy => Access::Policy,
            _ => Access::Authenticated,
        })
    }

    /// Whether it decides who may get a result.
    pub(crate) fn is_access(self) -> bool {
        matches!(
            self,
            Self::Authenticated | Self::RequiresScopes | Self::Policy
        )
    }
}
