//! What a router has to work with while it collects a field set.

use crate::graph::{PlaceId, ResolverId};
use crate::groups::GroupId;
use crate::interner::SetId;

/// How a field set may be collected.
#[derive(Clone, Copy)]
pub(super) enum Means {
    /// With no further jump and no `@requires`.
    Plain,
    /// In any way but through these subgraphs, which the router is collecting keys for.
    Avoiding(SetId),
}

/// A place, and the groups that a router can jump to from it.
#[derive(Clone, Copy)]
pub(super) struct Position<'r> {
    pub place: PlaceId,
    /// Sorted.
    pub reached: &'r [GroupId],
    /// The subgraphs that do not count among those groups.
    pub avoided: SetId,
}

/// The `@requires` of a resolver, to be collected from a place without going through some
/// subgraphs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Requirement {
    pub resolver: ResolverId,
    pub place: PlaceId,
    pub avoided: SetId,
}
