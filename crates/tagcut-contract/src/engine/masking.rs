//! Steps 3 to 6: what is left with nothing in it is hidden.

use tagcut_schema::{Element, Type};

use super::Engine;
use super::verdicts::Cause;
use crate::index::{Class, implementations, types_among};

impl<'a> Engine<'a> {
    pub(super) fn mask(&mut self) {
        let schema = self.schema;
        if self.filter.has_include_list() {
            self.mask_untagged_fields();
        }
        self.drop_spare_externals();
        for interface in types_among(schema, &self.index.interfaces) {
            self.mask_unimplemented_fields(interface);
        }
        // Step 3 can wait until here, since steps 4 and 5 do not look at enums and input types.
        for ty in schema.types() {
            if ty.members().len() > 0 && !ty.members().any(|member| self.shows(member)) {
                self.hide_if_possible(*ty, Cause::Emptied);
            }
        }
        for union in types_among(schema, &self.index.unions) {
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
                let lacks_a_tag = !self.verdicts.marks(field).is_included()
                    && self.index.class(field) == Class::Field;
                if lacks_a_tag && !self.is_kept_by_an_argument(field) {
                    self.hide(field, Cause::NotIncluded);
                }
            }
        }
    }

    /// In federation 1 an argument needs no tag, so its being visible says nothing.
    #[inline]
    fn is_kept_by_an_argument(&self, field: Element<'a>) -> bool {
        !self.index.is_federation_1 && field.members().any(|argument| self.shows(argument))
    }

    /// A subgraph's stub keeps its `@external` fields only if something needs it and it has no
    /// other field left.
    fn drop_spare_externals(&mut self) {
        let schema = self.schema;
        let spare = &self.index.spare_externals;
        for fields in
            spare.chunk_by(|&a, &b| schema.element(a).parent() == schema.element(b).parent())
        {
            let ty = schema.element(fields[0]).definition();
            let has_other = ty
                .members()
                .any(|field| self.shows(field) && fields.binary_search(&field.id()).is_err());
            if has_other || !self.has_visible_referrer(ty) {
                for &field in fields {
                    self.hide(schema.element(field), Cause::Absent);
                }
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
