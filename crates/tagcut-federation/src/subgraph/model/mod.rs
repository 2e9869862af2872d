//! Reads a subgraph in federation's terms, whatever names it imports them under.
//!
//! Any schema can be read, valid or not. Judging it is left to the rules.

mod context;
mod externals;
mod field_set;
mod keys;
mod resolution;
mod uses;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Suggester;
use tagcut_schema::{Field, OperationKind, Schema, Type, TypeKind};

use super::codes;
use crate::Federation;
pub(crate) use context::ContextSelection;
pub(crate) use externals::Externals;
pub(crate) use field_set::FieldSet;
pub(crate) use keys::{Key, Keys};
pub(crate) use resolution::{MOST_FAULTS, Resolution, recoded};
pub use resolution::{Selected, Step};
pub(crate) use uses::{Use, Uses};

/// The fields that a subgraph's server adds to its query root.
pub(crate) const SERVICE_FIELDS: [&str; 2] = ["_entities", "_service"];

pub(crate) struct Subgraph<'a> {
    pub federation: &'a Federation,
    pub schema: &'a Schema,
    pub uses: Uses<'a>,
    pub keys: Keys<'a>,
    pub requires: Vec<FieldSet<'a>>,
    pub provides: Vec<FieldSet<'a>>,
    pub externals: Externals<'a>,
    pub suggester: Suggester,
}

impl<'a> Subgraph<'a> {
    pub(crate) fn read(federation: &'a Federation, schema: &'a Schema) -> Self {
        let uses = Uses::find(federation, schema);
        let suggester = Suggester::new();
        let reader = field_set::FieldSetReader {
            suggester: &suggester,
            is_version_1: federation.is_version_1(),
        };
        let keys = Keys::read(&uses, reader);
        let mut requires = Vec::new();
        for (field, it) in uses.on_fields("@requires") {
            requires.extend(reader.read(it, parent_of(field), &codes::REQUIRES_INVALID_FIELDS));
        }
        let mut provides = Vec::new();
        for (field, it) in uses.on_fields("@provides") {
            let ty = field.ty().named();
            if is_composite(ty) {
                provides.extend(reader.read(it, ty, &codes::PROVIDES_INVALID_FIELDS));
            }
        }
        let externals = Externals::find(&uses, &keys);
        Self {
            federation,
            schema,
            uses,
            keys,
            requires,
            provides,
            externals,
            suggester,
        }
    }

    /// The field sets of the keys, then those of `@requires` and of `@provides`.
    pub(crate) fn field_sets(&self) -> impl Iterator<Item = &FieldSet<'a>> {
        let of_keys = self.keys.all().iter().map(|key| &key.fields);
        of_keys.chain(&self.requires).chain(&self.provides)
    }

    /// The fields that keys, `@requires` and `@provides` select.
    pub(crate) fn selected_fields(&self) -> FxHashSet<Field<'a>> {
        self.field_sets()
            .flat_map(|set| set.resolution.fields())
            .collect()
    }

    /// Whether a union other than federation's `_Entity` lists a type.
    pub(crate) fn is_in_own_union(&self, ty: Type<'a>) -> bool {
        ty.mentioned_by().any(|union| !self.federation.owns(*union))
    }
}

/// Whether a field of this type takes a selection.
pub(crate) fn is_composite(ty: Type<'_>) -> bool {
    matches!(
        ty.kind(),
        TypeKind::Object | TypeKind::Interface | TypeKind::Union
    )
}

pub(crate) fn is_root(ty: Type<'_>) -> bool {
    OperationKind::ALL
        .iter()
        .any(|&kind| ty.schema().root(kind) == Some(ty))
}

pub(crate) fn parent_of(field: Field<'_>) -> Type<'_> {
    field
        .definition()
        .as_type()
        .unwrap_or_else(|| field.ty().named())
}

pub(crate) fn is_on_interface(field: Field<'_>) -> bool {
    parent_of(field).kind() == TypeKind::Interface
}

/// Each field of a type that an interface of it has too, with the interface's.
pub(crate) fn implemented_fields<'a>(ty: Type<'a>) -> impl Iterator<Item = (Field<'a>, Field<'a>)> {
    ty.interfaces().flat_map(move |interface| {
        // Only an invalid type has the fewer fields, but many such would take quadratic time.
        let smaller = if ty.members().len() < interface.members().len() {
            ty
        } else {
            interface
        };
        smaller.fields().filter_map(move |field| {
            let of = |owner: Type<'a>| owner.member_by_id(field.name_id())?.as_field();
            of(ty).zip(of(interface))
        })
    })
}
