//! A `@provides` makes a copy of the type that its field returns, which has more fields than the
//! subgraph's own.

use tagcut_federation::internal::{FieldSetFacts, Step as Written};
use tagcut_satisfiability::internal::{PlaceId, PlaceKind, Provided};
use tagcut_schema::TypeKind;

use super::build::Routes;
use crate::model::{GraphId, TypeId};

impl<'a> Routes<'_, 'a> {
    /// A version of a place that has what a `@provides` selects.
    pub(super) fn enrich(
        &mut self,
        returned: PlaceId,
        graph: GraphId,
        provides: &FieldSetFacts<'a>,
    ) -> PlaceId {
        let enriched = self.copy(returned);
        // Per depth, the place that the selections there add to.
        let mut around = vec![Some(enriched)];
        for selected in &provides.selected {
            around.truncate(selected.depth + 1);
            let inner = match (around[selected.depth], selected.step) {
                (Some(outer), Written::Field(field)) => {
                    self.provide(outer, field.name(), self.place(graph, field.ty().named()))
                }
                (Some(outer), Written::Fragment(condition)) => self.narrow(
                    outer,
                    condition.and_then(|ty| self.merged.type_id(graph, ty)),
                ),
                (None, _) | (_, Written::Typename) => None,
            };
            around.push(inner);
        }
        enriched
    }

    fn provide(
        &mut self,
        outer: PlaceId,
        name: &'a str,
        returned: Option<PlaceId>,
    ) -> Option<PlaceId> {
        if let Some(earlier) = self.graph.places[outer]
            .provided
            .iter()
            .find(|provided| provided.name == name)
        {
            return earlier.returns;
        }
        let mut returns = None;
        if let Some(place) = returned {
            returns = Some(self.copy(place));
        }
        self.graph.places[outer]
            .provided
            .push(Provided { name, returns });
        returns
    }

    /// The place that the selections under a type condition add to.
    fn narrow(&mut self, outer: PlaceId, condition: Option<TypeId>) -> Option<PlaceId> {
        let place = &self.graph.places[outer];
        let Some(object) = condition else {
            return Some(outer);
        };
        let narrows =
            place.kind == PlaceKind::Abstract && self.merged.types[object].kind == TypeKind::Object;
        if !narrows {
            return Some(outer);
        }
        let position = place
            .objects
            .binary_search_by_key(&object, |&(ty, _)| ty)
            .ok()?;
        let inner = place.objects[position].1;
        // An earlier condition may have made the copy already.
        let inner = if self.graph.places[inner].base == inner {
            self.copy(inner)
        } else {
            inner
        };
        self.graph.places[outer].objects[position].1 = inner;
        Some(inner)
    }

    fn copy(&mut self, place: PlaceId) -> PlaceId {
        self.graph.places.push(self.graph.places[place].clone());
        self.graph.places.len() - 1
    }
}
