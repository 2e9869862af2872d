//! Places that one jump reaches together. A thousand subgraphs with the same key are one group, and cost as one.

use rustc_hash::FxHashMap;

use crate::graph::{Graph, PlaceId, PlaceKind, SelectionId, Step, TypeId};

pub(crate) type GroupId = usize;

pub(crate) struct Group {
    /// `None` for a root type, which every subgraph can be asked for.
    pub key: Option<SelectionId>,
    pub places: Vec<PlaceId>,
    pub entry: Entry,
    /// The groups whose keys have a field that a place of this one resolves.
    pub unlocks: Vec<GroupId>,
}

/// What it takes to jump to a group, beyond having its key.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entry {
    /// The key's fields must be had without a further jump or a `@requires`. Then it is the same for all places.
    Plain,
    /// The key may be had in any way but through the subgraph of the group's only place. If `covered_by` is reached,
    /// this adds nothing.
    Alone { covered_by: Option<GroupId> },
}

pub(crate) struct Groups {
    pub all: Vec<Group>,
    /// Per type, the groups that a place of it might jump to.
    pub candidates: Vec<Vec<GroupId>>,
    /// Per place, the groups that it is in.
    pub of_place: Vec<Vec<GroupId>>,
    /// Per type, whether some key may take a jump to collect. Then each place is also in a group of its own.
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
        let mut interface_objects = FxHashMap::<usize, usize>::default();
        let bases = graph
            .types
            .iter()
            .flat_map(|ty| &ty.places)
            .map(|&place| &graph.places[place]);
        for place in bases.filter(|place| place.kind == PlaceKind::InterfaceObject) {
            *interface_objects.entry(place.subgraph).or_default() += 1;
        }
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

    fn add_type(
        &mut self,
        graph: &Graph<'_>,
        ty: TypeId,
        interface_objects: &FxHashMap<usize, usize>,
    ) {
        let places = &graph.types[ty].places;
        if graph.roots.contains(&Some(ty)) {
            let group = self.add(ty, None, Entry::Plain);
            places.iter().for_each(|&place| self.join(group, place));
        }
        let mut keys: Vec<_> = places
            .iter()
            .flat_map(|&place| &graph.places[place].keys)
            .copied()
            .collect();
        keys.sort_unstable();
        keys.dedup();
        self.is_intricate[ty] = !keys.into_iter().all(|key| is_simple(graph, ty, key));
        let mut shared = FxHashMap::default();
        for &id in places {
            let place = &graph.places[id];
            let has_rivals =
                place.kind == PlaceKind::InterfaceObject && interface_objects[&place.subgraph] > 1;
            for &key in &place.keys {
                let plain = (!has_rivals).then(|| {
                    let kind = place.kind == PlaceKind::InterfaceObject;
                    let group = *shared
                        .entry((key, kind))
                        .or_insert_with(|| self.add(ty, Some(key), Entry::Plain));
                    self.join(group, id);
                    group
                });
                if plain.is_none() || self.is_intricate[ty] {
                    let alone = self.add(ty, Some(key), Entry::Alone { covered_by: plain });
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

    /// An object can jump to whatever stands for one of its interfaces. Of two in one subgraph, the last by name wins.
    fn add_interface_objects(&mut self, graph: &Graph<'_>, object: TypeId) {
        let mut interfaces = graph.types[object].interfaces.clone();
        interfaces.sort_unstable();
        for interface in interfaces.into_iter().rev() {
            let stands_in = |group: &GroupId| {
                graph.places[self.all[*group].places[0]].kind == PlaceKind::InterfaceObject
            };
            let groups: Vec<_> = self.candidates[interface]
                .iter()
                .copied()
                .filter(stands_in)
                .collect();
            self.candidates[object].extend(groups);
        }
    }

    fn link_keys(&mut self, graph: &Graph<'_>, ty: TypeId) {
        for &group in self.candidates[ty]
            .iter()
            .filter(|_| self.candidates[ty].len() > 1)
        {
            let Some(key) = self.all[group]
                .key
                .filter(|_| self.all[group].entry == Entry::Plain)
            else {
                continue;
            };
            for field in first_fields(graph, ty, key) {
                let places = graph.fields[field]
                    .resolvers
                    .iter()
                    .map(|&resolver| graph.resolvers[resolver].place);
                for &source in places
                    .flat_map(|place| &self.of_place[place])
                    .filter(|&&source| source != group)
                {
                    if self.all[source].unlocks.last() != Some(&group) {
                        self.all[source].unlocks.push(group);
                    }
                }
            }
        }
    }
}

fn first_fields<'g>(
    graph: &'g Graph<'_>,
    ty: TypeId,
    key: SelectionId,
) -> impl Iterator<Item = usize> + 'g {
    graph.selections[key].paths.iter().filter_map(move |path| {
        let name = path.iter().find_map(|step| {
            if let Step::Field(name) = step {
                Some(*name)
            } else {
                None
            }
        })?;
        graph.field_ids.get(&(ty, name)).copied()
    })
}

/// Whether a key is only fields of the entity itself, none of which needs anything.
fn is_simple(graph: &Graph<'_>, ty: TypeId, key: SelectionId) -> bool {
    let mut resolvers =
        first_fields(graph, ty, key).flat_map(|field| &graph.fields[field].resolvers);
    !graph.types[ty].is_abstract
        && graph.selections[key]
            .paths
            .iter()
            .all(|path| path.len() == 1)
        && resolvers.all(|&resolver| graph.resolvers[resolver].requires.is_none())
}
