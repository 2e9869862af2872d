//! The merged schema. It borrows its text from the subgraphs, and knows which of them has each
//! part.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_federation::internal::Selected;
use tagcut_schema::{self as schema, DirectiveLocation, Element, TypeKind};
use tagcut_syntax::ast::{StringValue, Wrapping};

use crate::directives::{Carried, Kind, Names};
pub(crate) use crate::service::GraphId;
use crate::service::Service;

/// An index of [`Merged::types`].
pub(crate) type TypeId = usize;

/// Up to this many fields are searched one by one.
const NARROW: usize = 24;

pub(crate) struct Merged<'a> {
    pub services: &'a [Service<'a>],
    pub names: Names<'a>,
    /// Sorted by name.
    pub types: Vec<Type<'a>>,
    /// Per subgraph and per definition there, the merged type.
    pub type_ids: Vec<Vec<Option<TypeId>>>,
    /// Where a field of a wide object type or interface is among its members.
    pub field_positions: FxHashMap<(TypeId, &'a str), usize>,
    pub roots: [Option<TypeId>; 3],
    /// The composed ones and those for clients, sorted by name.
    pub directives: Vec<DirectiveDefinition<'a>>,
    /// Of the `schema` definition.
    pub annotations: Annotations<'a>,
}

/// Most elements are in one subgraph.
pub(crate) type Versions<'a> = smallvec::SmallVec<[Version<'a>; 1]>;

/// One subgraph's version of an element.
#[derive(Clone, Copy)]
pub(crate) struct Version<'a> {
    pub graph: GraphId,
    pub element: Element<'a>,
}

#[derive(Clone, Default)]
pub(crate) struct Annotations<'a> {
    pub description: Option<StringValue<'a>>,
    pub directives: Vec<Carried<'a>>,
}

pub(crate) struct Type<'a> {
    pub name: &'a str,
    pub kind: TypeKind,
    /// In the order of the subgraphs. Empty for a built-in scalar.
    pub versions: Versions<'a>,
    pub annotations: Annotations<'a>,
    /// Its interfaces, or the members of a union.
    pub mentions: Vec<TypeId>,
    /// For an interface or union, its object types, sorted.
    pub objects: Vec<TypeId>,
    pub members: Vec<Member<'a>>,
}

/// A field, argument, input field or enum value.
#[derive(Clone)]
pub(crate) struct Member<'a> {
    pub name: &'a str,
    /// In the order of the subgraphs. Empty for a field that only an interface object gives to its
    /// type.
    pub versions: Versions<'a>,
    /// The version that messages point at.
    pub origin: Version<'a>,
    pub annotations: Annotations<'a>,
    pub ty: Option<Reference<'a>>,
    pub has_one_type: bool,
    /// The version whose default it has.
    pub default: Option<Element<'a>>,
    pub arguments: Vec<Member<'a>>,
    pub overrides: Box<[Override]>,
}

/// A type with its wrappers.
#[derive(Clone, Copy)]
pub(crate) struct Reference<'a> {
    pub ty: TypeId,
    pub wrapping: Wrapping,
    /// The version that has it.
    pub written: Version<'a>,
}

/// An `@override` whose two subgraphs both have the field.
#[derive(Clone)]
pub(crate) struct Override {
    pub winner: GraphId,
    pub loser: GraphId,
    /// Whether the loser had resolved the field.
    pub takes_over: bool,
    pub label: Option<String>,
}

pub(crate) struct DirectiveDefinition<'a> {
    pub name: &'a str,
    pub origin: Version<'a>,
    pub description: Option<StringValue<'a>>,
    pub arguments: Vec<Member<'a>>,
    pub is_repeatable: bool,
    pub locations: Vec<DirectiveLocation>,
}

impl<'a> Merged<'a> {
    /// `None` for a type that is federation's own.
    pub(crate) fn type_id(&self, graph: GraphId, ty: schema::Type<'a>) -> Option<TypeId> {
        self.type_ids[graph][ty.id().index()]
    }

