//! The elements of the result that a mark is meant for, found by their names alone.

use tagcut_federation::internal::name_in_supergraph;
use tagcut_schema::{Element, Schema, Type};

use super::marks::{Mark, Owner, Path};
use crate::TaggedSchema;

/// A schema that is served, and those that it was made from.
pub(super) struct Outcome<'a> {
    pub schema: &'a TaggedSchema,
    pub written: &'a [&'a TaggedSchema],
    pub is_generated: bool,
}

impl<'a> Outcome<'a> {
    /// Empty if what the mark is on is not in the result, and so needs no mark.
    pub(super) fn targets(&self, mark: &Mark<'_>) -> Vec<Element<'a>> {
        let path = match mark.owner {
            Owner::Type(path) => path,
            Owner::Directive(path) => {
                let directive = self.schema.directive_named(path.definition);
                return Vec::from_iter(directive.and_then(|it| inside(*it, path)));
            }
            Owner::Schema | Owner::Unknown => return Vec::new(),
        };
        let own = mark
            .schema
            .type_named(path.definition)
            .filter(|_| self.is_generated);
        let Some(ty) = self
            .schema
            .type_named(own.map_or(path.definition, name_in_supergraph))
        else {
            return Vec::new();
        };
        let mut targets = Vec::from_iter(inside(*ty, path));
        if let Some(own) = own
            && mark.schema.federation().is_interface_object(own)
        {
            self.add_given_fields(own, ty, path, &mut targets);
        }
        targets
    }

    /// A mark on an interface object is meant for the fields that only it gives to the objects.
    fn add_given_fields(
        &self,
        stand_in: Type<'_>,
        interface: Type<'a>,
        path: Path<'_>,
        targets: &mut Vec<Element<'a>>,
    ) {
        for field in stand_in.members() {
            let name = field.name();
            if path.member.is_some_and(|member| member != name) {
                continue;
            }
            let path = Path {
                member: Some(name),
                ..path
            };
            for object in interface.possible_types() {
                if !self
                    .written
                    .iter()
                    .any(|schema| has_field(schema, object.name(), name))
                {
                    targets.extend(inside(*object, path));
                }
            }
        }
    }
}

fn has_field(schema: &Schema, ty: &str, field: &str) -> bool {
    schema
        .type_named(ty)
        .is_some_and(|ty| ty.member(field).is_some())
}

fn inside<'a>(definition: Element<'a>, path: Path<'_>) -> Option<Element<'a>> {
    let mut element = definition;
    for name in [path.member, path.argument].into_iter().flatten() {
        element = element.member(name)?;
    }
    Some(element)
}
