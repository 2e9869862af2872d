//! The graph that step 7 walks, packed so that a walk need not look at the elements themselves.

use tagcut_schema::{ElementId, Schema, TypeKind};

use super::{Class, Grouped};

/// A way from one type to another.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub to: ElementId,
    /// The field, argument or input field that has the other type. Where there is none, the type that the step leaves.
    pub through: ElementId,
}

pub(crate) struct Steps {
    /// Per type, to the types of its members and their arguments, and to its interfaces or a union's members.
    pub onward: Grouped<Step>,
    /// Per type, to the objects that implement it and the unions that list it.
    pub back: Grouped<Step>,
}

impl Steps {
    pub(crate) fn new(schema: &Schema, classes: &[Class]) -> Self {
        let (mut onward, mut back) = (Grouped::default(), Grouped::default());
        for ty in schema.types() {
            let (key, through) = (ty.id().index(), ElementId::from(ty));
            for member in ty
                .members()
                .flat_map(|member| [member].into_iter().chain(member.members()))
            {
                // Built-in types are never hidden, and would be most of the steps.
                let to = member
                    .named_type()
                    .filter(|to| classes[to.id().index()] != Class::BuiltIn);
                onward.append(
                    key,
                    to.map(|to| Step {
                        to: to.into(),
                        through: member.id(),
                    }),
                );
            }
            onward.append(
                key,
                ty.mentions().map(|mention| Step {
                    to: mention.ty().into(),
                    through,
                }),
            );
            let others = ty
                .mentioned_by()
                .filter(|other| other.kind() != TypeKind::Interface);
            back.append(
                key,
                others.map(|other| Step {
                    to: other.into(),
                    through,
                }),
            );
        }
        Self { onward, back }
    }
}
