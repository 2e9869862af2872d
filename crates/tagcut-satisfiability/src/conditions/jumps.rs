//! Where a router can jump to from a place: the groups whose keys it can collect.

use std::rc::Rc;

use super::Conditions;
use super::means::{Means, Position};
use crate::graph::{PlaceId, SelectionId};
use crate::groups::{Entry, GroupId};
use crate::interner::{EMPTY, SetId};
use crate::limits::Proof;

impl Conditions<'_, '_> {
    /// The groups that a router can get to without going through some subgraphs, sorted.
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
        if self.assumes_nothing() {
            self.reaches.insert((place, avoided), Rc::clone(&reached));
        }
        self.assumed = self.assumed.min(outer);
        Ok(reached)
    }

    /// Each group that is entered may give the key of another, so this goes on until a round adds
    /// none.
    fn find_reach(&mut self, place: PlaceId, avoided: SetId) -> Proof<Vec<GroupId>> {
        let groups = self.groups;
        let ty = self.graph.places[place].ty;
        let (mut plain, alone): (Vec<_>, Vec<_>) = groups.candidates[ty]
            .iter()
            .partition(|&&group| groups.all[group].entry == Entry::Plain);
        plain.sort_unstable();
        let mut reached = Vec::new();
        let mut pending = plain.clone();
        let mut is_first_round = true;
        let checks_detours = self.checks_detours(place, avoided);
        loop {
            // Plain groups come first, since they are cheap and spare the others that they cover.
            while let Some(group) = pending.pop() {
                if self.enters(group, place, &mut reached, avoided, false)? {
                    pending.extend(groups.all[group].unlocks_among(&plain));
                }
            }
            let before = reached.len();
            for &group in &alone {
                let has_detours = checks_detours && (!is_first_round || reached.len() > before);
                let is_entered = self.enters(group, place, &mut reached, avoided, has_detours)?;
                // A plain group is entered as a whole, so it cannot rule out a detour through one
                // of its places.
                if is_entered && !checks_detours {
                    pending.extend(groups.all[group].unlocks_among(&plain));
                }
            }
            if reached.len() == before {
                return Ok(reached);
            }
            is_first_round = false;
        }
    }

    /// The way to one subgraph may lead through another, and must not then count as a way to that
    /// other.
    fn checks_detours(&self, place: PlaceId, avoided: SetId) -> bool {
        avoided == EMPTY && self.groups.is_intricate[self.graph.places[place].ty]
    }

    /// Adds a group to `reached` if it is new, and its key can be collected. With `has_detours`,
    /// some of `reached` may have been got to through the group's own subgraph, so the key must be
    /// collected from the start as well, or after a jump by another key.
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
                let is_start = target == self.graph.places[place].subgraph;
                if is_start || self.avoided.contains(avoided, target) {
                    return Ok(false);
                }
                let adds_nothing = match covered_by {
                    Some(plain) => reached.binary_search(&plain).is_ok(),
                    None => self.has_entered_at_a_rival(target, reached),
                };
                if adds_nothing {
                    return Ok(false);
                }
                // A subgraph cannot help to collect the key that leads to it.
                Means::Avoiding(self.avoided.with(avoided, target, true))
            }
        };
        if let Some(key) = group.key {
            let at = Position {
                place,
                reached,
                avoided,
            };
            for path in &self.graph.selections[key].paths {
                if !self.collects(at, path, means)? {
                    return Ok(false);
                }
            }
            let needs_a_detour = has_detours && !self.collects_key(key, place, means)?;
            if needs_a_detour && !self.collects_after_another_key(key, id, reached, means)? {
                return Ok(false);
            }
        }
        reached.insert(position, id);
        Ok(true)
    }

    fn collects_key(&mut self, key: SelectionId, place: PlaceId, means: Means) -> Proof<bool> {
        for path in &self.graph.selections[key].paths {
            if !self.collects_from(place, path, means)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the key of a group can be collected in a subgraph that the router has got to
    /// already, by whatever way. Apollo's planner never uses one key for two jumps in a row.
    fn collects_after_another_key(
        &mut self,
        key: SelectionId,
        target: GroupId,
        reached: &[GroupId],
        means: Means,
    ) -> Proof<bool> {
        let (graph, groups) = (self.graph, self.groups);
        let subgraph = graph.places[groups.all[target].places[0]].subgraph;
        for &group in reached {
            if groups.all[group].key == Some(key) {
                continue;
            }
            for &place in &groups.all[group].places {
                let is_elsewhere = graph.places[place].subgraph != subgraph;
                if is_elsewhere && self.collects_key(key, place, means)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// For one object, a router enters a subgraph at one type only. That matters where it has two
    /// interface objects.
    fn has_entered_at_a_rival(&self, subgraph: usize, reached: &[GroupId]) -> bool {
        for &id in reached {
            let group = &self.groups.all[id];
            let has_rivals = group.entry == Entry::Alone { covered_by: None };
            if has_rivals && self.graph.places[group.places[0]].subgraph == subgraph {
                return true;
            }
        }
        false
    }
}