    /// Every type, where a subgraph first has it. Work in this order finds a subgraph's records in
    /// the processor's cache.
    pub(crate) fn in_source_order(&self) -> Vec<TypeId> {
        let mut is_new = vec![true; self.types.len()];
        let mut ids = Vec::with_capacity(self.types.len());
        for of_subgraph in &self.type_ids {
            for &id in of_subgraph.iter().flatten() {
                if is_new[id] {
                    is_new[id] = false;
                    ids.push(id);
                }
            }
        }
        ids
    }

    pub(crate) fn field(&self, ty: TypeId, name: &str) -> Option<&Member<'a>> {
        if !self.types[ty].has_fields() {
            return None;
        }
        let members = &self.types[ty].members;
        if members.len() <= NARROW {
            return members.iter().find(|member| member.name == name);
        }
        let &position = self.field_positions.get(&(ty, name))?;
        Some(&members[position])
    }

    /// Makes [`field`](Self::field) find the members that a type has now.
    pub(crate) fn index_fields(&mut self, id: TypeId) {
        let ty = &self.types[id];
        if ty.has_fields() && ty.members.len() > NARROW {
            self.field_positions.reserve(ty.members.len());
            for (position, field) in ty.members.iter().enumerate() {
                self.field_positions.insert((id, field.name), position);
            }
        }
    }

    /// The merged field that a subgraph's field set selects, with its type.
    pub(crate) fn selected_field(
        &self,
        graph: GraphId,
        selected: &Selected<'a>,
    ) -> Option<(TypeId, &Member<'a>)> {
        let ty = self.type_id(graph, selected.parent)?;
        Some((ty, self.field(ty, selected.field()?.name())?))
    }

    /// The type of a field, argument or input field. `None` if it is one of federation's own.
    pub(crate) fn reference(&self, version: Version<'a>) -> Option<Reference<'a>> {
        let ty = version.element.type_ref()?;
        Some(Reference {
            ty: self.type_id(version.graph, ty.named())?,
            wrapping: ty.wrapping(),
            written: version,
        })
    }

    pub(crate) fn service(&self, version: Version<'a>) -> &'a Service<'a> {
        &self.services[version.graph]
    }

    pub(crate) fn is_external(&self, field: Version<'a>) -> bool {
        self.service(field).is_external(field.element)
    }

    pub(crate) fn is_interface_object(&self, ty: Version<'a>) -> bool {
        self.service(ty).is_interface_object(ty.element)
    }

    /// Whether a field is on an interface object.
    pub(crate) fn is_stand_in(&self, field: Version<'a>) -> bool {
        self.service(field)
            .is_interface_object(field.element.definition())
    }

    /// Whether some subgraph has an interface object for an interface.
    pub(crate) fn has_interface_object(&self, interface: TypeId) -> bool {
        let mut versions = self.types[interface].versions.iter();
        versions.any(|&version| self.is_interface_object(version))
    }

    /// How many subgraphs have a type. Every one has a query root, if only for federation's own
    /// fields.
    pub(crate) fn graph_count(&self, ty: TypeId) -> usize {
        if self.roots[0] == Some(ty) {
            self.services.len()
        } else {
            self.types[ty].versions.len()
        }
    }

    /// The versions of a field that interface objects resolve on behalf of an object type.
    pub(crate) fn stand_ins(&self, object: TypeId, name: &'a str) -> Vec<Version<'a>> {
        let mut stand_ins = Vec::new();
        if self.types[object].kind != TypeKind::Object {
            return stand_ins;
        }
        for &interface in &self.types[object].mentions {
            let Some(field) = self.field(interface, name) else {
                continue;
            };
            for &version in &field.versions {
                if self.is_stand_in(version) {
                    stand_ins.push(version);
                }
            }
        }
        stand_ins
    }

    /// Points at the name of each of some versions, and says the same after each subgraph's name.
    pub(crate) fn at_names(
        &self,
        diagnostic: Diagnostic,
        versions: impl IntoIterator<Item = Version<'a>>,
        text: &str,
    ) -> Diagnostic {
        self.at_each(diagnostic, versions, |version| {
            (version.element.location(), text.to_owned())
        })
    }

    /// Points at each of some versions. `label` gives the place and what to say after the
    /// subgraph's name.
    pub(crate) fn at_each(
        &self,
        mut diagnostic: Diagnostic,
        versions: impl IntoIterator<Item = Version<'a>>,
        label: impl Fn(Version<'a>) -> (Location, String),
    ) -> Diagnostic {
        /// A fault of a thousand subgraphs is no clearer for a thousand excerpts.
        const MOST_LABELS: usize = 20;
        for version in versions.into_iter().take(MOST_LABELS) {
            let (location, text) = label(version);
            let text = format!("{} {text}", self.service(version).quoted());
            diagnostic = match diagnostic.primary() {
                None => diagnostic.at(location, text),
                Some(_) => diagnostic.with_related(location, text),
            };
        }
        diagnostic
    }
}

impl<'a> Type<'a> {
    pub(crate) fn has_fields(&self) -> bool {
        matches!(self.kind, TypeKind::Object | TypeKind::Interface)
    }

    pub(crate) fn is_composite(&self) -> bool {
        self.has_fields() || self.kind == TypeKind::Union
    }
}

impl<'a> Member<'a> {
    /// A member with nothing merged yet. `origin` is one of `versions`.
    pub(crate) fn new(origin: Version<'a>, versions: Versions<'a>) -> Self {
        Self {
            name: origin.element.name(),
            versions,
            origin,
            annotations: Annotations::default(),
            ty: None,
            has_one_type: true,
            default: None,
            arguments: Vec::new(),
            overrides: Box::default(),
        }
    }

    /// Whether an argument must be given a value.
    pub(crate) fn is_required(&self) -> bool {
        self.default.is_none() && self.ty.is_some_and(|ty| ty.wrapping.is_non_null())
    }

    pub(crate) fn is_overridden_in(&self, graph: GraphId) -> bool {
        self.overrides
            .iter()
            .any(|found| found.loser == graph && found.takes_over)
    }

    /// Whether a subgraph has lost the field for good, and not just while a label is on.
    pub(crate) fn is_taken_from(&self, graph: GraphId) -> bool {
        self.is_overridden_in(graph) && self.label_in(graph).is_none()
    }

    /// The label that decides whether a subgraph resolves the field, and the value for which it
    /// does.
    pub(crate) fn label_in(&self, graph: GraphId) -> Option<(&str, bool)> {
        for found in self.overrides.iter().rev() {
            let is_involved = found.winner == graph || found.loser == graph;
            if is_involved && let Some(label) = &found.label {
                return Some((label, found.winner == graph));
            }
        }
        None
    }
}

impl Annotations<'_> {
    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.directives.iter().any(|carried| carried.kind == kind)
    }
}

/// The version that a subgraph has, among versions in the order of the subgraphs.
pub(crate) fn version_in<'a>(versions: &[Version<'a>], graph: GraphId) -> Option<Version<'a>> {
    let position = versions
        .binary_search_by_key(&graph, |version| version.graph)
        .ok()?;
    Some(versions[position])
}

impl<'a> Version<'a> {
    pub(crate) fn as_type(self) -> Option<schema::Type<'a>> {
        self.element.as_type()
    }

    pub(crate) fn type_location(self) -> Location {
        match self.element.type_syntax() {
            Some(ty) => ty.location(),
            None => self.element.location(),
        }
    }

    pub(crate) fn type_text(self) -> String {
        self.element
            .type_ref()
            .map(|ty| ty.to_string())
            .unwrap_or_default()
    }
}
