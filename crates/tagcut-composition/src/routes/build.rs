//! Turns the merged schema into the prover's numbers.

use rustc_hash::FxHashMap;
use tagcut_federation::internal::{FieldSetFacts, Selected, Step as Written};
use tagcut_satisfiability::internal::{
    self as proof, ContextSelection, Graph, Place, PlaceId, PlaceKind, Resolver, ResolverId,
    Selection, SelectionId, Step,
};
use tagcut_schema::{self as schema, TypeKind};

use crate::directives::Kind;
use crate::model::{GraphId, Member, Merged, TypeId, Version};

/// The prover's graph, with the way back from its numbers.
pub(super) struct Routes<'m, 'a> {
    pub merged: &'m Merged<'a>,
    pub graph: Graph<'a>,
    pub fields: Vec<(TypeId, &'m Member<'a>)>,
    pub resolvers: Vec<Version<'a>>,
    pub labels: Vec<&'m str>,
    /// Each with its subgraph.
    pub contexts: Vec<(GraphId, String)>,
    /// Per subgraph and per definition there.
    places: Vec<Vec<Option<PlaceId>>>,
    selection_ids: FxHashMap<Selection<'a>, SelectionId>,
}

pub(super) fn build<'m, 'a>(merged: &'m Merged<'a>) -> Routes<'m, 'a> {
    let mut routes = Routes {
        merged,
        graph: Graph {
            roots: merged.roots,
            ..Graph::default()
        },
        fields: Vec::new(),
        resolvers: Vec::new(),
        labels: Vec::new(),
        contexts: Vec::new(),
        places: merged
            .type_ids
            .iter()
            .map(|ids| vec![None; ids.len()])
            .collect(),
        selection_ids: FxHashMap::default(),
    };
    routes.reserve();
    let ids = merged.in_source_order();
    ids.iter().for_each(|&id| routes.add_type(id));
    ids.iter().for_each(|&id| routes.add_objects_of_places(id));
    // An object's field has the resolvers of its interfaces' too.
    for kind in [TypeKind::Interface, TypeKind::Object] {
        ids.iter()
            .filter(|&&id| merged.types[id].kind == kind)
            .for_each(|&id| routes.add_fields(id));
    }
    routes
}

impl<'m, 'a> Routes<'m, 'a> {
    /// Growing these would touch twice the memory.
    fn reserve(&mut self) {
        let composite = self.merged.types.iter().filter(|ty| ty.is_composite());
        let fields = composite.clone().map(|ty| ty.members.len()).sum();
        let resolvers = composite
            .clone()
            .flat_map(|ty| &ty.members)
            .map(|field| field.versions.len())
            .sum();
        self.graph
            .types
            .resize_with(self.merged.types.len(), proof::Type::default);
        self.graph
            .places
            .reserve(composite.map(|ty| ty.versions.len()).sum::<usize>() * 5 / 4);
        self.graph.fields.reserve_exact(fields);
        self.graph.field_ids.reserve(fields);
        self.graph.resolvers.reserve_exact(resolvers);
        self.fields.reserve_exact(fields);
        self.resolvers.reserve_exact(resolvers);
    }

    fn add_type(&mut self, id: TypeId) {
        let ty = &self.merged.types[id];
        let places = ty
            .versions
            .iter()
            .filter(|_| ty.is_composite())
            .filter_map(|&version| self.add_place(id, version))
            .collect();
        self.graph.types[id] = proof::Type {
            is_abstract: ty.kind != TypeKind::Object,
            is_accessible: !ty.annotations.has(Kind::Inaccessible),
            objects: ty.objects.clone(),
            listed: self.as_listed(id),
            interfaces: if ty.kind == TypeKind::Object {
                ty.mentions.clone()
            } else {
                Vec::new()
            },
            places,
            ..proof::Type::default()
        };
    }

