//! The changes of one contract in numbers.

use tagcut::diff::{Change, Class, codes};

/// The outcome for one contract. Its diagnostics are among the findings.
pub struct Review {
    pub name: Option<String>,
    pub kind: Kind,
    pub tally: Tally,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Removed,
    New,
    Compared,
}

/// Each change is counted once. Those of access are apart from the other dangerous ones.
#[derive(Default, PartialEq)]
pub struct Tally {
    pub breaking: Count,
    pub dangerous: Count,
    pub safe: Count,
    pub exposed: Count,
    pub loosened: Count,
    pub tightened: Count,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Count {
    pub all: usize,
    pub accepted: usize,
}

impl Tally {
    pub(super) fn count(&mut self, change: &Change, is_accepted: bool) {
        let code = change.diagnostic().code();
        let count = match change.class() {
            _ if *code == codes::ACCESS_LOOSENED => &mut self.loosened,
            _ if *code == codes::ACCESS_TIGHTENED => &mut self.tightened,
            Class::Breaking => &mut self.breaking,
            Class::Exposed => &mut self.exposed,
            Class::Safe => &mut self.safe,
            _ => &mut self.dangerous,
        };
        count.all += 1;
        count.accepted += usize::from(is_accepted);
    }
}
