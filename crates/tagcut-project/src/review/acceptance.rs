//! The ways to let a change through: patterns that name it, and conditions that it meets.

use serde::Deserialize;
use tagcut::Diagnostic;
use tagcut::diff::{Change, Class, codes as changes};
use tagcut::internal::PatternSet;

use crate::codes;
use crate::config::WrittenPattern;

/// What `accept-when` can ask of a breaking change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Condition {
    /// The old contract had warned of it.
    Deprecated,
    /// None of the contract's operations is hit.
    Unused,
}

/// The patterns of one place: the flags, or a contract of the config.
pub(super) struct Acceptances {
    breaks: Patterns,
    exposures: Patterns,
}

struct Patterns {
    written: Vec<WrittenPattern>,
    set: PatternSet,
    is_used: Vec<bool>,
}

impl Acceptances {
    pub(super) fn new(breaks: &[WrittenPattern], exposures: &[WrittenPattern]) -> Self {
        Self {
            breaks: Patterns::new(breaks),
            exposures: Patterns::new(exposures),
        }
    }

    pub(super) fn accept(&mut self, change: &Change) -> bool {
        let coordinate = change.coordinate();
        let code = change.diagnostic().code();
        if change.class() == Class::Breaking || *code == changes::ACCESS_TIGHTENED {
            let positions = self.breaks.set.matching(coordinate);
            self.breaks.make_use_of(&positions)
        } else if change.class() == Class::Exposed {
            let positions = self.exposures.set.matching(coordinate);
            self.exposures.make_use_of(&positions)
        } else if *code == changes::ACCESS_LOOSENED {
            // A `*` that was meant for new fields must not take the guards off old ones.
            let positions = self.exposures.set.naming(coordinate).to_vec();
            self.exposures.make_use_of(&positions)
        } else {
            false
        }
    }

    /// A note for each pattern that has let nothing through.
    pub(super) fn idle(&self) -> Vec<Diagnostic> {
        let mut notes = self.breaks.idle("breaking change");
        notes.extend(self.exposures.idle("exposure"));
        notes
    }
}

impl Patterns {
    fn new(written: &[WrittenPattern]) -> Self {
        Self {
            written: written.to_vec(),
            set: PatternSet::new(written.iter().map(|it| &it.pattern)),
            is_used: vec![false; written.len()],
        }
    }

    /// Returns whether there are any.
    fn make_use_of(&mut self, positions: &[usize]) -> bool {
        for &position in positions {
            self.is_used[position] = true;
        }
        !positions.is_empty()
    }

    fn idle(&self, noun: &str) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        for (written, is_used) in self.written.iter().zip(&self.is_used) {
            if !is_used {
                let message = format!("no {noun} matches `{}`", written.pattern);
                let note = Diagnostic::new(&codes::NOTHING_TO_ACCEPT, message)
                    .at(written.location.clone(), "");
                notes.push(note.with_help("remove it once its change is merged"));
            }
        }
        notes
    }
}
