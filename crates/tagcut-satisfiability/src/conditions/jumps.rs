//! Where a router can jump to from a place: the groups whose keys it can collect.

use std::rc::Rc;

use super::{Conditions, Means, Position, Proof};
use crate::graph::{FieldId, PlaceId, SelectionId, Step};
use crate::groups::{Entry, Group, GroupId};
use crate::interner::{EMPTY, SetId};

impl<'a> Conditions<'_, 'a> {
    pub(super) fn reach_avoiding(
        &mut self,
        place: PlaceId,
        avoided: SetId,
    ) -> Proof<Rc<[GroupId]>> {
        if let Some(known) = self.reaches.get(&(place, avoided)) {
            return Ok(Rc::clone(known));
        }
        let outer = std::mem::replace(&mut self.assumed, usize::MAX);
        let reached: Rc<[_]> = self.find_reach(place, avoided)?.into();
        if self.assumed >= self.waiting.len() {
            self.reaches.insert((place, avoided), Rc::clone(&reached));
        }
        self.assumed = self.assumed.min(outer);
        Ok(reached)
    }

    fn find_reach(&mut self, place: PlaceId, avoided: SetId) -> Proof<Vec<GroupId>> {
        let groups = self.groups;
        let candidates = &groups.candidates[self.graph.places[place].ty];
        let (mut plain, alone): (Vec<_>, Vec<_>) = candidates
            .iter()
            .partition(|&&group| groups.all[group].entry == Entry::Plain);
        plain.sort_unstable();
        let (mut reached, mut pending) = (Vec::new(), plain.clone());
        let mut is_first_round = true;
        // The way to one subgraph may lead through another, and must not then count as a way to that other.
        let checks_detours = avoided == EMPTY && groups.is_intricate[self.graph.places[place].ty];
        loop {
            while let Some(group) = pending.pop() {
                if self.enters(group, place, &mut reached, avoided, false)? {
                    pending.extend(
                        groups.all[group]
                            .unlocks
                            .iter()
                            .filter(|next| plain.binary_search(next).is_ok()),
                    );
                }
            }
            let before = reached.len();
            for &group in &alone {
                let has_detours = checks_detours && (!is_first_round || reached.len() > before);
                if self.enters(group, place, &mut reached, avoided, has_detours)? && !checks_detours
                {
                    pending.extend(
                        groups.all[group]
                            .unlocks
                            .iter()
                            .filter(|next| plain.binary_search(next).is_ok()),
                    );
                }
            }
            if reached.len() == before {
                return Ok(reached);
            }
            is_first_round = false;
        }
    }

    /// Adds a group to `reached` if it is new, and its key can be collected. With `has_detours`, some of `reached`
    /// may have been got to through the group's own subgraph, so the key must be collected from the start as well.
    fn enters(
        &mut self,
        id: GroupId,
        place: PlaceId,
        reached: &mut Vec<GroupId>,
        avoided: SetId,
        has_detours: bool,
    ) -> Proof<bool> {
        self.spend(1)?;
        let Err(position) = reached.binary_search(&id) else {
            return Ok(false);
        };
        let group = &self.groups.all[id];
        let means = match group.entry {
            Entry::Plain => Means::Plain,
            Entry::Alone { covered_by } => {
                let target = self.graph.places[group.places[0]].subgraph;
                let is_covered =
                    covered_by.is_some_and(|plain| reached.binary_search(&plain).is_ok());
                let is_start = target == self.graph.places[place].subgraph;
                let has_rival = || covered_by.is_none() && self.has_entered(target, reached);
                if is_covered || is_start || self.avoided.contains(avoided, target) || has_rival() {
                    return Ok(false);
                }
                Means::Avoiding(self.avoided.with(avoided, target, true))
            }
        };
        for path in group
            .key
            .iter()
            .flat_map(|&key| &self.graph.selections[key].paths)
        {
            if !self.collects(Position { place, reached }, path, means, avoided)?
                || (has_detours && !self.collects_from(place, path, means)?)
            {
                return Ok(false);
            }
        }
        reached.insert(position, id);
        Ok(true)
    }

    /// For one object, a router enters a subgraph at one type only. That matters where it has two interface objects.
    fn has_entered(&self, subgraph: usize, reached: &[GroupId]) -> bool {
        let is_alone = |group: &&Group| group.entry == Entry::Alone { covered_by: None };
        let mut entered = reached
            .iter()
            .map(|&group| &self.groups.all[group])
            .filter(is_alone);
        entered.any(|group| self.graph.places[group.places[0]].subgraph == subgraph)
    }

    /// A router enters a subgraph by the first key that it can collect, and does not fetch that key's own fields there.
    pub(super) fn enters_by(
        &mut self,
        start: PlaceId,
        target: PlaceId,
        field: FieldId,
        means: Means,
    ) -> Proof<bool> {
        let graph = self.graph;
        let is_the_field = |path: &Vec<Step<'a>>| matches!(path[..], [Step::Field(name)] if graph.field_ids.get(&(graph.places[start].ty, name)) == Some(&field));
        let has_the_field = |key: SelectionId| graph.selections[key].paths.iter().any(is_the_field);
        let target = &graph.places[target];
        if matches!(means, Means::Plain) || !target.keys.iter().copied().any(has_the_field) {
            return Ok(false);
        }
        // The very fields that are being collected are never tried as a key.
        let wanted = self
            .waiting
            .last()
            .and_then(|it| graph.resolvers[it.resolver].requires);
        for &key in target.keys.iter().filter(|&&key| Some(key) != wanted) {
            if self
                .first_missing(start, key, Some(target.subgraph))?
                .is_none()
            {
                return Ok(has_the_field(key));
            }
        }
        Ok(false)
    }
}
