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
//! assert_eq!(document.location(Span::new(2, 4)).original().to_string(), "me.ts:1:22");
//! ```

pub mod codes;
mod literal;
mod manifest;
mod script;
mod scripts;
mod visitor;
mod workers;

use tagcut_diagnostics::{Diagnostic, Location, Source};

pub use manifest::from_manifest;
#[doc(hidden)]
pub use scripts::CODE_EXTENSIONS;

/// A document inside another file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedded {
    source: Source,
    location: Location,
    holes: Vec<Location>,
    id: Option<String>,
}

impl Embedded {
    /// Its text, without escapes. An interpolation between definitions is blank, and any other is `__typename`.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// All of it, in its file.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The interpolations that are not between definitions, whose text is therefore missing.
    pub fn holes(&self) -> &[Location] {
        &self.holes
    }

    /// Its ID in a manifest.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }
}

/// What was found in one file of code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Extraction {
    documents: Vec<Embedded>,
    warnings: Vec<Diagnostic>,
}

impl Extraction {
    /// The documents, in the order of the file.
    pub fn documents(&self) -> &[Embedded] {
        &self.documents
    }

    /// What may have kept a document from being found.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// Reads files of code, on several threads if there are many. Each file's name tells its language.
pub fn from_code(files: &[Source]) -> Vec<Extraction> {
    workers::extract_all(files)
}

/// Whether code in UTF-8 or another superset of ASCII is worth parsing. Every way to mark a document names GraphQL.
#[doc(hidden)]
pub fn may_hold_graphql(code: &[u8]) -> bool {
    let is_mark = |at: usize| {
        let ends_with = |word: &[u8]| {
            code[..at]
                .len()
                .checked_sub(word.len())
                .is_some_and(|start| code[start..at].eq_ignore_ascii_case(word))
        };
        code.get(at + 1)
            .is_some_and(|next| next.eq_ignore_ascii_case(&b'l'))
            && (ends_with(b"g") || ends_with(b"graph"))
    };
    memchr::memchr2_iter(b'q', b'Q', code).any(is_mark)
}
