//! What is worked out once per schema, so that each contract is cheap.

mod class;
mod grouped;
mod mentions;
mod nesting;
mod steps;
mod tags;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use tagcut_federation::{Dialect, Federation};
use tagcut_schema::{Element, ElementId, ElementKind, Origin, Schema, TypeKind};

pub(crate) use class::{Class, is_printed_as_standard};
pub(crate) use grouped::Grouped;
pub(crate) use mentions::{Mention, named_in_value};
pub(crate) use nesting::Nesting;
pub(crate) use steps::{Step, Steps};
pub(crate) use tags::{TagUses, Tags};

/// Up to this many interfaces of a type are searched one by one.
const FEW_INTERFACES: usize = 32;

pub(crate) struct Index {
    pub classes: Vec<Class>,
    pub nesting: Nesting,
    pub tags: Tags,
    steps: OnceLock<Steps>,
    /// Per type, the fields, arguments and input fields that have it.
    pub referrers: Grouped<ElementId>,
    /// Per enum value or input field, the defaults that name it.
    pub default_mentions: FxHashMap<ElementId, Vec<Mention>>,
    /// Types of linked specifications and preludes, which are printed only when something visible needs them.
    pub on_demand: Vec<ElementId>,
    pub interfaces: Vec<ElementId>,
    pub unions: Vec<ElementId>,
    /// For the fields of types with many interfaces, the interfaces' fields that each implements.
    widely_implementing: FxHashMap<ElementId, Vec<ElementId>>,
    /// In a subgraph, the fields that are printed only if their type would otherwise have none. Sorted.
    pub spare_externals: Vec<ElementId>,
    /// In a subgraph, the types that other subgraphs can reach. Sorted.
    pub entities: Vec<ElementId>,
    pub is_federation_1: bool,
    pub needs_query_root: bool,
}

impl Index {
    pub(crate) fn new(schema: &Schema, federation: &Federation) -> Self {
        let is_federation_1 =
            federation.dialect() == Dialect::Supergraph && federation.is_version_1();
        let mut classes = class::classify(schema, federation, is_federation_1);
        let spare_externals = class::leave_out(schema, federation, &mut classes);
        let is_on_demand = |ty: &Element<'_>| {
            ty.origin() == Origin::Prelude || classes[ty.id().index()] == Class::Linked
        };
        let of_kind = |kind| {
            schema
                .types()
                .filter(|ty| ty.kind() == kind)
                .map(ElementId::from)
                .collect()
        };
        // Built-in types are never hidden, and would be most of the table.
        let references = schema.elements().filter_map(|element| {
            let ty = element.named_type()?.id().index();
            (classes[ty] != Class::BuiltIn).then_some((ty, element.id()))
        });
        let tags = Tags::new(schema, federation);
        Self {
            nesting: Nesting::new(schema, &classes, &tags),
            steps: OnceLock::new(),
            tags,
            referrers: Grouped::new(schema.definitions().len() + 1, references),
            default_mentions: mentions::in_defaults(schema),
            on_demand: schema
                .types()
                .map(Element::from)
                .filter(is_on_demand)
                .map(Element::id)
                .collect(),
            interfaces: of_kind(TypeKind::Interface),
            unions: of_kind(TypeKind::Union),
            widely_implementing: widely_implementing(schema),
            entities: federation.entities(schema),
            spare_externals,
            classes,
            is_federation_1,
            needs_query_root: federation.dialect() != Dialect::Subgraph,
        }
    }

    #[inline]
    pub(crate) fn class(&self, element: impl Into<ElementId>) -> Class {
        self.classes[element.into().index()]
    }

    pub(crate) fn steps(&self, schema: &Schema) -> &Steps {
        self.steps.get_or_init(|| Steps::new(schema, &self.classes))
    }

    /// The fields of interfaces that a field implements.
    #[inline]
    pub(crate) fn implemented_by<'a>(
        &self,
        field: Element<'a>,
    ) -> impl Iterator<Item = Element<'a>> {
        let owner = field.parent().and_then(Element::as_type);
        let is_wide = owner.is_some_and(|ty| ty.mentions().len() > FEW_INTERFACES);
        let listed = is_wide
            .then(|| self.widely_implementing.get(&field.id()))
            .flatten()
            .into_iter()
            .flatten();
        let searched = owner
            .filter(|_| !is_wide)
            .into_iter()
            .flat_map(|ty| ty.interfaces());
        let searched =
            searched.filter_map(move |interface| interface.member_by_id(field.name_id()));
        searched.chain(listed.map(move |&id| field.schema().element(id)))
    }

    pub(crate) fn is_api(&self, element: Element<'_>) -> bool {
        let is_unused_prelude = || {
            let definition = element.definition();
            definition.origin() == Origin::Prelude
                && definition.kind() == ElementKind::Type
                && self
                    .referrers
                    .get(definition.id().index())
                    .iter()
                    .all(|&it| self.class(it) == Class::Absent)
        };
        !matches!(
            self.class(element),
            Class::BuiltIn | Class::Linked | Class::Absent
        ) && !is_unused_prelude()
    }
}

fn widely_implementing(schema: &Schema) -> FxHashMap<ElementId, Vec<ElementId>> {
    let mut implemented = FxHashMap::<_, Vec<_>>::default();
    for ty in schema
        .types()
        .filter(|ty| ty.mentions().len() > FEW_INTERFACES)
    {
        for wanted in ty.interfaces().flat_map(|interface| interface.members()) {
            let Some(field) = ty.member_by_id(wanted.name_id()) else {
                continue;
            };
            implemented.entry(field.id()).or_default().push(wanted.id());
        }
    }
    implemented
}
