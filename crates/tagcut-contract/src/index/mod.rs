//! What is worked out once per schema, so that each contract is cheap.

mod class;
mod elements;
mod grouped;
mod mentions;
mod nesting;
mod steps;
mod tags;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use tagcut_federation::{Dialect, Federation};
use tagcut_schema::{Element, ElementId, ElementKind, Origin, Schema, Type, TypeKind};

pub(crate) use class::{Class, is_printed_as_standard};
pub(crate) use elements::{implementations, inside_out, is_root, types_among};
pub(crate) use grouped::Grouped;
pub(crate) use mentions::{Mention, named_in_value};
pub(crate) use nesting::Nesting;
pub(crate) use steps::{Step, Steps};
pub(crate) use tags::{TagUse, TagUses, Tags};

/// Up to this many interfaces of a type are searched one by one.
const FEW_INTERFACES: usize = 32;

pub(crate) struct Index {
    pub classes: Vec<Class>,
    pub nesting: Nesting,
    pub tags: Tags,
    steps: OnceLock<Steps>,
    /// Per type, the fields, arguments and input fields that have it.
    referrers: Grouped<ElementId>,
    /// Per enum value or input field, the defaults that name it.
    pub default_mentions: FxHashMap<ElementId, Vec<Mention>>,
    /// Types of linked specifications and preludes, which are printed only when something visible
    /// needs them.
    pub on_demand: Vec<ElementId>,
    pub interfaces: Vec<ElementId>,
    pub unions: Vec<ElementId>,
    /// For the fields of types with many interfaces, the interfaces' fields that each implements.
    widely_implementing: FxHashMap<ElementId, Vec<ElementId>>,
    /// In a subgraph, the fields that are printed only if their type would otherwise have none.
    /// Sorted.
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
        let mut on_demand = Vec::new();
        let mut interfaces = Vec::new();
        let mut unions = Vec::new();
        for ty in schema.types() {
            if ty.origin() == Origin::Prelude || classes[ty.id().index()] == Class::Linked {
                on_demand.push(ty.into());
            }
            match ty.kind() {
                TypeKind::Interface => interfaces.push(ty.into()),
                TypeKind::Union => unions.push(ty.into()),
                _ => {}
            }
        }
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
            on_demand,
            interfaces,
            unions,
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

    /// The fields, arguments and input fields that have a type. Empty for a built-in one.
    #[inline]
    pub(crate) fn referrers_of(&self, ty: impl Into<ElementId>) -> &[ElementId] {
        self.referrers.get(ty.into().index())
    }

    /// The same, as elements.
    pub(crate) fn referring_elements<'a>(
        &self,
        ty: Element<'a>,
    ) -> impl Iterator<Item = Element<'a>> {
        self.referrers_of(ty)
            .iter()
            .map(move |&id| ty.schema().element(id))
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
        let (searched, listed) = match field.parent().and_then(Element::as_type) {
            Some(owner) if owner.mentions().len() > FEW_INTERFACES => {
                (None, self.widely_implementing.get(&field.id()))
            }
            owner => (owner, None),
        };
        let searched = searched
            .into_iter()
            .flat_map(Type::interfaces)
            .filter_map(move |interface| interface.member_by_id(field.name_id()));
        let listed = listed
            .into_iter()
            .flatten()
            .map(move |&id| field.schema().element(id));
        searched.chain(listed)
    }

    pub(crate) fn is_api(&self, element: Element<'_>) -> bool {
        let can_be_api = !matches!(
            self.class(element),
            Class::BuiltIn | Class::Linked | Class::Absent
        );
        can_be_api && !self.is_unused_prelude_type(element.definition())
    }

    fn is_unused_prelude_type(&self, definition: Element<'_>) -> bool {
        definition.origin() == Origin::Prelude
            && definition.kind() == ElementKind::Type
            && self
                .referrers_of(definition)
                .iter()
                .all(|&referrer| self.class(referrer) == Class::Absent)
    }
}

fn widely_implementing(schema: &Schema) -> FxHashMap<ElementId, Vec<ElementId>> {
    let mut implemented = FxHashMap::<_, Vec<_>>::default();
    for ty in schema.types() {
        if ty.mentions().len() <= FEW_INTERFACES {
            continue;
        }
        for interface in ty.interfaces() {
            for wanted in interface.members() {
                if let Some(field) = ty.member_by_id(wanted.name_id()) {
                    implemented.entry(field.id()).or_default().push(wanted.id());
                }
            }
        }
    }
    implemented
}
