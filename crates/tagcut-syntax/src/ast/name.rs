use std::fmt;

use crate::{Document, Span};

/// A name, where it is written.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    document: &'a Document,
    span: Span,
}

node_methods!(Name);

impl<'a> Name<'a> {
    #[inline]
    pub(crate) fn new(document: &'a Document, span: Span) -> Self {
        Self { document, span }
    }

    pub(crate) fn optional(document: &'a Document, span: Span) -> Option<Self> {
        (!span.is_empty()).then_some(Self { document, span })
    }

    /// The bytes of the name.
    #[inline]
    pub fn span(self) -> Span {
        self.span
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}
