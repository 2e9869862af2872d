//! Follows a chain of `@requires` that is longer than the stack allows.
//!
//! Answers are remembered, so a chain is shallow when it is asked from its far end. Starting again
//! from there keeps the verdict from depending on the order of the fields.

use rustc_hash::FxHashSet;

use super::Conditions;
use super::means::Requirement;
use crate::limits::{Proof, TooComplex};

impl Conditions<'_, '_> {
    /// Answers a question, first deciding the `@requires` that lie too deep under it.
    pub(super) fn at_any_depth<T>(&mut self, question: impl Fn(&mut Self) -> Proof<T>) -> Proof<T> {
        let is_outermost = self.depth == 0 && self.waiting.is_empty();
        loop {
            match question(self) {
                Err(TooComplex::Depth) if is_outermost => self.decide_from_the_far_end()?,
                answer => return answer,
            }
        }
    }

    fn decide_from_the_far_end(&mut self) -> Proof<()> {
        let mut pending = vec![self.abandon()?];
        let mut tried = FxHashSet::from_iter(pending.clone());
        while let Some(&requirement) = pending.last() {
            match self.meets(requirement) {
                Ok(_) => _ = pending.pop(),
                Err(TooComplex::Depth) => {
                    let deeper = self.abandon()?;
                    // A circle of this length has no far end.
                    if !tried.insert(deeper) {
                        return Err(TooComplex::Depth);
                    }
                    pending.push(deeper);
                }
                Err(limit) => return Err(limit),
            }
        }
        Ok(())
    }

    /// Forgets the questions that were open when the depth ran out. Returns the innermost
    /// `@requires` among them.
    fn abandon(&mut self) -> Proof<Requirement> {
        let innermost = self.waiting.last().copied();
        self.waiting.clear();
        self.depth = 0;
        self.assumed = usize::MAX;
        innermost.ok_or(TooComplex::Depth)
    }
}
