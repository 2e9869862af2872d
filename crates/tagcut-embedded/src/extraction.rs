//! What is found in a file.

use tagcut_diagnostics::{Diagnostic, Location, Source};

/// A document inside another file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedded {
    pub(crate) source: Source,
    pub(crate) location: Location,
    pub(crate) holes: Vec<Location>,
    pub(crate) id: Option<String>,
}

impl Embedded {
    /// Its text, without escapes. An interpolation between definitions is blank. Any other is the
    /// text of its constant, or else `__typename`.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// All of it, in its file.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The interpolations whose text is missing, since they are neither constants nor between
    /// definitions.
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
    pub(crate) documents: Vec<Embedded>,
    pub(crate) warnings: Vec<Diagnostic>,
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
