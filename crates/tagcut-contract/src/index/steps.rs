//! The graph that step 7 walks, packed so that a walk need not look at the elements themselves.

use tagcut_schema::{Element, ElementId, Schema, Type, TypeKind, TypeMention};

use super::class::Class;
use super::grouped::Grouped;

/// A way from one type to another.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub to: ElementId,
    /// The field, argument or input field that has the other type. Where there is none, the type
    /// that the step leaves.
    pub through: ElementId,
}

pub(crate) struct Steps {
    /// Per type, to the types of its members and their arguments, and to its interfaces or a
    /// union's members.
    pub onward: Grouped<Step>,
    /// Per type, to the objects that implement it and the unions that list it.
    pub back: Grouped<Step>,
}

impl Steps {
    pub(crate) fn new(schema: &Schema, classes: &[Class]) -> Self {
        let mut onward = Grouped::default();
        let mut back = Grouped::default();
        for ty in schema.types() {
            let key = ty.id().index();
            for member in ty.members() {
                onward.append(key, step_through(member, classes));
                for argument in member.members() {
                    onward.append(key, step_through(argument, classes));
                }
            }
            let step_to = |other: Type<'_>| Step {
                to: other.into(),
                through: ty.into(),
            };
            // Appending even an empty list gives every type its key.
            onward.append(key, ty.mentions().map(TypeMention::ty).map(step_to));
            let others = ty
                .mentioned_by()
                .filter(|other| other.kind() != TypeKind::Interface);
            back.append(key, others.map(step_to));
        }
        Self { onward, back }
    }
}

#[inline]
fn step_through(member: Element<'_>, classes: &[Class]) -> Option<Step> {
    let to = member.named_type()?;
    // Built-in types are never hidden, and would be most of the steps.
    if classes[to.id().index()] == Class::BuiltIn {
        return None;
    }
    Some(Step {
        to: to.into(),
        through: member.id(),
    })
}
