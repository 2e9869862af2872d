use std::borrow::Cow;

use tagcut_diagnostics::{Edit, Source, Span};

use crate::ast::{Directive, TakesDirectives};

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
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edits<'a> {
    edits: Vec<(Span, Cow<'a, str>)>,
    /// Directives to remove. Their spacing depends on what else goes, so it is worked out last.
    removals: Vec<Span>,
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

    /// Adds a directive such as `@tag(name: "public")` to a node, after those that it has.
    ///
    /// ```
    /// use tagcut_syntax::ast::Definition;
    /// use tagcut_syntax::{Document, Edits, Source};
    ///
    /// let text = "type User implements Node { id: ID @old }";
    /// let document = Document::parse_schema(Source::new("a.graphql", text));
    /// let Some(Definition::Type(user)) = document.definitions().next() else {
    ///     panic!("expected a type")
    /// };
    /// let mut edits = Edits::new();
    /// edits.add_directive(user, "@new");
    /// for old in user.fields().flat_map(|field| field.directives()) {
    ///     edits.remove_directive(old);
    /// }
    /// let edited = edits.apply(document.source()).unwrap();
    /// assert_eq!(edited, "type User implements Node @new { id: ID }");
    /// ```
    pub fn add_directive(&mut self, node: impl TakesDirectives, directive: &str) {
        self.insert(node.end_of_directives(), format!(" {directive}"));
    }

    /// Removes a directive with the space before it, or with its line if nothing else is left
    /// there.
    pub fn remove_directive(&mut self, directive: Directive<'_>) {
        self.removals.push(directive.span());
    }

    /// Turns the removals into edits. Neighbours on one line go as one.
    fn settle_removals(&mut self, text: &str) -> Option<()> {
        let mut removals = std::mem::take(&mut self.removals);
        removals.sort_unstable();
        removals.dedup();
        let mut insertions: Vec<_> = self.edits.iter().map(|(span, _)| span.start()).collect();
        insertions.sort_unstable();
        for neighbours in removals.chunk_by(|&left, &right| is_blank_between(text, left, right)) {
            let span = neighbours.first()?.to(*neighbours.last()?);
            let is_replaced = insertions.binary_search(&span.end()).is_ok();
            let removed = with_spacing(text, span, is_replaced)?;
            let joins_two_words = text[..removed.range().start].ends_with(is_in_a_word)
                && text[removed.range().end..].starts_with(is_in_a_word);
            self.replace(removed, if joins_two_words { " " } else { "" });
        }
        Some(())
    }

    /// The changes as data. `None` if one is not in a file that someone wrote.
    #[doc(hidden)]
    pub fn into_edits(mut self, source: &Source) -> Option<Vec<Edit>> {
        self.settle_removals(source.text())?;
        self.edits
            .into_iter()
            .map(|(span, text)| Edit::new(source.location(span), text))
            .collect()
    }

    /// The changed text, or `None` if edits overlap or do not fit the source.
    pub fn apply(mut self, source: &Source) -> Option<String> {
        self.settle_removals(source.text())?;
        self.edits.sort_by_key(|(span, _)| *span);
        let original = source.text();
        let added: usize = self.edits.iter().map(|(_, text)| text.len()).sum();
        let mut changed = String::with_capacity(original.len() + added);
        let mut copied = 0;
        for (span, text) in &self.edits {
            // The span must fit the source, though its text is not copied.
            original.get(span.range())?;
            changed.push_str(original.get(copied..span.range().start)?);
            changed.push_str(text);
            copied = span.range().end;
        }
        changed.push_str(&original[copied..]);
        Some(changed)
    }
}

const BLANKS: [char; 2] = [' ', '\t'];

fn is_blank_between(text: &str, left: Span, right: Span) -> bool {
    let gap = text.get(left.range().end..right.range().start);
    gap.is_some_and(|gap| gap.trim_matches(BLANKS).is_empty())
}

fn is_in_a_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '"')
}

/// A line break before the span always stays, since it may end a comment.
fn with_spacing(text: &str, span: Span, is_replaced: bool) -> Option<Span> {
    let before = text.get(..span.range().start)?;
    let after = text.get(span.range().end..)?;
    let kept_before = before.trim_end_matches(BLANKS);
    let rest = after.trim_start_matches(BLANKS);
    let next_line = ["\r\n", "\n", "\r"]
        .iter()
        .find_map(|line_break| rest.strip_prefix(line_break));
    let starts_its_line = kept_before.ends_with(['\n', '\r']);

    let (start, kept_after) = match next_line {
        // What is added brings a space of its own.
        _ if is_replaced => (before.strip_suffix(' ').unwrap_or(before).len(), after),
        // It has the line to itself, so the line goes.
        Some(next_line) if starts_its_line => (kept_before.len(), next_line),
        // What follows it takes its place after the indentation.
        _ if starts_its_line => (before.len(), rest),
        _ => (kept_before.len(), after),
    };
    let end = text.len() - kept_after.len();
    Some(Span::new(start as u32, end as u32))
}
