use tagcut_federation::{Federation, Role};
use tagcut_schema::{
    Directive, DirectiveLocation, Element, ElementId, ElementKind, Origin, Schema, TypeKind,
};

use super::elements::{inside_out, is_root};

/// How a filter treats an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// Always visible.
    BuiltIn,
    /// Part of a linked specification's type: never hidden by a tag, and printed only when needed.
    Linked,
    /// No part of any API schema, such as a directive that clients cannot use.
    Absent,
    /// Printed, and no tag can hide it: a directive, or an argument of one that has a type-system
    /// location.
    Fixed,
    /// Hidden under an include list unless it has an included tag.
    NeedsTag,
    /// Hidden under an include list unless it has an included tag or an argument left.
    Field,
    /// Needs no included tag: a type that follows its members, or something that cannot be tagged.
    Follows,
}

pub(super) fn classify(
    schema: &Schema,
    federation: &Federation,
    is_federation_1: bool,
) -> Vec<Class> {
    let mut classes = Vec::with_capacity(schema.elements().len());
    for element in schema.elements() {
        let class = match element.parent() {
            None => of_definition(element, federation),
            Some(parent) => of_member(
                element,
                parent,
                classes[parent.id().index()],
                is_federation_1,
            ),
        };
        classes.push(class);
    }
    for definition in schema.definitions() {
        if definition.origin() == Origin::Prelude && !is_root(definition) {
            exempt_from_include_list(definition, federation, &mut classes);
        }
    }
    classes
}

/// A platform's definitions have no tags. A prelude that has some was written for contracts, and is
/// taken at its word.
fn exempt_from_include_list(
    definition: Element<'_>,
    federation: &Federation,
    classes: &mut [Class],
) {
    let mut applied = inside_out(definition).flat_map(Element::applied_directives);
    if applied.any(|directive| federation.role_of(directive.name()) == Role::Tag) {
        return;
    }
    for element in inside_out(definition) {
        let class = &mut classes[element.id().index()];
        if element.origin() == Origin::Prelude && matches!(class, Class::NeedsTag | Class::Field) {
            *class = Class::Follows;
        }
    }
}

/// Makes absent what a subgraph's preview leaves out. Returns those of its `@external` fields that
/// a type may yet need, if the filter hides all its others.
pub(super) fn leave_out(
    schema: &Schema,
    federation: &Federation,
    classes: &mut [Class],
) -> Vec<ElementId> {
    let mut spare = Vec::new();
    // Types come before fields.
    for id in federation.left_out(schema) {
        let element = schema.element(id);
        let is_present =
            |ty: Element<'_>| classes[ty.id().index()] != Class::Absent && !is_root(ty);
        let may_be_needed = element.kind() == ElementKind::Field
            && is_present(element.definition())
            && element.named_type().is_some_and(|ty| is_present(*ty));
        if may_be_needed {
            spare.push(element.id());
            continue;
        }
        for inside in inside_out(element) {
            classes[inside.id().index()] = Class::Absent;
        }
    }
    spare
}

fn of_definition(definition: Element<'_>, federation: &Federation) -> Class {
    if definition.origin() == Origin::BuiltIn {
        return Class::BuiltIn;
    }
    match (definition.as_type(), definition.as_directive()) {
        (_, Some(directive)) if is_for_clients(directive) && !federation.owns(definition) => {
            Class::Fixed
        }
        (_, Some(_)) => Class::Absent,
        _ if federation.owns(definition) => Class::Linked,
        (Some(ty), _) if matches!(ty.kind(), TypeKind::Scalar | TypeKind::Union) => Class::NeedsTag,
        _ => Class::Follows,
    }
}

/// The printer writes `@deprecated`, `@specifiedBy` and `@oneOf` in their standard form, so other
/// definitions go.
fn is_for_clients(directive: Directive<'_>) -> bool {
    directive.locations().any(DirectiveLocation::is_executable)
        && !is_printed_as_standard(directive)
}

pub(crate) fn is_printed_as_standard(directive: Directive<'_>) -> bool {
    matches!(directive.name(), "deprecated" | "specifiedBy" | "oneOf")
}

#[inline]
fn of_member(
    member: Element<'_>,
    parent: Element<'_>,
    parent_class: Class,
    is_federation_1: bool,
) -> Class {
    match (parent_class, member.kind()) {
        (Class::BuiltIn | Class::Linked | Class::Absent, _) => parent_class,
        (Class::Fixed, _) if !parent.as_directive().is_some_and(has_hideable_arguments) => {
            Class::Fixed
        }
        (Class::Fixed, _)
            if member.name() == "if" && matches!(parent.name(), "skip" | "include") =>
        {
            Class::BuiltIn
        }
        (_, ElementKind::Field) => Class::Field,
        (_, ElementKind::Argument) if is_federation_1 => Class::Follows,
        _ => Class::NeedsTag,
    }
}

fn has_hideable_arguments(directive: Directive<'_>) -> bool {
    DirectiveLocation::ALL
        .iter()
        .all(|&location| location.is_executable() || !directive.allows(location))
}
