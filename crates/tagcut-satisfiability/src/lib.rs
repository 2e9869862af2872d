//! Proves that a federation router can answer every query of a supergraph, or finds a shortest one that it cannot.
//!
//! This crate serves `tagcut-composition`, which builds its input and words its findings. It has no stable interface.
//!
//! A **place** is a subgraph and a type there. A **state** is a type of the API with all the places that a router could
//! be at after some path. A field leads from a state to the one made of every place that can resolve it, after any
//! jumps by key. If that is empty, the path is a query that cannot be answered.

mod conditions;
mod fault;
mod graph;
mod groups;
mod interner;
mod proof;
mod runtime_types;
mod state;
mod visits;
mod walk;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::conditions::{BUDGET, DEEPEST, TooComplex};
    pub use crate::fault::{Fault, Move, Obstacle, Problem};
    pub use crate::graph::*;
    pub use crate::proof::prove;
}
