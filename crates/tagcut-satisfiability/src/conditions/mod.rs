//! Whether a router can collect a key or a `@requires`, and so where it can jump.
//!
//! The three questions call each other, so this recurses: along a field set, and through one `@requires` after another.

mod jumps;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::graph::{FieldId, Graph, PlaceId, PlaceKind, ResolverId, SelectionId, Step, TypeId};
use crate::groups::{GroupId, Groups};
use crate::interner::{EMPTY, SetId, Sets};

/// How many steps a proof may take. A step looks at one field in one subgraph.
pub const BUDGET: usize = 50_000_000;
/// How many fields a router may have to collect for one another, each waiting for the next.
pub const DEEPEST: usize = 400;

/// The proof was given up, so it is not known whether every query can be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooComplex {
    /// It needs more than [`BUDGET`].
    Steps,
    /// It needs more than [`DEEPEST`].
    Depth,
}

pub(crate) type Proof<T> = Result<T, TooComplex>;

/// How a field set may be collected.
#[derive(Clone, Copy)]
enum Means {
    /// With no further jump and no `@requires`.
    Plain,
    /// In any way but through these subgraphs, which the router is collecting keys for.
    Avoiding(SetId),
}

/// A place, and the groups that a router can jump to from it.
#[derive(Clone, Copy)]
struct Position<'r> {
    place: PlaceId,
    /// Sorted.
    reached: &'r [GroupId],
}

pub(crate) struct Conditions<'g, 'a> {
    graph: &'g Graph<'a>,
    groups: &'g Groups,
    avoided: Sets<usize>,
    reaches: FxHashMap<(PlaceId, SetId), Rc<[GroupId]>>,
    requirements: FxHashMap<Requirement, bool>,
    /// The `@requires` that are being collected, outermost first.
    waiting: Vec<Requirement>,
    /// The outermost of those that an answer has taken to be unmet. Such an answer holds only until that is decided.
    assumed: usize,
    pub circles: FxHashMap<ResolverId, Rc<[ResolverId]>>,
    steps: usize,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Requirement {
    resolver: ResolverId,
    place: PlaceId,
    avoided: SetId,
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
        self.reach_avoiding(place, EMPTY)
    }

    /// Whether the `@requires` of a resolver can be collected from `place`, which is its own or enriches that.
    pub(crate) fn meets_requirement(
        &mut self,
        resolver: ResolverId,
        place: PlaceId,
    ) -> Proof<bool> {
        self.meets(Requirement {
            resolver,
            place,
            avoided: EMPTY,
        })
    }

    pub(crate) fn can_name_the_type(&mut self, place: PlaceId) -> Proof<bool> {
        self.collects_from(place, &[Step::Typename], Means::Avoiding(EMPTY))
    }

