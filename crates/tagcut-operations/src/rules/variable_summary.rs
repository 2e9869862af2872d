//! How each definition uses variables, with all that it spreads. An operation that fits this need
//! not read its fragments, which many operations may share.

use crate::checker::Checker;
use crate::model::VariableUse;

/// Past this, a summary would cost as much as it saves.
const MOST_KINDS: usize = 256;

/// One use of each kind.
#[derive(Clone)]
pub(super) struct Summary<'a> {
    pub uses: Vec<VariableUse<'a>>,
    /// Whether no use can have been lost to an error.
    pub is_complete: bool,
}

/// `spreads` has each definition's fragments. There is no summary of what leads to a cycle, or has
/// too many kinds of use.
pub(super) fn summaries<'a>(
    checker: &Checker<'a>,
    spreads: &[Vec<usize>],
) -> Vec<Option<Summary<'a>>> {
    let mut spreaders = vec![Vec::new(); spreads.len()];
    for (index, targets) in spreads.iter().enumerate() {
        for &target in targets {
            spreaders[target].push(index);
        }
    }
    let mut awaited: Vec<_> = spreads.iter().map(Vec::len).collect();
    let mut ready: Vec<_> = (0..spreads.len()).filter(|&it| awaited[it] == 0).collect();
    let mut summaries = vec![None; spreads.len()];
    while let Some(index) = ready.pop() {
        let definition = &checker.definitions[index];
        let mut own = Summary {
            uses: Vec::new(),
            is_complete: definition.is_complete,
        };
        let is_whole = own.add(&definition.variable_uses)
            && spreads[index]
                .iter()
                .all(|&it| own.absorb(summaries[it].as_ref()));
        summaries[index] = is_whole.then_some(own);
        for &spreader in &spreaders[index] {
            awaited[spreader] -= 1;
            if awaited[spreader] == 0 {
                ready.push(spreader);
            }
        }
    }
    summaries
}

impl<'a> Summary<'a> {
    /// Returns whether there was room.
    fn add(&mut self, uses: &[VariableUse<'a>]) -> bool {
        for usage in uses {
            if !self.uses.iter().any(|known| is_same_kind(known, usage)) {
                self.uses.push(*usage);
            }
            if self.uses.len() > MOST_KINDS {
                return false;
            }
        }
        true
    }

    fn absorb(&mut self, other: Option<&Self>) -> bool {
        let Some(other) = other else {
            return false;
        };
        self.is_complete &= other.is_complete;
        if self.uses.is_empty() {
            self.uses.clone_from(&other.uses);
            return true;
        }
        self.add(&other.uses)
    }
}

/// Whether any variable fits both uses or neither.
fn is_same_kind<'a>(a: &VariableUse<'a>, b: &VariableUse<'a>) -> bool {
    let expected = |it: &VariableUse<'a>| it.expected.map(|ty| (ty.named(), ty.wrapping()));
    a.name == b.name
        && expected(a) == expected(b)
        && a.has_fallback == b.has_fallback
        && a.is_sent == b.is_sent
        && a.is_in_one_of() == b.is_in_one_of()
}
