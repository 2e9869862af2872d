//! Which elements of a schema some operations use, and which operations use an element.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::internal::Use;
use tagcut_contract::{Filter, TaggedSchema};
use tagcut_diagnostics::{Diagnostic, Diagnostics, Location, Policy};
use tagcut_schema::{Element, ElementId, ElementKind, Origin, TypeKind, View, Visibility};

use crate::Operations;
use crate::checker::{Audience, Checker};
use crate::document::Habitat;
use crate::model::Definition;

/// What operations use of one schema.
pub struct Usage {
    schema: TaggedSchema,
    /// In the order of the documents.
    uses: Vec<Found>,
    definitions: Vec<Described>,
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

/// An operation or fragment.
struct Described {
    description: String,
    is_operation: bool,
}

/// An operation that uses something, or a fragment that no operation spreads.
pub struct User {
    /// Such as "the operation `Me`".
    pub description: String,
    /// The use, which may be in one of its fragments.
    pub location: Location,
}

/// Those who use some elements.
pub struct Users {
    /// How many there are.
    pub count: usize,
    /// As many as were asked for.
    pub first: Vec<User>,
}

#[derive(Default)]
struct Reached {
    count: usize,
    first: Vec<Way>,
}

struct Way {
    /// A position among the definitions that the search started from.
    start: usize,
    /// The definition that it led to.
    end: usize,
}

impl Operations {
    /// Makes a filter show what the operations need of a schema, and as little else as a valid
    /// schema allows.
    ///
    /// # Errors
    ///
    /// After `policy`, the operations must be valid against the whole schema.
    pub fn show_used(
        &self,
        schema: &TaggedSchema,
        filter: Filter,
        policy: &Policy,
    ) -> Result<Filter, Diagnostics> {
        let usage = Usage::of(self, schema);
        policy.judge(usage.faults().to_vec())?;
        Ok(usage.show_in(filter))
    }
}

impl Usage {
    /// Reads operations against all of a schema that is not `@inaccessible`.
    pub fn of(operations: &Operations, schema: &TaggedSchema) -> Self {
        let evaluation = schema.evaluate(&Filter::new());
        let visibility = Visibility::new(schema, |element| evaluation.shows(element));
        let view = View::new(schema, &visibility);
        let checker = operations.run(&evaluation, view, Audience::Recorder);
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
        let definitions = checker.definitions.iter().map(|it| describe(&checker, it));
        Self {
            schema: schema.clone(),
            uses: uses.collect(),
            definitions: definitions.collect(),
            spreaders: checker.spreaders(),
            faults: checker.finish(),
        }
    }

    /// What is wrong with the operations whatever the filter, before any policy is applied.
    pub fn faults(&self) -> &[Diagnostic] {
        &self.faults
    }

    /// Makes a filter show all that is used.
    pub fn show_in(&self, filter: Filter) -> Filter {
        let name = |id| self.schema.element(id).to_string();
        let mut seen = FxHashSet::default();
        let mut uses = Vec::new();
        for found in &self.uses {
            if seen.insert((found.element, found.within)) {
                uses.push(Use {
                    coordinate: name(found.element),
                    within: found.within.map(name),
                    location: found.location.clone().original(),
                });
            }
        }
        filter.with_uses(uses)
    }

    /// For some elements, the first use in each definition that names one, or that could send or
    /// get it.
    ///
    /// At most `limit` users are listed, and the others counted. Elements in one fragment then share
    /// the cost of finding the operations that spread it.
    pub fn first_users(&self, limit: usize) -> impl Fn(&[Element<'_>]) -> Users {
        let mut by_element = FxHashMap::<ElementId, Vec<&Found>>::default();
        let mut reach = FxHashMap::default();
        for found in &self.uses {
            let element = self.schema.element(found.element);
            let implied = reach
                .entry(found.element)
                .or_insert_with(|| implied_by(element));
            for &id in implied.iter() {
                by_element.entry(id).or_default().push(found);
            }
        }
        let outermost = self.outermost();
        let known = RefCell::new(FxHashMap::default());
        move |elements| {
            let lists = elements.iter().filter_map(|it| by_element.get(&it.id()));
            let mut uses: Vec<&Found> = lists.flatten().copied().collect();
            let mut seen = FxHashSet::default();
            uses.retain(|found| seen.insert(outermost[found.definition]));
            let starts: Vec<_> = uses.iter().map(|it| outermost[it.definition]).collect();
            let mut known = known.borrow_mut();
            let reached = known
                .entry(starts)
                .or_insert_with_key(|it: &Vec<usize>| self.reach(it, limit));
            let first = reached.first.iter().map(|way| User {
                description: self.definitions[way.end].description.clone(),
                location: uses[way.start].location.clone().original(),
            });
            Users {
                count: reached.count,
                first: first.collect(),
            }
        }
    }

    /// Per definition, the last one on the way up while only one spreads it. Both have the same
    /// users.
    fn outermost(&self) -> Vec<usize> {
        let mut outermost = vec![None; self.definitions.len()];
        for start in 0..self.definitions.len() {
            let mut chain = Vec::new();
            let mut top = start;
            while outermost[top].is_none() {
                // This also ends a cycle.
                outermost[top] = Some(top);
                chain.push(top);
                if let Some((&spreader, others)) = self.spreaders[top].split_first()
                    && others.iter().all(|&other| other == spreader)
                {
                    top = spreader;
                }
            }
            for definition in chain {
                outermost[definition] = outermost[top];
            }
        }
        outermost.into_iter().flatten().collect()
    }

    /// The operations that lead to some definitions, and the fragments that nothing spreads.
    fn reach(&self, starts: &[usize], limit: usize) -> Reached {
        let mut reached = Reached::default();
        let mut seen = FxHashSet::default();
        for (start, &first) in starts.iter().enumerate() {
            let mut pending = vec![first];
            while let Some(end) = pending.pop() {
                if !seen.insert(end) {
                    continue;
                }
                if self.definitions[end].is_operation || self.spreaders[end].is_empty() {
                    reached.count += 1;
                    if reached.count <= limit {
                        reached.first.push(Way { start, end });
                    }
                }
                pending.extend(self.spreaders[end].iter().rev());
            }
        }
        reached
    }
}

fn describe(checker: &Checker<'_>, definition: &Definition<'_>) -> Described {
    let is_operation = definition.operation().is_some();
    let habitat = &checker.documents[definition.document].habitat;
    let description = match (habitat, definition.name()) {
        (Habitat::Manifest(id), _) => format!("the operation `{id}`"),
        (_, Some(name)) if is_operation => format!("the operation `{name}`"),
        (_, Some(name)) => format!("the fragment `{name}`"),
        (_, None) => "an operation without a name".to_owned(),
    };
    Described {
        description,
        is_operation,
    }
}

/// An element, what it is in, and its type. A variable can hold any part of its type, and a result
/// any enum value.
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
        implied.push(ElementId::from(ty));
        for member in ty.members() {
            implied.push(member.id());
            if let Some(inner) = member.named_type()
                && seen.insert(inner)
            {
                pending.push(inner);
            }
        }
    }
    implied.sort_unstable();
    implied.dedup();
    implied
}
