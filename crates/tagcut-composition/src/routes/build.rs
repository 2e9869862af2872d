//! Turns the merged schema into the prover's numbers.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tagcut_federation::internal::{FieldSetFacts, Step as Written};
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
    pub fields: Vec<FieldOfType<'m, 'a>>,
    pub resolvers: Vec<Version<'a>>,
    pub labels: Vec<&'m str>,
    pub contexts: Vec<ContextName>,
    /// Per subgraph and per definition there.
    places: Vec<Vec<Option<PlaceId>>>,
    selection_ids: FxHashMap<Selection<'a>, SelectionId>,
}

/// A field, and the type that has it.
#[derive(Clone, Copy)]
pub(super) struct FieldOfType<'m, 'a> {
    pub parent: TypeId,
    pub member: &'m Member<'a>,
}

/// A context belongs to its subgraph.
#[derive(PartialEq)]
pub(super) struct ContextName {
    graph: GraphId,
    pub name: String,
}

pub(super) fn build<'m, 'a>(merged: &'m Merged<'a>) -> Routes<'m, 'a> {
    let mut routes = Routes {
        merged,
        graph: Graph {
            roots: merged.roots,
            listed_roots: listed_roots(merged),
            subgraphs: merged.services.len(),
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
    for &id in &ids {
        routes.add_type(id);
    }
    for &id in &ids {
        routes.add_objects_of_places(id);
    }
    routes.mark_emptied();
    // An object's field has the resolvers of its interfaces' too.
    for kind in [TypeKind::Interface, TypeKind::Object] {
        for &id in &ids {
            if merged.types[id].kind == kind {
                routes.add_fields(id);
            }
        }
    }
    routes
}

/// The root types, in the order that Apollo first meets them.
fn listed_roots(merged: &Merged<'_>) -> Vec<TypeId> {
    let mut roots: Vec<_> = merged.roots.into_iter().flatten().collect();
    roots.sort_by_key(|&root| {
        let ty = &merged.types[root];
        let first = ty.versions.first()?;
        // Every subgraph gets a query root after its own types, and a renamed root moves there too.
        if merged.roots[0] == Some(root) && first.graph > 0 {
            return Some((0, true, u32::MAX));
        }
        let is_renamed = first.element.name() != ty.name;
        Some((first.graph, is_renamed, first.element.span().start()))
    });
    roots
}

impl<'m, 'a> Routes<'m, 'a> {
    /// Growing these would touch twice the memory.
    fn reserve(&mut self) {
        let mut places = 0;
        let mut fields = 0;
        let mut resolvers = 0;
        for ty in &self.merged.types {
            if !ty.is_composite() {
                continue;
            }
            places += ty.versions.len();
            fields += ty.members.len();
            for field in &ty.members {
                resolvers += field.versions.len();
            }
        }
        self.graph
            .types
            .resize_with(self.merged.types.len(), proof::Type::default);
        // Each `@provides` adds some more.
        self.graph.places.reserve(places * 5 / 4);
        self.graph.fields.reserve_exact(fields);
        self.graph.field_ids.reserve(fields);
        self.graph.resolvers.reserve_exact(resolvers);
        self.fields.reserve_exact(fields);
        self.resolvers.reserve_exact(resolvers);
    }

    fn add_type(&mut self, id: TypeId) {
        let ty = &self.merged.types[id];
        let mut places = Vec::new();
        if ty.is_composite() {
            for &version in &ty.versions {
                places.extend(self.add_place(id, version));
            }
        }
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

    /// The object types of an interface or union, in the order that the subgraphs first have them.
    fn as_listed(&self, id: TypeId) -> Vec<TypeId> {
        let types = &self.merged.types;
        if types[id].kind == TypeKind::Union {
            return types[id].mentions.clone();
        }
        let mut listed = types[id].objects.clone();
        if types[id].kind == TypeKind::Interface {
            listed.sort_by_key(|&object| {
                let first = types[object].versions.first()?;
                Some((first.graph, first.element.id()))
            });
        }
        listed
    }

    fn add_place(&mut self, id: TypeId, version: Version<'a>) -> Option<PlaceId> {
        let service = self.merged.service(version);
        let ty = version.as_type()?;
        let place = self.graph.places.len();
        let kind = match ty.kind() {
            TypeKind::Object if service.is_interface_object(*ty) => PlaceKind::InterfaceObject,
            TypeKind::Object => PlaceKind::Object,
            _ => PlaceKind::Abstract,
        };
        let mut keys = Vec::new();
        let mut has_own_key = false;
        for key in service.keys(ty) {
            if key.resolvable != Some(false) {
                keys.push(self.selection(version.graph, &key.fields));
            }
            has_own_key = has_own_key || self.resolves_all(version.graph, &key.fields);
        }
        self.graph.places.push(Place {
            subgraph: version.graph,
            ty: id,
            kind,
            base: place,
            objects: Vec::new(),
            keys,
            has_own_key,
            is_emptied: false,
            provided: Vec::new(),
        });
        self.places[version.graph][ty.id().index()] = Some(place);
        Some(place)
    }

    /// Whether a subgraph itself resolves all that a field set selects.
    fn resolves_all(&self, graph: GraphId, set: &FieldSetFacts<'a>) -> bool {
        for selected in &set.selected {
            if let Some((_, field)) = self.merged.selected_field(graph, selected)
                && field.is_taken_from(graph)
            {
                return false;
            }
            if let Some(field) = selected.field()
                && self.merged.services[graph].is_external(field)
            {
                return false;
            }
        }
        true
    }

    fn add_objects_of_places(&mut self, id: TypeId) {
        if self.merged.types[id].kind == TypeKind::Object {
            return;
        }
        for version in &self.merged.types[id].versions {
            let Some(ty) = version.as_type() else {
                continue;
            };
            let Some(place) = self.place(version.graph, ty) else {
                continue;
            };
            let mut objects = Vec::new();
            for object in ty.possible_types() {
                // An interface object is its own possible type.
                if object != ty
                    && let Some(own) = self.place(version.graph, object)
                {
                    objects.push((self.graph.places[own].ty, own));
                }
            }
            objects.sort_unstable();
            self.graph.places[place].objects = objects;
        }
    }

    pub(super) fn place(&self, graph: GraphId, ty: schema::Type<'a>) -> Option<PlaceId> {
        self.places[graph][ty.id().index()]
    }

    fn add_fields(&mut self, id: TypeId) {
        let first = self.graph.fields.len();
        for field in &self.merged.types[id].members {
            self.add_field(id, field);
        }
        self.graph.types[id].fields = first..self.graph.fields.len();
    }

    fn add_field(&mut self, parent: TypeId, member: &'m Member<'a>) {
        let mut resolvers = SmallVec::<[_; 2]>::new();
        for &version in &member.versions {
            if let Some(resolver) = self.add_resolver(member, version) {
                resolvers.push(resolver);
            }
        }
        let is_shared = resolvers.len() > 1;
        for &interface in &self.graph.types[parent].interfaces {
            if let Some(&of_interface) = self.graph.field_ids.get(&(interface, member.name)) {
                resolvers.extend_from_slice(&self.graph.fields[of_interface].resolvers);
            }
        }
        resolvers.sort_unstable_by_key(|&resolver| self.graph.resolvers[resolver].place);

        let mut label = None;
        if let Some(name) = member
            .overrides
            .iter()
            .find_map(|found| found.label.as_deref())
        {
            label = Some(index_in(&mut self.labels, name));
        }
        let returns = match member.ty {
            Some(reference) if self.merged.types[reference.ty].is_composite() => Some(reference.ty),
            _ => None,
        };
        let id = self.graph.fields.len();
        self.graph.field_ids.insert((parent, member.name), id);
        self.fields.push(FieldOfType { parent, member });
        self.graph.fields.push(proof::Field {
            is_accessible: !member.annotations.has(Kind::Inaccessible),
            is_shared,
            label,
            returns,
            resolvers,
        });
    }

    /// `None` if the subgraph does not resolve the field. An interface's are resolved by its
    /// objects.
    fn add_resolver(&mut self, field: &'m Member<'a>, version: Version<'a>) -> Option<ResolverId> {
        let Version { graph, element } = version;
        let service = self.merged.service(version);
        let place = self.place(graph, element.definition().as_type()?)?;
        let is_taken = field.is_taken_from(graph) && !service.is_in_a_key_of_an_extension(element);
        if self.graph.places[place].kind == PlaceKind::Abstract
            || service.is_external(element)
            || is_taken
        {
            return None;
        }
        let mut resolver = Resolver {
            place,
            returns: self.place(graph, element.named_type()?),
            requires: None,
            label: field.label_in(graph).map(|(_, is_on)| is_on),
            from_contexts: Vec::new(),
        };
        if let Some(returned) = resolver.returns
            && let Some(provides) = service.provides(element)
        {
            resolver.returns = Some(self.enrich(returned, graph, provides));
        }
        if let Some(requires) = service.requires(element) {
            resolver.requires = Some(self.selection(graph, requires));
        }
        for element in element.members() {
            if let Some(wanted) = self.add_context(Version { graph, element }) {
                resolver.from_contexts.push(wanted);
            }
        }
        self.graph.resolvers.push(resolver);
        self.resolvers.push(version);
        Some(self.resolvers.len() - 1)
    }

    /// Tells each object type that sets an argument's context what the argument selects from it.
    fn add_context(&mut self, argument: Version<'a>) -> Option<ContextSelection> {
        let merged = self.merged;
        let graph = argument.graph;
        let from = merged.service(argument).context_of(argument.element)?;
        let selection = self.selection(graph, from.selections.first()?);
        let wanted = ContextSelection {
            context: index_in(
                &mut self.contexts,
                ContextName {
                    graph,
                    name: from.context,
                },
            ),
            selection,
        };
        for set in &from.selections {
            let Some(first) = set.selected.first() else {
                continue;
            };
            let Some(setter) = merged.type_id(graph, first.parent) else {
                continue;
            };
            for &object in merged.types[setter].objects.iter().chain([&setter]) {
                index_in(&mut self.graph.types[object].context_selections, wanted);
            }
        }
        Some(wanted)
    }

    /// Numbers a field set, as the paths to its leaves. Equal ones get one number.
    fn selection(&mut self, graph: GraphId, set: &FieldSetFacts<'a>) -> SelectionId {
        let mut paths = Vec::new();
        let mut around = Vec::new();
        for (index, selected) in set.selected.iter().enumerate() {
            around.truncate(selected.depth);
            around.push(match selected.step {
                Written::Field(field) => Some(Step::Field(field.name())),
                Written::Typename => Some(Step::Typename),
                Written::Fragment(condition) => condition
                    .and_then(|ty| self.merged.type_id(graph, ty))
                    .map(Step::On),
            });
            let next = set.selected.get(index + 1);
            let is_leaf = next.is_none_or(|next| next.depth <= selected.depth);
            if is_leaf {
                paths.push(around.iter().flatten().copied().collect::<Vec<_>>());
            }
        }
        paths.sort_unstable();
        paths.dedup();
        match self.selection_ids.entry(Selection { paths }) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.graph.selections.push(new.key().clone());
                *new.insert(self.graph.selections.len() - 1)
            }
        }
    }
}

/// The position of an item, which is added if it is new. The lists are short.
fn index_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    if let Some(position) = list.iter().position(|other| *other == item) {
        return position;
    }
    list.push(item);
    list.len() - 1
}
