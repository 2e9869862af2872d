//! What the engine knows of the subgraphs that a supergraph was composed from.

use tagcut_diagnostics::Location;
use tagcut_federation::{Federation, Role};
use tagcut_schema::{AppliedDirective, Element, OperationKind};

use crate::index::TagUse;
use crate::tagged_schema::{Part, TaggedSchema};

impl TaggedSchema {
    pub(crate) fn subgraphs(&self) -> &[Part] {
        match &self.provenance {
            Some(provenance) => &provenance.subgraphs,
            None => &[],
        }
    }

    /// The subgraph that a piece of the supergraph comes from.
    pub(crate) fn subgraph_at(&self, location: &Location) -> Option<&Part> {
        let written = location.made_from()?;
        for part in self.subgraphs() {
            for (document, _) in part.schema.documents() {
                if document.source() == written.source() {
                    return Some(part);
                }
            }
        }
        None
    }

    /// For a fix that adds `mark` to an element of a composed schema: the file to edit, and any
    /// import that it lacks.
    pub(crate) fn where_to_add(&self, element: Element<'_>, mark: Role) -> String {
        let Some(part) = self.subgraph_at(&element.location()) else {
            return String::new();
        };
        let name = if mark == Role::Tag {
            "@tag"
        } else {
            "@inaccessible"
        };
        let import = if part.has_at_hand(mark) {
            String::new()
        } else if part.schema.federation().is_version_1() {
            format!(" (define `{name}` there first)")
        } else {
            format!(" (add \"{name}\" to the `import` of its `@link` first)")
        };
        let written = element.location().original();
        format!(" in {}{import}", written.source().name())
    }

    /// For a fix that removes a tag, or else `@inaccessible`, from an element of a composed schema:
    /// every file that has it.
    pub(crate) fn where_to_remove(&self, element: Element<'_>, tag: Option<&str>) -> String {
        let mut files = String::new();
        for part in self.subgraphs() {
            if let Some(own) = part.version_of(element)
                && let Some(mark) = part.mark_on(own, tag)
            {
                files += if files.is_empty() { " in " } else { " and " };
                files += mark.location().original().source().name();
            }
        }
        files
    }
}

impl Part {
    /// The subgraph's own version of an element of the supergraph.
    pub(crate) fn version_of(&self, element: Element<'_>) -> Option<Element<'_>> {
        if let Some(parent) = element.parent() {
            return self.version_of(parent)?.member(element.name());
        }
        // A supergraph's roots have the default names, whatever a subgraph calls its own.
        for &kind in OperationKind::ALL {
            if kind.default_root_name() == element.name()
                && let Some(root) = self.schema.root(kind)
            {
                return Some(*root);
            }
        }
        self.schema.type_named(element.name()).map(Element::from)
    }

    pub(crate) fn tags_on<'a>(&self, element: Element<'a>) -> impl Iterator<Item = TagUse<'a>> {
        element
            .applied_directives()
            .filter_map(|applied| self.as_tag(applied))
    }

    fn as_tag<'a>(&self, applied: AppliedDirective<'a>) -> Option<TagUse<'a>> {
        if self.role_of(applied) != Role::Tag {
            return None;
        }
        let name = Federation::tag_name(applied)?.value();
        Some(TagUse { applied, name })
    }

    pub(crate) fn is_external(&self, field: Element<'_>) -> bool {
        for applied in field.applied_directives() {
            let name = match self.schema.federation().linked_name(applied.name()) {
                Some(linked) => linked.name,
                None => applied.name(),
            };
            if name == "external" {
                return true;
            }
        }
        false
    }

    /// The use of a tag, or else of `@inaccessible`, on one of the subgraph's own elements.
    fn mark_on<'a>(&self, own: Element<'a>, tag: Option<&str>) -> Option<AppliedDirective<'a>> {
        match tag {
            Some(tag) => Some(self.tags_on(own).find(|used| used.name == tag)?.applied),
            None => own
                .applied_directives()
                .find(|&applied| self.role_of(applied) == Role::Inaccessible),
        }
    }

    /// Whether the subgraph has a directive for `mark` outside of a link's namespace.
    fn has_at_hand(&self, mark: Role) -> bool {
        let federation = self.schema.federation();
        self.schema.directives().any(|directive| {
            federation.role_of_definition(directive) == mark && !directive.name().contains("__")
        })
    }

    fn role_of(&self, applied: AppliedDirective<'_>) -> Role {
        self.schema.federation().role_of(applied.name())
    }
}
