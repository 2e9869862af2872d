//! Edits that put a tag or `@inaccessible` on an element, or take it off, in the files that people
//! wrote.

use tagcut_diagnostics::{Edit, Source};
use tagcut_federation::{Federation, Role};
use tagcut_schema::{AppliedDirective, Element, Origin};
use tagcut_syntax::{Edits, Quoted};

use crate::TaggedSchema;
use crate::provenance::{Declaration, Written};

/// What hides or shows an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marking<'a> {
    Tag(&'a str),
    Inaccessible,
}

impl Marking<'_> {
    fn role(self) -> Role {
        match self {
            Self::Tag(_) => Role::Tag,
            Self::Inaccessible => Role::Inaccessible,
        }
    }

    fn standard_name(self) -> &'static str {
        match self {
            Self::Tag(_) => "@tag",
            Self::Inaccessible => "@inaccessible",
        }
    }
}

impl TaggedSchema {
    /// Empty if the element has the mark. `None` if it is in no file that can be edited.
    #[doc(hidden)]
    pub fn edits_to_add(&self, element: Element<'_>, marking: Marking<'_>) -> Option<Vec<Edit>> {
        let versions = self.written(self.element(element));
        if versions.iter().any(|it| it.uses(marking).next().is_some()) {
            return Some(Vec::new());
        }
        versions
            .into_iter()
            .find_map(|version| version.edits_to_add(marking))
    }

    /// For every version of the element. `None` if one is in a file that cannot be edited.
    #[doc(hidden)]
    pub fn edits_to_remove(&self, element: Element<'_>, marking: Marking<'_>) -> Option<Vec<Edit>> {
        // Neighbours on a line must go together, so that the spaces around them come out right.
        let mut by_source = Vec::<(Source, Edits<'_>)>::new();
        for version in self.written(self.element(element)) {
            for applied in version.uses(marking) {
                let source = applied.location().source().clone();
                if by_source.last().is_none_or(|(last, _)| *last != source) {
                    by_source.push((source, Edits::new()));
                }
                by_source.last_mut()?.1.remove_directive(applied.syntax());
            }
        }
        let mut edits = Vec::new();
        for (source, own) in by_source {
            edits.extend(own.into_edits(&source)?);
        }
        Some(edits)
    }

    /// In words, for a schema that has parts: the file to add a mark in, and any import that it lacks.
    pub(crate) fn where_to_add(&self, element: Element<'_>, marking: Marking<'_>) -> String {
        let Some(part) = self.part_at(&element.location()) else {
            return String::new();
        };
        let name = marking.standard_name();
        let import = if local_name(&part.schema, marking).is_some() {
            String::new()
        } else if part.schema.federation().is_version_1() {
            format!(" (define `{name}` there first)")
        } else {
            format!(" (add \"{name}\" to the `import` of its `@link` first)")
        };
        let written = element.location().original();
        format!(" in {}{import}", written.source().name())
    }

    /// In words, for a schema that has parts: every file that has a mark on an element.
    pub(crate) fn where_to_remove(&self, element: Element<'_>, marking: Marking<'_>) -> String {
        let mut files = String::new();
        for version in self.written(self.element(element)) {
            if version.part.is_some()
                && let Some(applied) = version.uses(marking).next()
            {
                files += if files.is_empty() { " in " } else { " and " };
                files += applied.location().original().source().name();
            }
        }
        files
    }
}

impl<'a> Written<'a> {
    fn uses(self, marking: Marking<'_>) -> impl Iterator<Item = AppliedDirective<'a>> {
        self.element.applied_directives().filter(move |&applied| {
            let has_role = self.schema.federation().role_of(applied.name()) == marking.role();
            match marking {
                Marking::Tag(tag) => {
                    has_role && Federation::tag_name(applied).is_some_and(|it| it.value() == tag)
                }
                Marking::Inaccessible => has_role,
            }
        })
    }

    /// Whether it only refers to a field that another subgraph has.
    pub fn is_external(self) -> bool {
        let federation = self.schema.federation();
        let mut owners = std::iter::successors(Some(self.element), |it| it.parent());
        owners.any(|owner| {
            owner
                .applied_directives()
                .any(|it| federation.standard_name(it.name()) == "external")
        })
    }

    fn edits_to_add(self, marking: Marking<'_>) -> Option<Vec<Edit>> {
        if self.element.origin() == Origin::BuiltIn || self.is_external() {
            return None;
        }
        let mut edits = Vec::new();
        let name = match local_name(self.schema, marking) {
            Some(name) => format!("@{name}"),
            None => self.schema.federation().supply_by_edit(
                self.schema,
                marking.standard_name(),
                &mut edits,
            )?,
        };
        let directive = match marking {
            Marking::Tag(tag) => format!("{name}(name: {})", Quoted(tag)),
            Marking::Inaccessible => name,
        };
        let declaration = *self.declarations().first()?;
        let mut own = Edits::new();
        match declaration {
            Declaration::Type(node) => own.add_directive(node, &directive),
            Declaration::Field(node) => own.add_directive(node, &directive),
            Declaration::InputValue(node) => own.add_directive(node, &directive),
            Declaration::EnumValue(node) => own.add_directive(node, &directive),
        }
        edits.extend(own.into_edits(declaration.name().location().source())?);
        Some(edits)
    }
}

/// The directive that a schema has for a mark, outside of a link's namespace.
fn local_name<'a>(schema: &'a TaggedSchema, marking: Marking<'_>) -> Option<&'a str> {
    let federation = schema.federation();
    let mut fitting = schema
        .directives()
        .filter(|it| federation.role_of_definition(*it) == marking.role());
    fitting
        .find(|it| !it.name().contains("__"))
        .map(|it| it.name())
}
