//! Steps 3 to 6: what is left with nothing in it is hidden.

use tagcut_schema::{Element, Type};

use super::{Cause, Engine};
use crate::index::Class;

impl<'a> Engine<'a> {
    pub(super) fn mask(&mut self) {
        let schema = self.schema;
        if self.filter.has_include_list() {
            self.mask_untagged_fields();
        }
        self.drop_spare_externals();
        for interface in self
            .index
            .interfaces
            .iter()
            .filter_map(|&id| schema.element(id).as_type())
        {
            self.mask_unimplemented_fields(interface);
        }
        // Step 3 can wait until here, since steps 4 and 5 do not look at enums and input types.
        for ty in schema.types() {
            if ty.members().len() > 0 && !ty.members().any(|member| self.shows(member)) {
                self.hide_if_possible(*ty, Cause::Emptied);
            }
        }
        for union in self
            .index
            .unions
            .iter()
            .filter_map(|&id| schema.element(id).as_type())
        {
            if !union.mentions().any(|member| self.shows(member.ty())) {
                self.hide_if_possible(*union, Cause::Emptied);
            }
        }
    }

    /// Step 4.
    fn mask_untagged_fields(&mut self) {
        for ty in self.schema.definitions() {
            if self.verdicts.marks(ty).is_included() {
                continue;
            }
            for field in ty.members() {
                if !self.verdicts.marks(field).is_included()
                    && self.index.class(field) == Class::Field
                    && (self.index.is_federation_1
                        || !field.members().any(|argument| self.shows(argument)))
                {
                    self.hide(field, Cause::NotIncluded);
                }
            }
        }
    }

    /// A subgraph's stub keeps its `@external` fields only if something needs it and it has no other field left.
    fn drop_spare_externals(&mut self) {
        let (schema, spare) = (self.schema, &self.index.spare_externals);
        for fields in
            spare.chunk_by(|&a, &b| schema.element(a).parent() == schema.element(b).parent())
        {
            let ty = schema.element(fields[0]).definition();
            let has_other = ty
                .members()
                .any(|field| self.shows(field) && fields.binary_search(&field.id()).is_err());
            if has_other || !self.has_visible_referrer(ty) {
                fields
                    .iter()
                    .for_each(|&field| self.hide(schema.element(field), Cause::Absent));
            }
        }
    }

    /// Step 5.
    fn mask_unimplemented_fields(&mut self, interface: Type<'a>) {
        if interface.possible_types().next().is_none() {
            return;
        }
        for field in interface.members() {
            if self.shows(field) && !implementations(field).any(|own| self.shows(own)) {
                self.hide_if_possible(field, Cause::NoImplementer);
            }
        }
    }

    /// Leaves alone what belongs to a linked specification.
    pub(super) fn hide_if_possible(&mut self, element: Element<'a>, cause: Cause) {
        if self.index.class(element) != Class::Linked {
            self.hide(element, cause);
        }
    }
}

/// The object types' versions of an interface's field.
pub(super) fn implementations(field: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let objects = field
        .definition()
        .as_type()
        .into_iter()
        .flat_map(Type::possible_types);
    objects.filter_map(move |object| object.member_by_id(field.name_id()))
}
