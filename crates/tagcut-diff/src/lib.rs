//! Compares two contracts: what breaks their clients, and what becomes visible.
//!
//! Changes have the classes and the names that graphql-js gives them.
//!
//! ```
//! use tagcut::{Filter, Loader, Source};
//! use tagcut_diff::Class;
//!
//! let cut = |text: &str| {
//!     let schema = Loader::new().source(Source::new("a.graphql", text)).load()?;
//!     schema.contract(&Filter::new().exclude(["internal"]))
//! };
//! let old = cut("type Query { name: String salary: Int }")?;
//! let new = cut(r#"type Query { name: String salary: Int @tag(name: "internal") }"#)?;
//!
//! let changes = tagcut_diff::compare(&old, &new);
//! assert_eq!((changes[0].class(), changes[0].coordinate()), (Class::Breaking, "Query.salary"));
//! # Ok::<(), tagcut::Diagnostics>(())
//! ```

mod access;
mod blind_spots;
mod bypasses;
pub mod codes;
mod comparison;
mod defaults;
mod definitions;
mod guards;
mod kept;
mod members;
mod placing;
mod reach;

use tagcut_contract::Contract;
use tagcut_diagnostics::{Code, Diagnostic, Level};

/// Every change from `old` to `new`, by class and then in source order.
pub fn compare(old: &Contract, new: &Contract) -> Vec<Change> {
    internal::compare_with(old, internal::OldGuards::Own, new)
}

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::access::OldGuards;
    pub use crate::guards::{Guard, Guards};
    pub use crate::reach::Reach;

    /// Like [`compare`](crate::compare), for an old contract that may have lost its guards.
    pub fn compare_with(
        old: &crate::Contract,
        old_guards: OldGuards<'_>,
        new: &crate::Contract,
    ) -> Vec<crate::Change> {
        let mut changes = crate::comparison::Comparison::new(old, new).run(old_guards);
        changes.sort_by_key(crate::Change::class);
        changes
    }

    /// All of a contract that had no forerunner, as newly exposed.
    pub fn all_exposed(new: &crate::Contract) -> Vec<crate::Change> {
        crate::comparison::Comparison::new(new, new).expose_all()
    }

    /// The interface that the changed type no longer implements.
    pub fn lost_interface(change: &crate::Change) -> Option<&str> {
        change.lost_interface.as_deref()
    }
}

/// What a change means for the clients of a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Class {
    /// An operation that was valid may no longer be. An error by default.
    Breaking,
    /// Operations stay valid, but may behave differently or be open to other clients. A warning
    /// by default.
    Dangerous,
    /// Something became visible or reachable. What made it so is also listed under its own class. A
    /// warning by default.
    Exposed,
    /// Clients are not affected. A note.
    Safe,
}

tagcut_diagnostics::named_values!(Class {
    Breaking = "breaking",
    Dangerous = "dangerous",
    Exposed = "exposed",
    Safe = "safe"
});

impl Class {
    fn of(code: &Code) -> Self {
        match code.level() {
            _ if *code == codes::NEWLY_EXPOSED => Self::Exposed,
            Level::Note => Self::Safe,
            Level::Warning => Self::Dangerous,
            _ => Self::Breaking,
        }
    }
}

/// One difference between two contracts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    coordinate: String,
    lost_interface: Option<String>,
    diagnostic: Diagnostic,
}

impl Change {
    /// What it means for clients.
    pub fn class(&self) -> Class {
        Class::of(self.diagnostic.code())
    }

    /// The schema coordinate of what changed.
    pub fn coordinate(&self) -> &str {
        &self.coordinate
    }

    /// The change in words, with its places and any tag that caused it.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}
