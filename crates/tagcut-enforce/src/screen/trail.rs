//! The objects and lists that screening has been in, from which the paths of errors are told.

use tagcut_schema::ElementId;

/// The root object's position in a trail.
pub(super) const START: usize = 0;

/// A member of an object, or an item of a list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    /// The position of what holds it.
    pub holder: usize,
    pub step: Step,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// A node of the plan.
    Key(usize),
    Index(usize),
}

pub(super) struct Visit {
    /// `None` for the root.
    pub spot: Option<Spot>,
    /// The type of an object, which the contract shows. `None` for a list.
    pub ty: Option<ElementId>,
}

/// The steps from the root to a spot.
pub(super) fn steps_to(trail: &[Visit], spot: Spot) -> Vec<Step> {
    let spots = std::iter::successors(Some(spot), |inner| trail[inner.holder].spot);
    let mut steps: Vec<_> = spots.map(|spot| spot.step).collect();
    steps.reverse();
    steps
}
