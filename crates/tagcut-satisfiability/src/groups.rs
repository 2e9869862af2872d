//! Places that one jump reaches together. A thousand subgraphs with the same key are one group, and
//! cost as one.

use std::collections::hash_map;

use rustc_hash::FxHashMap;

use crate::graph::{FieldId, Graph, PlaceId, PlaceKind, SelectionId, Step, TypeId};

pub(crate) type GroupId = usize;

pub(crate) struct Group {
    /// `None` for a root type, which every subgraph can be asked for.
    pub key: Option<SelectionId>,
    pub places: Vec<PlaceId>,
    pub entry: Entry,
    /// The groups whose keys have a field that a place of this one resolves.
    pub unlocks: Vec<GroupId>,
}

impl Group {
    /// Those of some sorted groups that are worth another try once this one is entered.
    pub(crate) fn unlocks_among(&self, groups: &[GroupId]) -> impl Iterator<Item = GroupId> {
        self.unlocks
            .iter()
            .copied()
            .filter(|next| groups.binary_search(next).is_ok())
    }
}

/// What it takes to jump to a group, beyond having its key.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entry {
    /// The key's fields must be had without a further jump or a `@requires`. Then it is the same
    /// for all places.
    Plain,
    /// The key may be had in any way but through the subgraph of the group's only place. If
    /// `covered_by` is reached, this adds nothing.
    Alone { covered_by: Option<GroupId> },
}

pub(crate) struct Groups {
    pub all: Vec<Group>,
    /// Per type, the groups that a place of it might jump to.
    pub candidates: Vec<Vec<GroupId>>,
    /// Per place, the groups that it is in.
    pub of_place: Vec<Vec<GroupId>>,
    /// Per type, whether some key may take a jump to collect. Then each place is also in a group of
    /// its own.
    pub is_intricate: Vec<bool>,
    /// Whether some subgraph has several interface objects.
    pub has_rivals: bool,
}

impl Groups {
    pub(crate) fn new(graph: &Graph<'_>) -> Self {
        let mut groups = Self {
            all: Vec::new(),
            candidates: vec![Vec::new(); graph.types.len()],
            of_place: vec![Vec::new(); graph.places.len()],
            is_intricate: vec![false; graph.types.len()],
            has_rivals: false,
        };
        let interface_objects = count_interface_objects(graph);
        groups.has_rivals = interface_objects.values().any(|&count| count > 1);
        for ty in 0..graph.types.len() {
            groups.add_type(graph, ty, &interface_objects);
        }
        for ty in 0..graph.types.len() {
            groups.add_interface_objects(graph, ty);
            groups.link_keys(graph, ty);
        }
        for group in &mut groups.all {
            group.unlocks.sort_unstable();
            group.unlocks.dedup();
        }
        groups
    }

    /// Whether a place is in one of some sorted groups.
    pub(crate) fn is_among(&self, place: PlaceId, groups: &[GroupId]) -> bool {
        self.of_place[place]
            .iter()
            .any(|group| groups.binary_search(group).is_ok())
    }

    fn add_type(
        &mut self,
        graph: &Graph<'_>,
        ty: TypeId,
        interface_objects: &FxHashMap<usize, usize>,
    ) {
        let places = &graph.types[ty].places;
        // Every subgraph can be asked for a root type, with no key.
        if graph.roots.contains(&Some(ty)) {
            let group = self.add(ty, None, Entry::Plain);
            for &place in places {
                self.join(group, place);
            }
        }
        self.is_intricate[ty] = has_intricate_key(graph, ty);

        let mut shared = FxHashMap::default();
        for &id in places {
            let place = &graph.places[id];
            let is_stand_in = place.kind == PlaceKind::InterfaceObject;
            // A router enters only one of a subgraph's interface objects, so each is decided alone.
            let has_rivals = is_stand_in && interface_objects[&place.subgraph] > 1;
            for &key in &place.keys {
                let mut covered_by = None;
                if !has_rivals {
                    // Interface objects are kept apart, since objects can jump to them too.
                    let group = match shared.entry((key, is_stand_in)) {
                        hash_map::Entry::Occupied(known) => *known.get(),
                        hash_map::Entry::Vacant(new) => {
                            *new.insert(self.add(ty, Some(key), Entry::Plain))
                        }
                    };
                    self.join(group, id);
                    covered_by = Some(group);
                }
                if has_rivals || self.is_intricate[ty] {
                    let alone = self.add(ty, Some(key), Entry::Alone { covered_by });
                    self.join(alone, id);
                }
            }
        }
    }

