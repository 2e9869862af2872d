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

mod bindings;
pub mod codes;
mod extraction;
mod follow;
mod link;
mod literal;
mod manifest;
mod mention;
mod module;
mod plain;
mod resolvers;
mod script;
mod scripts;
mod settings;
mod tags;
mod visitor;
mod workers;

use std::sync::Arc;

use tagcut_diagnostics::Source;

pub use extraction::{Embedded, Extraction};
pub use manifest::from_manifest;
#[doc(hidden)]
pub use mention::may_hold_graphql;
#[doc(hidden)]
pub use scripts::CODE_EXTENSIONS;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::follow::{Imported, Program};
    pub use crate::link::{Link, Linked, Linking, link};
    pub use crate::module::Module;
    pub use crate::plain::{Unchecked, holds_an_operation, operations_in_text};
    pub use crate::resolvers::{may_hold_resolvers, resolvers_as_sdl};
    pub use crate::settings::exported_settings;
    pub use crate::tags::Library;
    pub use crate::workers::read_modules;
}

/// Reads files of code, on several threads if there are many. Each file's name tells its language.
///
/// Each file is read by itself, so the constants that it imports are not known.
pub fn from_code(files: &[Source]) -> Vec<Extraction> {
    let mut extractions = Vec::with_capacity(files.len());
    for module in workers::read_modules(files) {
        let warnings = module.warnings.clone();
        let linking = link::link(&[Arc::new(module)], &[], &mut follow::Alone);
        let mut documents: Vec<_> = linking
            .documents
            .into_iter()
            .map(|it| it.embedded)
            .collect();
        documents.sort_by_key(|document| document.location.span());
        extractions.push(Extraction {
            documents,
            warnings,
        });
    }
    extractions
}
