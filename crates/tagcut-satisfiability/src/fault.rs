//! A query that cannot be answered, and why.

use crate::graph::{ContextSelection, FieldId, LabelId, PlaceId, ResolverId, SelectionId, TypeId};

/// A shortest path through the API that ends in a problem.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The root type that the path starts at.
    pub root: TypeId,
    /// The path, with the move that fails as its last.
    pub path: Vec<Move>,
    /// Whether the path is too long to keep, so that it lacks its first moves.
    pub is_cut: bool,
    /// Where a router could be before the last move.
    pub places: Vec<PlaceId>,
    /// The values of labels that the path relies on.
    pub labels: Vec<(LabelId, bool)>,
    /// What is wrong.
    pub problem: Problem,
    /// Whether Apollo's composers would not notice, and so accept the graph.
    pub is_overlooked: bool,
}

/// A step of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// It selects a field.
    Field(FieldId),
    /// It narrows an interface or union to an object type.
    On(TypeId),
}

/// What is wrong with the last move of a path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Problem {
    /// No subgraph can be asked for the field. Each that resolves it is listed.
    Unreachable(Vec<(ResolverId, Obstacle)>),
    /// Only interface objects are at hand, and no subgraph can be asked which type they are.
    UnknownType,
    /// The API has an interface here, and the subgraphs at hand return another of its object types
    /// in its place.
    NarrowerType,
    /// A shared field returns different objects from these places, with none in common.
    DisjointObjects(Vec<PlaceId>),
    /// The same, with some in common. The query can be answered, though not always alike.
    DifferentObjects(Vec<PlaceId>),
}

impl Fault {
    /// Whether it keeps the graph from composing.
    pub fn is_refused(&self) -> bool {
        self.problem.is_fatal() && !self.is_overlooked
    }
}

impl Problem {
    pub(crate) fn is_fatal(&self) -> bool {
        !matches!(self, Self::DifferentObjects(_))
    }
}

/// Why a router cannot use a resolver.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Obstacle {
    /// Its label has the other value.
    Label,
    /// Its type has no resolvable key.
    NoKey,
    /// Per key of its type, the index of a path that cannot be collected.
    Keys(Vec<(SelectionId, usize)>),
    /// It has a key, but the router has entered its subgraph at another interface object.
    OtherInterfaceObject,
    /// The path of its `@requires` at this index cannot be collected.
    Requires(usize),
    /// These resolvers, itself among them, each require the next.
    Circle(Vec<ResolverId>),
    /// It has a `@requires`, and no key by which to come back with those fields.
    NoKeyToReturn,
    /// Nothing on the path gives an argument its value.
    Context(ContextSelection),
}
