//! Reads a subgraph in federation's terms, whatever names it imports them under.
//!
//! Any schema can be read, valid or not. Judging it is left to the rules.

mod context;
mod externals;
mod field_set;
mod keys;
mod uses;

use tagcut_diagnostics::Suggester;
use tagcut_schema::{Field, Schema, Type, TypeKind};

use super::codes;
use crate::Federation;
pub(crate) use context::ContextSelection;
pub(crate) use externals::Externals;
pub(crate) use field_set::{FieldSet, MOST_FAULTS, Resolution, recoded};
pub use field_set::{Selected, Step};
pub(crate) use keys::{Key, Keys};
pub(crate) use uses::{Use, Uses};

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
        let (uses, suggester) = (Uses::find(federation, schema), Suggester::new());
        let reader = field_set::Reader {
            suggester: &suggester,
            is_version_1: federation.is_version_1(),
        };
        let keys = Keys::read(&uses, reader);
        let requires = uses
            .on_fields("@requires")
            .flat_map(|(field, it)| {
                reader.read(it, parent_of(field), &codes::REQUIRES_INVALID_FIELDS)
            })
            .collect();
        let provides = uses
            .on_fields("@provides")
            .filter(|(field, _)| is_composite(field.ty().named()))
            .flat_map(|(field, it)| {
                reader.read(it, field.ty().named(), &codes::PROVIDES_INVALID_FIELDS)
            })
            .collect();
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
}

/// Whether a field of this type takes a selection.
pub(crate) fn is_composite(ty: Type<'_>) -> bool {
    matches!(
        ty.kind(),
        TypeKind::Object | TypeKind::Interface | TypeKind::Union
    )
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
