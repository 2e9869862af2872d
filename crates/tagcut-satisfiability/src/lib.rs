//! Proves that a federation router can answer every query of a supergraph, or finds a shortest one
//! that it cannot.
//!
//! This crate serves `tagcut-composition`, which builds its input and words its findings. It has no
//! stable interface.
//!
//! A **place** is a subgraph and a type there. A **state** is a type of the API with all the places
//! that a router could be at after some path. A field leads from a state to the one made of every
//! place that can resolve it, after any jumps by key. If that is empty, the path is a query that
//! cannot be answered.
//!
//! Each layer calls only those after it:
//!
//! 1. `proof` decides which walks to make.
//! 2. `walk` tries every field and type condition of every state.
//! 3. `router` says where one such move leads.
//! 4. `conditions` says whether a key or a `@requires` can be collected, and so where a router can
//!    jump.
//! 5. `groups` gathers the places that one jump reaches together.
//!
//! Many rules describe what Apollo's composers accept, which is less than a router could do in
//! principle. A rule's "Case" is a file under `corpus/` whose result changes without it.

mod conditions;
mod fault;
mod graph;
mod groups;
mod interner;
mod limits;
mod proof;
mod router;
mod runtime_types;
mod state;
mod visits;
mod walk;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::fault::{Fault, Move, Obstacle, Problem};
    pub use crate::graph::*;
    pub use crate::limits::{BUDGET, DEEPEST, TooComplex};
    pub use crate::proof::prove;
}