    /// The first path of a selection that cannot be collected from a place, without going through `avoided`.
    pub(crate) fn first_missing(
        &mut self,
        place: PlaceId,
        selection: SelectionId,
        avoided: Option<usize>,
    ) -> Proof<Option<usize>> {
        let avoided = avoided.map_or(EMPTY, |subgraph| self.avoided.with(EMPTY, subgraph, true));
        for (index, path) in self.graph.selections[selection].paths.iter().enumerate() {
            if !self.collects_from(place, path, Means::Avoiding(avoided))? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The places among some groups where an interface is a real one.
    pub(crate) fn interfaces_in(&self, reached: &[GroupId]) -> Vec<PlaceId> {
        let groups = reached.iter().map(|&group| &self.groups.all[group].places);
        groups
            .filter(|places| self.graph.places[places[0]].kind == PlaceKind::Abstract)
            .flatten()
            .copied()
            .collect()
    }

    fn meets(&mut self, requirement: Requirement) -> Proof<bool> {
        let Some(selection) = self.graph.resolvers[requirement.resolver].requires else {
            return Ok(true);
        };
        if let Some(&known) = self.requirements.get(&requirement) {
            return Ok(known);
        }
        if let Some(start) = self
            .waiting
            .iter()
            .position(|other| other.resolver == requirement.resolver)
        {
            self.assumed = self.assumed.min(start);
            let circle: Rc<[_]> = self.waiting[start..]
                .iter()
                .map(|other| other.resolver)
                .collect();
            circle.iter().for_each(|&member| {
                _ = self
                    .circles
                    .entry(member)
                    .or_insert_with(|| Rc::clone(&circle))
            });
            return Ok(false);
        }
        let outer = std::mem::replace(&mut self.assumed, usize::MAX);
        self.waiting.push(requirement);
        let mut is_met = true;
        for path in &self.graph.selections[selection].paths {
            is_met = is_met
                && self.collects_from(
                    requirement.place,
                    path,
                    Means::Avoiding(requirement.avoided),
                )?;
        }
        self.waiting.pop();
        if is_met || self.assumed >= self.waiting.len() {
            self.requirements.insert(requirement, is_met);
            self.assumed = usize::MAX;
        }
        self.assumed = self.assumed.min(outer);
        Ok(is_met)
    }

    fn collects_from(&mut self, place: PlaceId, path: &[Step<'a>], means: Means) -> Proof<bool> {
        if path.is_empty() {
            return Ok(true);
        }
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(TooComplex::Depth);
        }
        let is_collected = match means {
            Means::Avoiding(avoided) if self.graph.places[place].kind != PlaceKind::Abstract => {
                let reached = self.reach_avoiding(place, avoided)?;
                self.collects(
                    Position {
                        place,
                        reached: &reached,
                    },
                    path,
                    means,
                    avoided,
                )?
            }
            _ => self.collects(
                Position {
                    place,
                    reached: &[],
                },
                path,
                means,
                EMPTY,
            )?,
        };
        self.depth -= 1;
        Ok(is_collected)
    }

    /// `avoided` are the subgraphs that do not count among the groups that are reached.
    fn collects(
        &mut self,
        at: Position<'_>,
        path: &[Step<'a>],
        means: Means,
        avoided: SetId,
    ) -> Proof<bool> {
        self.spend(1)?;
        let (graph, Some((&step, rest))) = (self.graph, path.split_first()) else {
            return Ok(true);
        };
        let place = &graph.places[at.place];
        let provided = place
            .provided
            .iter()
            .find(|provided| Step::Field(provided.name) == step);
        if provided.is_some()
            && self.collects_in(provided.and_then(|it| it.returns), rest, means)?
        {
            return Ok(true);
        }
        let is_collected = match (place.kind, step) {
            (PlaceKind::Abstract | PlaceKind::Object, Step::Typename) => true,
            (PlaceKind::Abstract, Step::On(condition)) if !graph.can_meet(at.place, condition) => {
                false
            }
            (PlaceKind::Abstract, _) => self.collects_from_each_object(at.place, path, means)?,
            (PlaceKind::Object, Step::On(condition)) => {
                !graph.is_of_type(place.ty, condition) || self.collects(at, rest, means, avoided)?
            }
            (PlaceKind::InterfaceObject, Step::On(condition)) => {
                condition == place.ty && self.collects(at, rest, means, avoided)?
            }
            (PlaceKind::InterfaceObject, Step::Typename) => false,
            (_, Step::Field(name)) => match graph.field_ids.get(&(place.ty, name)) {
                Some(&field) => self.collects_field(at, field, rest, means, avoided)?,
                None => false,
            },
        };
        if is_collected || place.kind != PlaceKind::InterfaceObject {
            return Ok(is_collected);
        }
        for interface in self.interfaces_in(at.reached) {
            if !self
                .avoided
                .contains(avoided, graph.places[interface].subgraph)
                && self.collects_from(interface, path, means)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn collects_from_each_object(
        &mut self,
        place: PlaceId,
        path: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        let graph = self.graph;
        // An interface's field is fetched as it is if each object has it at hand, whatever its label.
        let at_hand = |&(ty, object): &(TypeId, PlaceId)| {
            let Some(&Step::Field(name)) = path.first() else {
                return None;
            };
            let resolver =
                &graph.resolvers[graph.resolver_at(*graph.field_ids.get(&(ty, name))?, object)?];
            (resolver.requires.is_none() && resolver.from_contexts.is_empty())
                .then_some(resolver.returns)
        };
        let are_all_at_hand = graph.places[place]
            .objects
            .iter()
            .all(|object| at_hand(object).is_some());
        for object in &graph.places[place].objects {
            let is_direct = match at_hand(object).filter(|_| are_all_at_hand) {
                Some(returned) => self.collects_in(returned, &path[1..], means)?,
                None => false,
            };
            if !is_direct && !self.collects_from(object.1, path, means)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn collects_in(
        &mut self,
        returned: Option<PlaceId>,
        rest: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        returned.map_or(Ok(rest.is_empty()), |place| {
            self.collects_from(place, rest, means)
        })
    }

    fn collects_field(
        &mut self,
        at: Position<'_>,
        field: FieldId,
        rest: &[Step<'a>],
        means: Means,
        avoided: SetId,
    ) -> Proof<bool> {
        let graph = self.graph;
        let start = &graph.places[at.place];
        if let Some(own) = graph.resolver_at(field, at.place)
            && (start.has_own_key || graph.resolvers[own].requires.is_none())
            && self.collects_through(own, at.place, rest, means)?
        {
            return Ok(true);
        }
        for &resolver in graph.fields[field]
            .resolvers
            .iter()
            .filter(|_| !at.reached.is_empty())
        {
            self.spend(1)?;
            let place = graph.resolvers[resolver].place;
            let subgraph = graph.places[place].subgraph;
            let is_reached = subgraph != start.subgraph
                && !self.avoided.contains(avoided, subgraph)
                && self.groups.of_place[place]
                    .iter()
                    .any(|group| at.reached.binary_search(group).is_ok());
            let can_return =
                graph.places[place].has_own_key || !graph.places[place].keys.is_empty();
            if is_reached
                && (can_return || graph.resolvers[resolver].requires.is_none())
                && !(avoided == EMPTY
                    && rest.is_empty()
                    && self.enters_by(at.place, place, field, means)?)
                && self.collects_through(resolver, place, rest, means)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn collects_through(
        &mut self,
        id: ResolverId,
        place: PlaceId,
        rest: &[Step<'a>],
        means: Means,
    ) -> Proof<bool> {
        let resolver = &self.graph.resolvers[id];
        // A router plans these fetches without knowing a label's value, or what is around the entity.
        let is_unconditional = resolver.label.is_none() && resolver.from_contexts.is_empty();
        let is_usable = is_unconditional
            && match means {
                Means::Plain => resolver.requires.is_none(),
                Means::Avoiding(avoided) => self.meets(Requirement {
                    resolver: id,
                    place,
                    avoided,
                })?,
            };
        Ok(is_usable && self.collects_in(resolver.returns, rest, means)?)
    }
}