    fn add(&mut self, ty: TypeId, key: Option<SelectionId>, entry: Entry) -> GroupId {
        self.all.push(Group {
            key,
            places: Vec::new(),
            entry,
            unlocks: Vec::new(),
        });
        self.candidates[ty].push(self.all.len() - 1);
        self.all.len() - 1
    }

    fn join(&mut self, group: GroupId, place: PlaceId) {
        if self.all[group].places.last() != Some(&place) {
            self.all[group].places.push(place);
            self.of_place[place].push(group);
        }
    }

    /// An object can jump to whatever stands for one of its interfaces. Of two in one subgraph, the
    /// last by name wins.
    fn add_interface_objects(&mut self, graph: &Graph<'_>, object: TypeId) {
        let mut interfaces = graph.types[object].interfaces.clone();
        interfaces.sort_unstable();
        for interface in interfaces.into_iter().rev() {
            for group in self.candidates[interface].clone() {
                let first = self.all[group].places[0];
                if graph.places[first].kind == PlaceKind::InterfaceObject {
                    self.candidates[object].push(group);
                }
            }
        }
    }

    /// Fills in [`Group::unlocks`], so that a plain group is tried again only when that may help.
    fn link_keys(&mut self, graph: &Graph<'_>, ty: TypeId) {
        if self.candidates[ty].len() < 2 {
            return;
        }
        for &group in &self.candidates[ty] {
            let Group {
                key: Some(key),
                entry: Entry::Plain,
                ..
            } = self.all[group]
            else {
                continue;
            };
            for field in first_fields(graph, ty, key) {
                for &resolver in &graph.fields[field].resolvers {
                    for &source in &self.of_place[graph.resolvers[resolver].place] {
                        let unlocks = &mut self.all[source].unlocks;
                        if source != group && unlocks.last() != Some(&group) {
                            unlocks.push(group);
                        }
                    }
                }
            }
        }
    }
}

/// Per subgraph that has any, how many interface objects it has.
fn count_interface_objects(graph: &Graph<'_>) -> FxHashMap<usize, usize> {
    let mut counts = FxHashMap::default();
    for ty in &graph.types {
        for &id in &ty.places {
            let place = &graph.places[id];
            if place.kind == PlaceKind::InterfaceObject {
                *counts.entry(place.subgraph).or_default() += 1;
            }
        }
    }
    counts
}

/// The field of the entity that each path of a key starts with.
fn first_fields<'g>(
    graph: &'g Graph<'_>,
    ty: TypeId,
    key: SelectionId,
) -> impl Iterator<Item = FieldId> + 'g {
    let paths = graph.selections[key].paths.iter();
    paths.filter_map(move |path| first_field(graph, ty, path))
}

fn first_field(graph: &Graph<'_>, ty: TypeId, path: &[Step<'_>]) -> Option<FieldId> {
    for &step in path {
        if let Step::Field(name) = step {
            return graph.field_ids.get(&(ty, name)).copied();
        }
    }
    None
}

/// A nested key may take jumps of its own to collect, and so may one of an interface or with a
/// field that has a `@requires`.
fn has_intricate_key(graph: &Graph<'_>, ty: TypeId) -> bool {
    let mut keys = Vec::new();
    for &place in &graph.types[ty].places {
        keys.extend_from_slice(&graph.places[place].keys);
    }
    keys.sort_unstable();
    keys.dedup();
    keys.into_iter().any(|key| !is_simple(graph, ty, key))
}

/// Whether a key is only fields of the entity itself, none of which needs anything.
fn is_simple(graph: &Graph<'_>, ty: TypeId, key: SelectionId) -> bool {
    let is_nested = graph.selections[key]
        .paths
        .iter()
        .any(|path| path.len() != 1);
    if graph.types[ty].is_abstract || is_nested {
        return false;
    }
    for field in first_fields(graph, ty, key) {
        for &resolver in &graph.fields[field].resolvers {
            if graph.resolvers[resolver].requires.is_some() {
                return false;
            }
        }
    }
    true
}
