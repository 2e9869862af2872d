//! A `@provides` makes a copy of the type that its field returns, which has more fields than the subgraph's own.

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
        let mut around = vec![Some(enriched)];
        for selected in &provides.selected {
            around.truncate(selected.depth + 1);
            let inner = around[selected.depth].and_then(|outer| match selected.step {
                Written::Field(field) => {
                    self.provide(outer, field.name(), self.place(graph, field.ty().named()))
                }
                Written::Fragment(condition) => self.narrow(
                    outer,
                    condition.and_then(|ty| self.merged.type_id(graph, ty)),
                ),
                Written::Typename => None,
            });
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
        let returns = returned.map(|place| self.copy(place));
        self.graph.places[outer]
            .provided
            .push(Provided { name, returns });
        returns
    }

    fn narrow(&mut self, outer: PlaceId, condition: Option<TypeId>) -> Option<PlaceId> {
        let place = &self.graph.places[outer];
        let Some(object) = condition.filter(|&ty| {
            place.kind == PlaceKind::Abstract && self.merged.types[ty].kind == TypeKind::Object
        }) else {
            return Some(outer);
        };
        let position = place
            .objects
            .binary_search_by_key(&object, |&(ty, _)| ty)
            .ok()?;
        let inner = place.objects[position].1;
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
