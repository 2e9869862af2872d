//! Finds the GraphQL documents in JavaScript and its kin, and in manifests of persisted operations.
//!
//! Each document is a [`Source`] whose diagnostics point into the file that it was found in.
//!
//! ```
//! use tagcut_diagnostics::{Source, Span};
//!
//! let file = Source::new("me.ts", "const ME = gql<Me>`{ me { name } }`;");
//! let found = tagcut_embedded::from_code(&[file]);
//! let document = found[0].documents()[0].source();
//! assert_eq!(document.text(), "{ me { name } }");
//! let in_file = document.location(Span::new(2, 4)).original();
//! assert_eq!(in_file.to_string(), "me.ts:1:22");
//! ```

pub mod codes;
mod extraction;
mod literal;
mod manifest;
mod mention;
mod script;
mod scripts;
mod visitor;
mod workers;

use tagcut_diagnostics::Source;

pub use extraction::{Embedded, Extraction};
pub use manifest::from_manifest;
#[doc(hidden)]
pub use mention::may_hold_graphql;
#[doc(hidden)]
pub use scripts::CODE_EXTENSIONS;

/// Reads files of code, on several threads if there are many. Each file's name tells its language.
pub fn from_code(files: &[Source]) -> Vec<Extraction> {
    workers::extract_all(files)
}
