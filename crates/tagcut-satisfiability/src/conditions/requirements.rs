//! Whether a `@requires` is met, and the circles in which several wait for each other.

use std::rc::Rc;

use super::Conditions;
use super::means::{Means, Requirement};
use crate::graph::ResolverId;
use crate::limits::Proof;

impl Conditions<'_, '_> {
    pub(super) fn meets(&mut self, requirement: Requirement) -> Proof<bool> {
        let Some(selection) = self.graph.resolvers[requirement.resolver].requires else {
            return Ok(true);
        };
        if let Some(&known) = self.requirements.get(&requirement) {
            return Ok(known);
        }
        if let Some(start) = self.start_of_circle(requirement.resolver) {
            self.assumed = self.assumed.min(start);
            self.note_circle(start);
            return Ok(false);
        }

        let outer = std::mem::replace(&mut self.assumed, usize::MAX);
        self.waiting.push(requirement);
        let means = Means::Avoiding(requirement.avoided);
        let mut is_met = true;
        for path in &self.graph.selections[selection].paths {
            if !self.collects_from(requirement.place, path, means)? {
                is_met = false;
                break;
            }
        }
        self.waiting.pop();

        // What is met while another is taken to be unmet is met in any case.
        if is_met || self.assumes_nothing() {
            self.requirements.insert(requirement, is_met);
            self.assumed = usize::MAX;
        }
        self.assumed = self.assumed.min(outer);
        Ok(is_met)
    }

    /// Whether the latest answer takes no undecided `@requires` to be unmet, so that it may be
    /// remembered.
    pub(super) fn assumes_nothing(&self) -> bool {
        self.assumed >= self.waiting.len()
    }

    /// A field cannot help to collect its own `@requires`. Returns where it is already waiting.
    fn start_of_circle(&self, resolver: ResolverId) -> Option<usize> {
        self.waiting
            .iter()
            .position(|other| other.resolver == resolver)
    }

    fn note_circle(&mut self, start: usize) {
        let circle: Rc<[_]> = self.waiting[start..]
            .iter()
            .map(|member| member.resolver)
            .collect();
        for &member in circle.iter() {
            self.circles.entry(member).or_insert(Rc::clone(&circle));
        }
    }
}
