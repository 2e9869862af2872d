use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::Utf8Error;
use std::sync::{Arc, OnceLock};

use bytes::Bytes;
use bytestring::ByteString;

use crate::line_index::LineIndex;
use crate::{Position, Span};

/// A named text, such as a file. Clones share the text, and only clones compare equal.
#[derive(Clone)]
pub struct Source(Arc<Shared>);

struct Shared {
    name: String,
    text: ByteString,
    lines: OnceLock<LineIndex>,
    origins: Option<Box<Origins>>,
}

/// For generated or embedded text, where someone wrote a part of it. It is given the text and the
/// part.
type Origins = dyn Fn(&str, Span) -> Option<Location> + Send + Sync + RefUnwindSafe + UnwindSafe;

impl Source {
    /// The most text that tagcut reads: 256 MiB. The parser refuses a longer source.
    pub const MAX_BYTES: usize = 256 << 20;

    /// A source that diagnostics will call `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::shared(name.into(), text.into().into())
    }

    /// Like [`Source::new`], for text in memory that is not a `String`. The bytes are not copied.
    ///
    /// # Errors
    ///
    /// The bytes must be UTF-8.
    pub fn from_utf8(
        name: impl Into<String>,
        bytes: impl AsRef<[u8]> + Send + 'static,
    ) -> Result<Self, Utf8Error> {
        let text = Bytes::from_owner(bytes).try_into()?;
        Ok(Self::shared(name.into(), text))
    }

    fn shared(name: String, text: ByteString) -> Self {
        Self(Arc::new(Shared {
            name,
            text,
            lines: OnceLock::new(),
            origins: None,
        }))
    }

    /// Text that was made from other sources. See [`Location::original`].
    #[doc(hidden)]
    pub fn derived(
        name: impl Into<String>,
        text: String,
        origins: impl Fn(&str, Span) -> Option<Location>
        + Send
        + Sync
        + RefUnwindSafe
        + UnwindSafe
        + 'static,
    ) -> Self {
        Self(Arc::new(Shared {
            name: name.into(),
            text: text.into(),
            lines: OnceLock::new(),
            origins: Some(Box::new(origins)),
        }))
    }

    /// The name given to [`Source::new`].
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The text under `span`, or `""` if the span is not one of this source.
    #[inline]
    pub fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or_default()
    }

    /// Ties `span` to this source.
    pub fn location(&self, span: Span) -> Location {
        Location {
            source: self.clone(),
            span,
        }
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: u32) -> Position {
        self.lines().position(self.text(), offset as usize)
    }

    /// The span of a line, counted from 1, without its terminator.
    pub fn line_span(&self, line: u32) -> Option<Span> {
        self.lines().line_span(self.text(), line)
    }

    fn lines(&self) -> &LineIndex {
        self.0.lines.get_or_init(|| LineIndex::new(self.text()))
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Source {}

impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?})", self.name())
    }
}

/// A span together with its source. Displays as `name:line:column`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Location {
    source: Source,
    span: Span,
}

impl Location {
    /// The source that the span is in.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The bytes meant.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Where someone wrote this. It differs only in text that tagcut made, such as a composed
    /// supergraph.
    ///
    /// The places of a [`Diagnostic`](crate::Diagnostic) are original ones already.
    #[must_use]
    pub fn original(self) -> Self {
        match self.made_from() {
            Some(earlier) => earlier.original(),
            None => self,
        }
    }

    /// One step toward the [original](Self::original).
    #[doc(hidden)]
    pub fn made_from(&self) -> Option<Self> {
        let origins = self.source.0.origins.as_ref()?;
        origins(self.source.text(), self.span)
    }

    /// Where the span starts.
    pub fn start(&self) -> Position {
        self.source.position(self.span.start())
    }

    /// The position just past the span.
    pub fn end(&self) -> Position {
        self.source.position(self.span.end())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.source.name(), self.start())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
