//! Looks names up in one schema, or in all the subgraphs of a graph that does not compose.

use tagcut::schema::{Element, OperationKind, Schema};
use tagcut_federation::internal::name_in_supergraph;

use crate::analysis::{Loaded, Unit};

pub(crate) struct Scope<'a> {
    pub schemas: Vec<&'a Schema>,
    /// Composition gives the root types their default names.
    renames_roots: bool,
}

impl<'a> Scope<'a> {
    pub(crate) fn of_unit(unit: Unit<'a>) -> Self {
        Self {
            schemas: vec![unit.schema],
            renames_roots: unit.is_subgraph,
        }
    }

    /// What a client sees.
    pub(crate) fn whole(loaded: &'a Loaded) -> Self {
        if let Some(schema) = &loaded.schema {
            return Self {
                schemas: vec![schema],
                renames_roots: false,
            };
        }
        let units = loaded.units();
        Self {
            schemas: units.iter().map(|unit| unit.schema).collect(),
            renames_roots: units.iter().any(|unit| unit.is_subgraph),
        }
    }

    /// The name of a type in coordinates.
    pub(crate) fn shared_name(&self, written: &str) -> String {
        let ty = self.schemas.iter().find_map(|it| it.type_named(written));
        match ty {
            Some(ty) if self.renames_roots => name_in_supergraph(ty).to_owned(),
            _ => written.to_owned(),
        }
    }

    pub(crate) fn root(&self, kind: OperationKind) -> String {
        match self.schemas.iter().find_map(|schema| schema.root(kind)) {
            Some(root) => self.shared_name(root.name()),
            None => kind.default_root_name().to_owned(),
        }
    }

    /// Each schema's version of an element.
    pub(crate) fn versions(&self, coordinate: &str) -> impl Iterator<Item = Element<'a>> {
        let (ty, rest) = coordinate.split_at(coordinate.find('.').unwrap_or(coordinate.len()));
        let mut kinds = OperationKind::ALL.iter();
        let kind = kinds.find(|kind| self.renames_roots && kind.default_root_name() == ty);
        self.schemas.iter().filter_map(move |&schema| {
            match kind.and_then(|&kind| schema.root(kind)) {
                Some(root) => schema.element_at(&format!("{root}{rest}")),
                None => schema.element_at(coordinate),
            }
        })
    }

    /// The coordinate of the type of a field, an argument or an input field.
    pub(crate) fn type_of(&self, coordinate: &str) -> Option<String> {
        let ty = self.versions(coordinate).next()?.type_syntax()?;
        Some(self.shared_name(ty.name().text()))
    }
}
