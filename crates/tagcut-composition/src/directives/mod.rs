//! The directives that composition carries from the subgraphs to the supergraph.

mod carried;
mod composed;
mod kind;
mod names;

pub(crate) use carried::{Carried, only_access, requirement_of};
pub(crate) use composed::Composed;
pub(crate) use kind::Kind;
pub(crate) use names::{Names, context_name};
