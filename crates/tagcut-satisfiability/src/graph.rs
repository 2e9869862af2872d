//! What the subgraphs can resolve, as numbers.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// An index of [`Graph::types`].
pub type TypeId = usize;
/// An index of [`Graph::fields`].
pub type FieldId = usize;
/// An index of [`Graph::places`].
pub type PlaceId = usize;
/// An index of [`Graph::resolvers`].
pub type ResolverId = usize;
/// An index of [`Graph::selections`].
pub type SelectionId = usize;
/// Any number that stands for the label of an `@override`.
pub type LabelId = usize;

/// A supergraph, with what each subgraph contributes to it.
#[derive(Debug, Default)]
pub struct Graph<'a> {
    /// The types of the supergraph.
    pub types: Vec<Type>,
    /// Their fields.
    pub fields: Vec<Field>,
    /// Each subgraph's objects, interfaces and unions, and the versions of them that a `@provides`
    /// enriches.
    pub places: Vec<Place<'a>>,
    /// The fields that subgraphs resolve.
    pub resolvers: Vec<Resolver>,
    /// Field sets. Equal ones should be listed once, since that is what makes jumps cheap.
    pub selections: Vec<Selection<'a>>,
    /// The field of a type that has a name.
    pub field_ids: FxHashMap<(TypeId, &'a str), FieldId>,
    /// The query, mutation and subscription types.
    pub roots: [Option<TypeId>; 3],
    /// The same, in the order that the subgraphs first have them.
    pub listed_roots: Vec<TypeId>,
    /// How many subgraphs there are.
    pub subgraphs: usize,
}

/// A type of the supergraph.
#[derive(Debug, Default)]
pub struct Type {
    /// Whether it is an interface or union.
    pub is_abstract: bool,
    /// Whether clients can see it.
    pub is_accessible: bool,
    /// Its fields.
    pub fields: Range<FieldId>,
    /// For an abstract type, its object types, sorted.
    pub objects: Vec<TypeId>,
    /// The same, in the order that the subgraphs first have them.
    pub listed: Vec<TypeId>,
    /// For an object type, its interfaces.
    pub interfaces: Vec<TypeId>,
    /// Its place in each subgraph that has it.
    pub places: Vec<PlaceId>,
    /// For an object type, what `@fromContext` arguments select from it.
    pub context_selections: Vec<ContextSelection>,
}

/// What an argument takes from a context. Arguments that take the same from the same context are
/// equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContextSelection {
    /// Any number that stands for the context.
    pub context: usize,
    /// The fields.
    pub selection: SelectionId,
}

/// A field of the supergraph.
#[derive(Debug)]
pub struct Field {
    /// Whether clients can see it.
    pub is_accessible: bool,
    /// Whether several subgraphs resolve it on this very type.
    pub is_shared: bool,
    /// The label that decides between two of its resolvers.
    pub label: Option<LabelId>,
    /// Its type, unless that is a leaf.
    pub returns: Option<TypeId>,
    /// Who resolves it, interface objects included, sorted by place.
    pub resolvers: smallvec::SmallVec<[ResolverId; 2]>,
}

/// One subgraph's version of a field.
#[derive(Debug)]
pub struct Resolver {
    /// The type that has it there.
    pub place: PlaceId,
    /// The type that it returns there, unless that is a leaf.
    pub returns: Option<PlaceId>,
    /// Its `@requires`.
    pub requires: Option<SelectionId>,
    /// If it is used only while its field's label is on, or off.
    pub label: Option<bool>,
    /// What its arguments take from contexts.
    pub from_contexts: Vec<ContextSelection>,
}

/// What a type is in one subgraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaceKind {
    /// An object type.
    Object,
    /// An interface or union.
    Abstract,
    /// An object that stands for every implementer of an interface, and cannot tell which one it
    /// has.
    InterfaceObject,
}

/// A type in one subgraph.
#[derive(Clone, Debug)]
pub struct Place<'a> {
    /// Any number that stands for the subgraph.
    pub subgraph: usize,
    /// The type in the supergraph.
    pub ty: TypeId,
    /// What it is in the subgraph.
    pub kind: PlaceKind,
    /// The place itself, or the one that it is an enriched version of.
    pub base: PlaceId,
    /// For an abstract type, the object types that it can be in this subgraph, sorted.
    pub objects: Vec<(TypeId, PlaceId)>,
    /// The keys by which a router can jump here.
    pub keys: Vec<SelectionId>,
    /// Whether the subgraph itself resolves all of some key, so that a router can come back to an
    /// object.
    pub has_own_key: bool,
    /// Whether `@override`s have taken all its fields or members, or the types of those. Apollo
    /// then forgets that the subgraph can return it.
    pub is_emptied: bool,
    /// What an enclosing `@provides` adds.
    pub provided: Vec<Provided<'a>>,
}

/// A field that a `@provides` selects.
#[derive(Clone, Debug)]
pub struct Provided<'a> {
    /// Its name.
    pub name: &'a str,
    /// The type that it returns, with what is provided of that.
    pub returns: Option<PlaceId>,
}

/// A field set, as the paths to its leaves. A router may fetch each from another subgraph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Selection<'a> {
    /// Sorted.
    pub paths: Vec<Vec<Step<'a>>>,
}

/// A step of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step<'a> {
    /// A field.
    Field(&'a str),
    /// `__typename`
    Typename,
    /// A type condition.
    On(TypeId),
}

impl Resolver {
    /// Whether a router must get something else first, for a `@requires` or from a context.
    pub(crate) fn needs_other_fields(&self) -> bool {
        self.requires.is_some() || !self.from_contexts.is_empty()
    }
}

impl Place<'_> {
    /// The object types that a value can have here, sorted.
    pub fn object_types(&self) -> impl Iterator<Item = TypeId> + Clone {
        self.objects
            .iter()
            .map(|&(object, _)| object)
            .chain((self.kind == PlaceKind::Object).then_some(self.ty))
    }

    /// Where an abstract place is once its value is known to be of an object type.
    pub fn as_object(&self, object: TypeId) -> Option<PlaceId> {
        let position = self
            .objects
            .binary_search_by_key(&object, |&(ty, _)| ty)
            .ok()?;
        Some(self.objects[position].1)
    }
}

impl Graph<'_> {
    pub(crate) fn is_of_type(&self, object: TypeId, condition: TypeId) -> bool {
        object == condition || self.types[condition].objects.binary_search(&object).is_ok()
    }

    pub(crate) fn is_interface(&self, ty: TypeId) -> bool {
        self.types[ty].is_abstract && !self.types[ty].fields.is_empty()
    }

    /// Whether an interface or union can meet a type condition in its subgraph. Apollo refuses a
    /// field set with a condition that it cannot.
    pub(crate) fn can_meet(&self, place: PlaceId, condition: TypeId) -> bool {
        let place = &self.places[place];
        place.ty == condition
            || place
                .object_types()
                .any(|object| self.is_of_type(object, condition))
    }

    /// The resolver that a field has at a place, or at the one that this enriches.
    pub(crate) fn resolver_at(&self, field: FieldId, place: PlaceId) -> Option<ResolverId> {
        let resolvers = &self.fields[field].resolvers;
        let base = self.places[place].base;
        let position = resolvers
            .binary_search_by_key(&base, |&id| self.resolvers[id].place)
            .ok()?;
        Some(resolvers[position])
    }
}
