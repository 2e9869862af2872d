//! Where a router could be after some path.

use std::rc::Rc;

use crate::graph::{PlaceId, TypeId};
use crate::groups::GroupId;
use crate::interner::SetId;

/// A type of the API, with all the places that a router could be at.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub ty: TypeId,
    /// Sorted.
    pub routes: Rc<[Route]>,
    /// The values of labels that the path relies on.
    pub labels: SetId,
}

/// A place that a move leads to, with the context selections that can be had on the way there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arrival {
    pub contexts: SetId,
    pub place: PlaceId,
}

/// A member of a state. Sorted, the routes with the same contexts are next to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Route {
    pub contexts: SetId,
    pub to: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    /// The router is here without a jump.
    Place(PlaceId),
    /// It can jump here, but never back to the place that it starts from.
    Group(GroupId, Option<PlaceId>),
}

impl Route {
    /// Where the router is, unless it must jump first.
    pub(crate) fn arrival(&self) -> Option<Arrival> {
        if let Target::Place(place) = self.to {
            Some(Arrival {
                contexts: self.contexts,
                place,
            })
        } else {
            None
        }
    }
}
