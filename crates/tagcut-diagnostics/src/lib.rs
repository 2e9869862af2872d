//! Spans, source files and diagnostics, shared by every tagcut crate.
//!
//! A [`Diagnostic`] holds on to the [`Source`]s it points into, so it can be shown without any
//! other context. Each crate declares its own [`Code`]s in one table, with [`codes!`].
//!
//! ```
//! use tagcut_diagnostics::{Diagnostic, Source, Span, codes};
//!
//! codes! {
//!     /// A name is written in capitals.
//!     SHOUTING: Warning, "type QUERY";
//! }
//!
//! let source = Source::new("schema.graphql", "type QUERY");
//! let name = source.location(Span::new(5, 10));
//! let diagnostic = Diagnostic::new(&SHOUTING, "`QUERY` is loud").at(name, "here");
//! assert_eq!(diagnostic.to_string(), "schema.graphql:1:6: warning[SHOUTING]: `QUERY` is loud");
//! ```

mod code;
mod diagnostic;
mod fix;
mod help;
mod line_index;
mod names;
mod policy;
mod position;
mod prose;
mod source;
mod span;
mod suggest;

pub use code::{Code, Group, Level};
pub use diagnostic::{Diagnostic, Diagnostics, Label, Severity};
pub use fix::{Edit, Fix};
pub use names::UnknownName;
pub use policy::{NotAllowable, Policy};
pub use position::Position;
pub use source::{Location, Source};
pub use span::Span;
pub use suggest::Suggester;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::help::{Help, Setting, Wording};
    pub use crate::prose::{a_few, counted};
}
