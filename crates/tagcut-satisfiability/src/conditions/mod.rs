//! Whether a router can collect a key or a `@requires`, and so where it can jump.
//!
//! Three questions call each other, so this recurses:
//!
//! - `jumps`: which groups can be reached from a place? That takes the paths of their keys.
//! - `paths`, with `fields` for each field on the way: can a path be collected? That takes jumps,
//!   and the `@requires` of its fields.
//! - `requirements`: is a `@requires` met? That takes its paths.
//!
//! Every such round passes through `collects_from`, which stops at
//! [`DEEPEST`](crate::limits::DEEPEST) levels; `depth` then starts again from the far end. Between
//! two levels, `collects` also calls itself once per type condition of a path, whose length the
//! parser limits. Circles end sooner: a `@requires` that is met again counts as unmet, and each key
//! that is collected for another adds its subgraph to those that are avoided.

mod depth;
mod fields;
mod jumps;
mod means;
mod paths;
mod requirements;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::graph::{Graph, PlaceId, PlaceKind, ResolverId, SelectionId, Step};
use crate::groups::{GroupId, Groups};
use crate::interner::{EMPTY, SetId, Sets};
use crate::limits::{BUDGET, Proof, TooComplex};
use means::{Means, Requirement};

pub(crate) struct Conditions<'g, 'a> {
    graph: &'g Graph<'a>,
    groups: &'g Groups,
    /// Sets of subgraphs.
    avoided: Sets<usize>,
    /// Per place and set of avoided subgraphs, the groups that can be reached.
    reaches: FxHashMap<(PlaceId, SetId), Rc<[GroupId]>>,
    requirements: FxHashMap<Requirement, bool>,
    /// The `@requires` that are being collected, outermost first.
    waiting: Vec<Requirement>,
    /// The index of the outermost of those that an answer has taken to be unmet. Such an answer
    /// holds only until that is decided. `usize::MAX` if there is none.
    assumed: usize,
    /// Per resolver that turned out to wait for itself, the first circle that it was found in.
    pub circles: FxHashMap<ResolverId, Rc<[ResolverId]>>,
    steps: usize,
    depth: usize,
}

impl<'g, 'a> Conditions<'g, 'a> {
    pub(crate) fn new(graph: &'g Graph<'a>, groups: &'g Groups) -> Self {
        Self {
            graph,
            groups,
            avoided: Sets::new(),
            reaches: FxHashMap::default(),
            requirements: FxHashMap::default(),
            waiting: Vec::new(),
            assumed: usize::MAX,
            circles: FxHashMap::default(),
            steps: 0,
            depth: 0,
        }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Proof<()> {
        self.steps += steps;
        if self.steps > BUDGET {
            Err(TooComplex::Steps)
        } else {
            Ok(())
        }
    }

    /// The groups that a router can get to from a place, sorted.
    pub(crate) fn reach(&mut self, place: PlaceId) -> Proof<Rc<[GroupId]>> {
        self.at_any_depth(|this| this.reach_avoiding(place, EMPTY))
    }

    /// Whether the `@requires` of a resolver can be collected from `place`, which is its own or
    /// enriches that.
    pub(crate) fn meets_requirement(
        &mut self,
        resolver: ResolverId,
        place: PlaceId,
    ) -> Proof<bool> {
        let requirement = Requirement {
            resolver,
            place,
            avoided: EMPTY,
        };
        self.at_any_depth(|this| this.meets(requirement))
    }

    /// Whether `__typename` can be had from a place, here or after a jump.
    pub(crate) fn can_name_the_type(&mut self, place: PlaceId) -> Proof<bool> {
        let means = Means::Avoiding(EMPTY);
        self.at_any_depth(|this| this.collects_from(place, &[Step::Typename], means))
    }

    /// The first path of a selection that cannot be collected from a place, without going through
    /// `avoided`.
    pub(crate) fn first_missing(
        &mut self,
        place: PlaceId,
        selection: SelectionId,
        avoided: Option<usize>,
    ) -> Proof<Option<usize>> {
        let avoided = match avoided {
            Some(subgraph) => self.avoided.with(EMPTY, subgraph, true),
            None => EMPTY,
        };
        let means = Means::Avoiding(avoided);
        for (index, path) in self.graph.selections[selection].paths.iter().enumerate() {
            if !self.at_any_depth(|this| this.collects_from(place, path, means))? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The places among some groups where an interface is a real one.
    pub(crate) fn interfaces_in(&self, reached: &[GroupId]) -> Vec<PlaceId> {
        let mut interfaces = Vec::new();
        for &group in reached {
            let places = &self.groups.all[group].places;
            if self.graph.places[places[0]].kind == PlaceKind::Abstract {
                interfaces.extend(places);
            }
        }
        interfaces
    }
}
