//! Choosing by name: what a filter's patterns match, and what its operations need.

mod braces;
mod catalog;
mod chosen;
mod needs;
mod pattern;
mod search;
mod set;

pub(crate) use chosen::{Choice, Chosen, Unmatched};
pub(crate) use needs::add_needs;
pub use pattern::Pattern;
pub(crate) use pattern::matches_name;
pub(crate) use search::Search;
pub use set::PatternSet;
