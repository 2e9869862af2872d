//! Checks a schema as a router serves it: with only its `@inaccessible` elements hidden.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, Type, TypeKind};

use crate::{Evaluation, Filter, TaggedSchema, codes};

impl TaggedSchema {
    /// What keeps the schema from being valid without its `@inaccessible` elements. Unlike a
    /// contract, it hides nothing else to that end.
    #[doc(hidden)]
    pub fn inaccessible_faults(&self) -> Vec<Diagnostic> {
        let evaluation = Evaluation::of_inaccessible(self.clone(), Filter::new());
        let mut faults = evaluation.describe_conflicts();
        for ty in self.types() {
            let is_in_api = evaluation.shows(ty) && self.index().is_api(*ty);
            if is_in_api && let Some(first) = first_child_if_all_are_hidden(&evaluation, ty) {
                faults.push(only_inaccessible_children(&evaluation, *ty, first));
            }
        }
        faults
    }
}

/// The children of a type are its fields or values, or the members of a union.
fn first_child_if_all_are_hidden<'a>(evaluation: &Evaluation, ty: Type<'a>) -> Option<Element<'a>> {
    let is_hidden = |child: Element<'a>| !evaluation.shows(child);
    if ty.kind() == TypeKind::Union {
        let mut members = ty.mentions().map(|member| *member.ty());
        let first = members.next()?;
        return (is_hidden(first) && members.all(is_hidden)).then_some(first);
    }
    let first = ty.members().next()?;
    ty.members().all(is_hidden).then_some(first)
}

fn only_inaccessible_children(
    evaluation: &Evaluation,
    ty: Element<'_>,
    first: Element<'_>,
) -> Diagnostic {
    let diagnostic = Diagnostic::new(
        &codes::ONLY_INACCESSIBLE_CHILDREN,
        format!("`{ty}` is in the API, but all that it has is inaccessible"),
    );
    evaluation
        .point_at_reasons(diagnostic.at(ty.location(), ""), first)
        .with_help(format!(
            "mark `{ty}` `@inaccessible` too, or leave it something"
        ))
}
