//! Where the proof gives up.

/// How many steps a proof may take. A step looks at one field in one subgraph.
pub const BUDGET: usize = 50_000_000;
/// How many fields may wait for one another on the stack. A chain of `@requires` can be longer, but
/// no circle, and no chain of keys.
pub const DEEPEST: usize = 400;

/// The proof was given up, so it is not known whether every query can be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooComplex {
    /// It needs more than [`BUDGET`].
    Steps,
    /// It needs more than [`DEEPEST`].
    Depth,
}

pub(crate) type Proof<T> = Result<T, TooComplex>;
