//! What composition asks of the engine.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, Origin, Type, TypeKind};

use crate::tagged_schema::{Part, Provenance};
use crate::{Evaluation, Filter, TaggedSchema, codes, guards};

impl TaggedSchema {
    /// Records the subgraphs, each with its name and whether it may have [false
    /// marks](Self::false_marks), and the warnings of composing them.
    #[doc(hidden)]
    #[must_use]
    pub fn composed_from(
        self,
        subgraphs: Vec<(String, TaggedSchema, bool)>,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        let mut parts = Vec::with_capacity(subgraphs.len());
        for (name, schema, has_false_marks) in subgraphs {
            parts.push(Part {
                name,
                schema,
                has_false_marks,
            });
        }
        let provenance = Provenance {
            subgraphs: parts,
            warnings,
        };
        Self {
            provenance: Some(provenance.into()),
            ..self
        }
    }

    /// The errors that some filter would get for directives that pass for `@tag` or
    /// `@inaccessible`.
    #[doc(hidden)]
    pub fn false_marks(&self) -> Vec<Diagnostic> {
        guards::false_marks(self, None)
    }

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

    /// The names of the sources that someone wrote: the subgraphs', if it was composed.
    #[doc(hidden)]
    pub fn source_names(&self) -> Vec<&str> {
        if self.provenance.is_none() {
            return self.own_source_names().collect();
        }
        let mut names = Vec::new();
        for part in self.subgraphs() {
            names.extend(part.schema.own_source_names());
        }
        names
    }

    fn own_source_names(&self) -> impl Iterator<Item = &str> {
        let own = self
            .documents()
            .filter(|(_, origin)| *origin == Origin::Schema);
        own.map(|(document, _)| document.source().name())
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
