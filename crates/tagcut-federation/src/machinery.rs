//! What belongs to a linked specification or to federation, rather than to the API.

use tagcut_schema::{Element, ElementId, ElementKind, OperationKind, Schema, Type};

use crate::specification::IN_VERSION_1;
use crate::{Dialect, Federation, Role, subgraph};

/// What composition calls a subgraph's type. A root gets its default name.
pub fn name_in_supergraph(ty: Type<'_>) -> &str {
    let root = OperationKind::ALL
        .iter()
        .find(|&&kind| ty.schema().root(kind) == Some(ty));
    root.map_or(ty.name(), |kind| kind.default_root_name())
}

impl Federation {
    /// Whether a type or directive definition belongs to a linked specification, or to federation
    /// itself.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn owns(&self, definition: Element<'_>) -> bool {
        let name = definition.name();
        if let Some(directive) = definition.as_directive() {
            if self.links.source_of_directive(name).is_some() {
                return true;
            }
            let role = self.role_of_definition(directive);
            return matches!(role, Role::Tag | Role::Inaccessible)
                || self.has_unlinked(&format!("@{name}"));
        }
        if definition.kind() != ElementKind::Type {
            return false;
        }
        let is_linked = !self.links.is_empty() && self.links.source_of_type(name).is_some();
        let is_added_by_server =
            self.dialect == Dialect::Subgraph && matches!(name, "_Any" | "_Entity" | "_Service");
        is_linked || is_added_by_server || self.has_unlinked(name)
    }

    /// The fields that are no part of a subgraph's own API: federation's additions, and most
    /// `@external` ones.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn left_out(&self, schema: &Schema) -> Vec<ElementId> {
        if self.dialect == Dialect::Subgraph {
            subgraph::left_out_of_preview(self, schema)
        } else {
            Vec::new()
        }
    }

    /// The types of a subgraph that have a `@key`, through which other subgraphs reach it.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn entities(&self, schema: &Schema) -> Vec<ElementId> {
        if self.dialect != Dialect::Subgraph {
            return Vec::new();
        }
        let key = self.local_name("@key");
        schema
            .types()
            .filter(|ty| ty.applied_directive(&key[1..]).is_some())
            .map(ElementId::from)
            .collect()
    }

    /// Whether Federation 1 has this name, which no link declares.
    fn has_unlinked(&self, name: &str) -> bool {
        let is_unlinked_subgraph =
            self.dialect == Dialect::Subgraph && self.minor_version().is_none();
        if !is_unlinked_subgraph {
            return false;
        }
        if self.links.is_empty() {
            return name == "_FieldSet" || (name.starts_with('@') && IN_VERSION_1.contains(&name));
        }
        self.entries()
            .any(|entry| self.local_name(entry.name) == name)
    }
}
