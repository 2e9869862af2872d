//! What composition asks of the engine, and what the engine knows of a supergraph's subgraphs.

use std::borrow::Cow;

use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_federation::{Federation, Role};
use tagcut_schema::{AppliedDirective, Element, OperationKind, Origin, TypeKind};

use crate::{Evaluation, Filter, TaggedSchema, codes, guards};

/// The subgraphs that a supergraph was composed from in memory.
pub(crate) struct Provenance {
    pub subgraphs: Vec<Part>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) struct Part {
    pub name: String,
    pub schema: TaggedSchema,
    /// Whether it may have a directive that passes for `@tag` or `@inaccessible`. Most need no look.
    pub has_false_marks: bool,
}

impl Part {
    /// The subgraph's own version of an element of the supergraph.
    pub(crate) fn version_of(&self, element: Element<'_>) -> Option<Element<'_>> {
        if let Some(parent) = element.parent() {
            return self.version_of(parent)?.member(element.name());
        }
        let root = OperationKind::ALL
            .iter()
            .find(|kind| kind.default_root_name() == element.name());
        root.and_then(|&kind| self.schema.root(kind))
            .or_else(|| self.schema.type_named(element.name()))
            .map(Element::from)
    }

    pub(crate) fn tags_on<'a>(
        &self,
        element: Element<'a>,
    ) -> impl Iterator<Item = (AppliedDirective<'a>, Cow<'a, str>)> {
        let tags = element
            .applied_directives()
            .filter(|applied| self.schema.federation().role_of(applied.name()) == Role::Tag);
        tags.filter_map(|applied| Some((applied, Federation::tag_name(applied)?.value())))
    }

    pub(crate) fn is_external(&self, field: Element<'_>) -> bool {
        field.applied_directives().any(|applied| {
            self.schema
                .federation()
                .linked_name(applied.name())
                .map_or(applied.name(), |linked| linked.name)
                == "external"
        })
    }
}

impl TaggedSchema {
    /// Records the subgraphs, each with its name and whether it may have [false marks](Self::false_marks), and the
    /// warnings of composing them.
    #[doc(hidden)]
    #[must_use]
    pub fn composed_from(
        self,
        subgraphs: Vec<(String, TaggedSchema, bool)>,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        let subgraphs = subgraphs
            .into_iter()
            .map(|(name, schema, has_false_marks)| Part {
                name,
                schema,
                has_false_marks,
            });
        Self {
            provenance: Some(
                Provenance {
                    subgraphs: subgraphs.collect(),
                    warnings,
                }
                .into(),
            ),
            ..self
        }
    }

    /// The errors that some filter would get for directives that pass for `@tag` or `@inaccessible`.
    #[doc(hidden)]
    pub fn false_marks(&self) -> Vec<Diagnostic> {
        guards::false_marks(self, None)
    }

    /// What keeps the schema from being valid without its `@inaccessible` elements. Unlike a contract, it hides nothing
    /// else to that end.
    #[doc(hidden)]
    pub fn inaccessible_faults(&self) -> Vec<Diagnostic> {
        let evaluation = Evaluation::of_inaccessible(self.clone(), Filter::new());
        let mut faults = evaluation.describe_conflicts();
        let shown = self
            .types()
            .filter(|&ty| evaluation.shows(ty) && self.index().is_api(*ty));
        for ty in shown {
            let members = ty
                .mentions()
                .filter(|_| ty.kind() == TypeKind::Union)
                .map(|member| *member.ty());
            let mut children = ty.members().chain(members);
            let first = children.next().filter(|&first| {
                !evaluation.shows(first) && children.all(|it| !evaluation.shows(it))
            });
            faults.extend(first.map(|first| only_inaccessible_children(&evaluation, *ty, first)));
        }
        faults
    }

    /// The names of the sources that someone wrote: the subgraphs', if it was composed.
    #[doc(hidden)]
    pub fn source_names(&self) -> Vec<&str> {
        let schemas = self
            .subgraphs()
            .iter()
            .map(|part| &part.schema)
            .chain(self.provenance.is_none().then_some(self));
        let own = schemas
            .flat_map(|schema| schema.documents())
            .filter(|(_, origin)| *origin == Origin::Schema);
        own.map(|(document, _)| document.source().name()).collect()
    }

    /// The subgraph that a piece of the supergraph comes from.
    pub(crate) fn subgraph_at(&self, location: &Location) -> Option<&Part> {
        let written = location.made_from()?;
        self.subgraphs().iter().find(|part| {
            part.schema
                .documents()
                .any(|(document, _)| document.source() == written.source())
        })
    }

    /// For a fix that adds `mark` to an element of a composed schema: the file to edit, and any import that it lacks.
    pub(crate) fn where_to_add(&self, element: Element<'_>, mark: Role) -> String {
        let Some(part) = self.subgraph_at(&element.location()) else {
            return String::new();
        };
        let (federation, name) = (
            part.schema.federation(),
            if mark == Role::Tag {
                "@tag"
            } else {
                "@inaccessible"
            },
        );
        let is_at_hand = part
            .schema
            .directives()
            .any(|it| federation.role_of_definition(it) == mark && !it.name().contains("__"));
        let import = match federation.is_version_1() {
            _ if is_at_hand => String::new(),
            true => format!(" (define `{name}` there first)"),
            false => format!(" (add \"{name}\" to the `import` of its `@link` first)"),
        };
        format!(
            " in {}{import}",
            element.location().original().source().name()
        )
    }

    /// For a fix that removes a tag, or else `@inaccessible`, from an element of a composed schema: every file that has it.
    pub(crate) fn where_to_remove(&self, element: Element<'_>, tag: Option<&str>) -> String {
        let files = self.subgraphs().iter().filter_map(|part| {
            let own = part.version_of(element)?;
            let is_inaccessible = |it: &AppliedDirective<'_>| {
                part.schema.federation().role_of(it.name()) == Role::Inaccessible
            };
            let mark = match tag {
                Some(tag) => part
                    .tags_on(own)
                    .find(|(_, name)| name == tag)
                    .map(|(applied, _)| applied),
                None => own.applied_directives().find(is_inaccessible),
            };
            Some(mark?.location().original().source().name().to_owned())
        });
        files
            .reduce(|a, b| format!("{a} and {b}"))
            .map(|files| format!(" in {files}"))
            .unwrap_or_default()
    }

    pub(crate) fn subgraphs(&self) -> &[Part] {
        self.provenance
            .as_ref()
            .map_or(&[], |provenance| &provenance.subgraphs)
    }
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
