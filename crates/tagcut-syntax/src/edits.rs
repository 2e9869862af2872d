use std::borrow::Cow;

use tagcut_diagnostics::{Source, Span};

/// Changes to a source that leave every other byte as it is.
///
/// ```
/// use tagcut_syntax::{Edits, Source};
///
/// let source = Source::new("a.graphql", "scalar  Money # kept");
/// let mut edits = Edits::new();
/// edits.insert(13, " @inaccessible");
/// assert_eq!(edits.apply(&source).as_deref(), Some("scalar  Money @inaccessible # kept"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Edits<'a> {
    edits: Vec<(Span, Cow<'a, str>)>,
}

impl<'a> Edits<'a> {
    /// No changes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds text at a byte offset, after any text already added there.
    pub fn insert(&mut self, offset: u32, text: impl Into<Cow<'a, str>>) {
        self.replace(Span::new(offset, offset), text);
    }

    /// Puts text in the place of a span.
    pub fn replace(&mut self, span: Span, text: impl Into<Cow<'a, str>>) {
        self.edits.push((span, text.into()));
    }

    /// The changed text, or `None` if edits overlap or do not fit the source.
    pub fn apply(mut self, source: &Source) -> Option<String> {
        self.edits.sort_by_key(|(span, _)| *span);
        let original = source.text();
        let added: usize = self.edits.iter().map(|(_, text)| text.len()).sum();
        let mut changed = String::with_capacity(original.len() + added);
        let mut copied = 0;
        for (span, text) in &self.edits {
            original.get(span.range())?;
            changed.push_str(original.get(copied..span.range().start)?);
            changed.push_str(text);
            copied = span.range().end;
        }
        changed.push_str(&original[copied..]);
        Some(changed)
    }
}
