//! Checks the uses of a schema's definitions: applied directives, arguments and literal values.
//!
//! Schemas and operations follow the same rules here. A [`Scope`] supplies what differs between
//! them.

mod arguments;
mod directives;
mod names;
mod scope;
mod values;

pub use arguments::check_arguments;
pub use directives::check_directives;
pub use scope::Scope;
pub use values::{check_default, check_literal};
