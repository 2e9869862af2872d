//! Which elements of a schema some operations use, and which operations use an element.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::internal::Use;
use tagcut_contract::{Filter, TaggedSchema};
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Element, ElementId, ElementKind, Origin, TypeKind, View, Visibility};

use crate::Operations;
use crate::document::Habitat;

/// What operations use of one schema.
pub struct Usage {
    schema: TaggedSchema,
    /// In the order of the documents.
    uses: Vec<Found>,
    /// Per definition, its name, and whether it is an operation.
    definitions: Vec<(String, bool)>,
    /// Per definition, those that spread it.
    spreaders: Vec<Vec<usize>>,
    faults: Vec<Diagnostic>,
}

struct Found {
    element: ElementId,
    within: Option<ElementId>,
    definition: usize,
    location: Location,
}

/// An operation that uses something, or a fragment that no operation spreads.
pub struct User {
    /// Such as "the operation `Me`".
    pub description: String,
    /// The use, which may be in one of its fragments.
    pub location: Location,
}

impl Usage {
    /// Reads operations against all of a schema that is not `@inaccessible`.
    pub fn of(operations: &Operations, schema: &TaggedSchema) -> Self {
        let evaluation = schema.evaluate(&Filter::new());
        let visibility = Visibility::new(schema, |element| evaluation.shows(element));
        let checker = operations.checker(&evaluation, View::new(schema, &visibility));
        let uses = checker
            .uses
            .iter()
            .filter(|it| it.element.origin() != Origin::BuiltIn)
            .map(|it| Found {
                element: it.element.id(),
                within: it.within.map(ElementId::from),
                definition: it.definition,
                location: checker.document_of(it.definition).syntax.location(it.span),
            });
        let describe = |(index, definition): (usize, &crate::model::Definition<'_>)| {
            let description = match (
                &checker.document_of(index).habitat,
                definition.name(),
                definition.operation(),
            ) {
                (Habitat::Manifest(id), ..) => format!("the operation `{id}`"),
                (_, Some(name), Some(_)) => format!("the operation `{name}`"),
                (_, Some(name), None) => format!("the fragment `{name}`"),
                (_, None, _) => "an operation without a name".to_owned(),
            };
            (description, definition.operation().is_some())
        };
        let definitions = checker
            .definitions
            .iter()
            .enumerate()
            .map(describe)
            .collect();
        let (uses, spreaders) = (uses.collect(), checker.spreaders());
        Self {
            schema: schema.clone(),
            uses,
            definitions,
            spreaders,
            faults: checker.finish(),
        }
    }

    /// What is wrong with the operations whatever the filter, before any policy is applied.
    pub fn faults(&self) -> &[Diagnostic] {
        &self.faults
    }

    /// Makes a filter show all that is used.
    pub fn show_in(&self, filter: Filter) -> Filter {
        let (mut seen, name) = (FxHashSet::default(), |id| {
            self.schema.element(id).to_string()
        });
        let distinct = self
            .uses
            .iter()
            .filter(|it| seen.insert((it.element, it.within)));
        filter.with_uses(distinct.map(|it| Use {
            coordinate: name(it.element),
            within: it.within.map(name),
            location: it.location.clone().original(),
        }))
    }

    /// For some elements, the first use in each definition that names one, or that could send or get it.
    pub fn index(&self) -> impl Fn(&[Element<'_>]) -> Vec<User> {
        let mut by_element = FxHashMap::<ElementId, Vec<&Found>>::default();
        let mut reach = FxHashMap::default();
        for found in &self.uses {
            let element = self.schema.element(found.element);
            let implied = reach
                .entry(found.element)
                .or_insert_with(|| implied_by(element));
            implied
                .iter()
                .for_each(|&id| by_element.entry(id).or_default().push(found));
        }
        move |elements| {
            self.users(
                elements
                    .iter()
                    .filter_map(|it| by_element.get(&it.id()))
                    .flatten()
                    .copied(),
            )
        }
    }

    fn users<'u>(&self, uses: impl Iterator<Item = &'u Found>) -> Vec<User> {
        let (mut users, mut seen) = (Vec::new(), FxHashSet::default());
        for found in uses {
            let mut pending = vec![found.definition];
            while let Some(definition) = pending.pop() {
                if !seen.insert(definition) {
                    continue;
                }
                let (description, is_operation) = &self.definitions[definition];
                if *is_operation || self.spreaders[definition].is_empty() {
                    users.push(User {
                        description: description.clone(),
                        location: found.location.clone().original(),
                    });
                }
                pending.extend(self.spreaders[definition].iter().rev());
            }
        }
        users
    }
}

/// An element, what it is in, and its type. A variable can hold any part of its type, and a result any enum value.
fn implied_by(element: Element<'_>) -> Vec<ElementId> {
    let mut implied = vec![element.id(), element.definition().id()];
    let is_open = |ty: &tagcut_schema::Type<'_>| match element.kind() {
        ElementKind::Type => ty.is_input(),
        kind => kind == ElementKind::Field && ty.kind() == TypeKind::Enum,
    };
    implied.extend(element.named_type().map(ElementId::from));
    let mut pending = Vec::from_iter(element.as_type().or(element.named_type()).filter(is_open));
    let mut seen: FxHashSet<_> = pending.iter().copied().collect();
    while let Some(ty) = pending.pop() {
        implied.extend(ty.members().chain([*ty]).map(Element::id));
        pending.extend(
            ty.members()
                .filter_map(Element::named_type)
                .filter(|&inner| seen.insert(inner)),
        );
    }
    implied.sort_unstable();
    implied.dedup();
    implied
}
