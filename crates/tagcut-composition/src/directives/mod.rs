//! The directives that composition carries from the subgraphs to the supergraph.

mod carried;
mod composed;
mod kind;
mod names;
mod requirement;

pub(crate) use carried::{Carried, only_access};
pub(crate) use composed::Composed;
pub(crate) use kind::Kind;
pub(crate) use names::{Names, context_name};
pub(crate) use requirement::{MOST_ALTERNATIVES, Requirement};
