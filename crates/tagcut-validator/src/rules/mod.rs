//! The rules, a file per section of <https://spec.graphql.org/September2025/#sec-Type-System>.
//!
//! Uniqueness and the rules of extensions are checked by `tagcut-schema` as it merges.

mod directives;
mod input_objects;
mod interfaces;
mod members;
mod roots;
mod scalars;
mod tagged;
mod types;
mod unions;

use tagcut_schema::{Origin, TypeKind};

use crate::context::Context;

pub(crate) fn check(context: &mut Context<'_>) {
    let schema = context.schema;
    roots::check(context);
    directives::check_applied(context);
    for ty in schema.types() {
        types::check(context, ty);
        match ty.kind() {
            TypeKind::Scalar => scalars::check(context, ty),
            TypeKind::Object | TypeKind::Interface => interfaces::check(context, ty),
            TypeKind::Union => unions::check(context, ty),
            TypeKind::InputObject => input_objects::check(context, ty),
            TypeKind::Tagged => tagged::check(context, ty),
            _ => {}
        }
    }
    for element in schema.elements() {
        if element.origin() != Origin::BuiltIn {
            members::check(context, element);
        }
    }
    input_objects::check_cycles(context);
    input_objects::check_default_cycles(context);
    directives::check_cycles(context);
}
