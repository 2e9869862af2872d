//! Introspection results: `{"data": {"__schema": …}}`, written from a view of a schema and read
//! back as SDL.
//!
//! ```
//! use tagcut_schema::{Schema, View, Visibility};
//! use tagcut_syntax::{Document, Source};
//!
//! let source = Source::new("a.graphql", "type Query { name: String }");
//! let schema = Schema::builder().document(Document::parse_schema(source)).build();
//! let everything = Visibility::new(&schema, |_| true);
//! let json = tagcut_introspection::to_json(View::new(&schema, &everything));
//!
//! let result = Source::new("schema.json", json);
//! assert!(tagcut_introspection::is_json(&result));
//! let sdl = tagcut_introspection::to_sdl(&result)?;
//! assert!(sdl.text().contains("type Query {\n  name: String\n}"));
//! # Ok::<(), tagcut_diagnostics::Diagnostics>(())
//! ```

pub mod codes;
mod model;
mod read;
mod write;

pub use read::{is_json, to_sdl};
pub use write::to_json;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::read::{Introspected, read};
    pub use crate::write::{deprecation_reason, listed_locations, listed_types, write_json};
}