    fn as_listed(&self, id: TypeId) -> Vec<TypeId> {
        let types = &self.merged.types;
        let mut listed = if types[id].kind == TypeKind::Union {
            types[id].mentions.clone()
        } else {
            types[id].objects.clone()
        };
        if types[id].kind == TypeKind::Interface {
            listed.sort_by_key(|&object| {
                types[object]
                    .versions
                    .first()
                    .map(|first| (first.graph, first.element.id()))
            });
        }
        listed
    }

    fn add_place(&mut self, id: TypeId, version: Version<'a>) -> Option<PlaceId> {
        let (service, ty, place) = (
            self.merged.service(version),
            version.as_type()?,
            self.graph.places.len(),
        );
        let kind = match ty.kind() {
            TypeKind::Object if service.is_interface_object(*ty) => PlaceKind::InterfaceObject,
            TypeKind::Object => PlaceKind::Object,
            _ => PlaceKind::Abstract,
        };
        let resolvable = service
            .keys(ty)
            .iter()
            .filter(|key| key.resolvable != Some(false));
        let keys = resolvable
            .map(|key| self.selection(version.graph, &key.fields))
            .collect();
        let is_own = |selected: &Selected<'a>| self.is_own(version.graph, selected);
        let has_own_key = service
            .keys(ty)
            .iter()
            .any(|key| key.fields.selected.iter().all(is_own));
        let is_taken = |field: schema::Field<'a>| {
            let merged = self.merged.field(id, field.name());
            merged.is_some_and(|it| {
                it.is_overridden_in(version.graph) && it.label_in(version.graph).is_none()
            }) && !service.is_needed(*field)
        };
        let is_emptied = kind == PlaceKind::Object && ty.fields().all(is_taken);
        self.graph.places.push(Place {
            subgraph: version.graph,
            ty: id,
            kind,
            base: place,
            objects: Vec::new(),
            keys,
            has_own_key,
            is_emptied,
            provided: Vec::new(),
        });
        self.places[version.graph][ty.id().index()] = Some(place);
        Some(place)
    }

    fn is_own(&self, graph: GraphId, selected: &Selected<'a>) -> bool {
        let is_overridden = self
            .merged
            .selected_field(graph, selected)
            .is_some_and(|(_, it)| it.is_overridden_in(graph) && it.label_in(graph).is_none());
        !is_overridden
            && selected
                .field()
                .is_none_or(|field| !self.merged.services[graph].is_external(field))
    }

    fn add_objects_of_places(&mut self, id: TypeId) {
        for version in self.merged.types[id]
            .versions
            .iter()
            .filter(|_| self.merged.types[id].kind != TypeKind::Object)
        {
            let Some((ty, place)) = version
                .as_type()
                .and_then(|ty| Some((ty, self.place(version.graph, ty)?)))
            else {
                continue;
            };
            let places = ty
                .possible_types()
                .filter(|&object| object != ty)
                .filter_map(|object| self.place(version.graph, object));
            let mut objects: Vec<_> = places
                .map(|place| (self.graph.places[place].ty, place))
                .collect();
            objects.sort_unstable();
            self.graph.places[place].objects = objects;
        }
    }

    pub(super) fn place(&self, graph: GraphId, ty: schema::Type<'a>) -> Option<PlaceId> {
        self.places[graph][ty.id().index()]
    }

    fn add_fields(&mut self, id: TypeId) {
        let (merged, first) = (self.merged, self.graph.fields.len());
        for field in &merged.types[id].members {
            let mut resolvers: smallvec::SmallVec<[_; 2]> = field
                .versions
                .iter()
                .filter_map(|&version| self.add_resolver(field, version))
                .collect();
            let is_shared = resolvers.len() > 1;
            for &interface in &self.graph.types[id].interfaces {
                let of_interface = self.graph.field_ids.get(&(interface, field.name));
                resolvers.extend(
                    of_interface
                        .into_iter()
                        .flat_map(|&it| &self.graph.fields[it].resolvers)
                        .copied(),
                );
            }
            resolvers.sort_unstable_by_key(|&resolver| self.graph.resolvers[resolver].place);
            let label = field
                .overrides
                .iter()
                .find_map(|it| it.label.as_deref())
                .map(|label| index_in(&mut self.labels, label));
            self.graph
                .field_ids
                .insert((id, field.name), self.graph.fields.len());
            self.fields.push((id, field));
            self.graph.fields.push(proof::Field {
                is_accessible: !field.annotations.has(Kind::Inaccessible),
                is_shared,
                label,
                returns: field
                    .ty
                    .map(|it| it.ty)
                    .filter(|&ty| merged.types[ty].is_composite()),
                resolvers,
            });
        }
        self.graph.types[id].fields = first..self.graph.fields.len();
    }

    /// `None` if the subgraph does not resolve the field. An interface's are resolved by its objects.
    fn add_resolver(&mut self, field: &'m Member<'a>, version: Version<'a>) -> Option<ResolverId> {
        let (graph, service, element) =
            (version.graph, self.merged.service(version), version.element);
        let place = self
            .place(graph, element.definition().as_type()?)
            .filter(|&it| self.graph.places[it].kind != PlaceKind::Abstract)?;
        let label = field.label_in(graph).map(|(_, is_on)| is_on);
        let is_taken = field.is_overridden_in(graph)
            && label.is_none()
            && !service.is_in_a_key_of_an_extension(element);
        if service.is_external(element) || is_taken {
            return None;
        }
        let returned = self.place(graph, element.named_type()?);
        let resolver = Resolver {
            place,
            returns: match (returned, service.provides(element)) {
                (Some(returned), Some(provides)) => Some(self.enrich(returned, graph, provides)),
                _ => returned,
            },
            requires: service
                .requires(element)
                .map(|set| self.selection(graph, set)),
            label,
            from_contexts: element
                .members()
                .filter_map(|argument| {
                    self.add_context(Version {
                        element: argument,
                        ..version
                    })
                })
                .collect(),
        };
        self.graph.resolvers.push(resolver);
        self.resolvers.push(version);
        Some(self.resolvers.len() - 1)
    }

    /// Tells each object type that sets an argument's context what the argument selects from it.
    fn add_context(&mut self, argument: Version<'a>) -> Option<ContextSelection> {
        let (merged, graph) = (self.merged, argument.graph);
        let from = merged.service(argument).context_of(argument.element)?;
        let selection = self.selection(graph, from.selections.first()?);
        let wanted = ContextSelection {
            context: index_in(&mut self.contexts, (graph, from.context)),
            selection,
        };
        for setter in from
            .selections
            .iter()
            .filter_map(|set| merged.type_id(graph, set.selected.first()?.parent))
        {
            for &object in merged.types[setter].objects.iter().chain([&setter]) {
                index_in(&mut self.graph.types[object].context_selections, wanted);
            }
        }
        Some(wanted)
    }

    fn selection(&mut self, graph: GraphId, set: &FieldSetFacts<'a>) -> SelectionId {
        let (mut paths, mut around) = (Vec::new(), Vec::new());
        for (index, selected) in set.selected.iter().enumerate() {
            around.truncate(selected.depth);
            around.push(match selected.step {
                Written::Field(field) => Some(Step::Field(field.name())),
                Written::Typename => Some(Step::Typename),
                Written::Fragment(condition) => condition
                    .and_then(|ty| self.merged.type_id(graph, ty))
                    .map(Step::On),
            });
            if set
                .selected
                .get(index + 1)
                .is_none_or(|next| next.depth <= selected.depth)
            {
                paths.push(around.iter().flatten().copied().collect::<Vec<_>>());
            }
        }
        paths.sort_unstable();
        paths.dedup();
        *self
            .selection_ids
            .entry(Selection { paths })
            .or_insert_with_key(|selection| {
                self.graph.selections.push(selection.clone());
                self.graph.selections.len() - 1
            })
    }
}

/// The position of an item, which is added if it is new. The lists are short.
fn index_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter()
        .position(|other| *other == item)
        .unwrap_or_else(|| {
            list.push(item);
            list.len() - 1
        })
}
