use std::fmt;

use tagcut_diagnostics::{Diagnostic, Location, Source, Span};

use crate::ast::{Definition, Node, NodeId, Selections, StringValue};
use crate::enclosing::EnclosingString;
use crate::options::ParseOptions;
use crate::parser::{self, Grammar};
use crate::records::{Children, Tree};

/// A parsed source: its tree and its syntax errors.
pub struct Document {
    pub(crate) tree: Tree,
    source: Source,
    diagnostics: Vec<Diagnostic>,
    /// The string token that a field set was read from.
    enclosing_string: Option<EnclosingString>,
}

impl Document {
    /// Parses type-system definitions and extensions.
    pub fn parse_schema(source: Source) -> Self {
        Self::parse_schema_with(source, ParseOptions::new())
    }

    /// Like [`parse_schema`](Self::parse_schema), with options.
    pub fn parse_schema_with(source: Source, options: ParseOptions) -> Self {
        Self::parse(source, Grammar::TypeSystem, options)
    }

    /// Parses operations and fragments.
    pub fn parse_operations(source: Source) -> Self {
        Self::parse(source, Grammar::Executable, ParseOptions::new())
    }

    /// Parses a selection set without its braces, as in `@key(fields: "id")`, from byte `start` of
    /// the string's [`content`](StringValue::content). Read it with [`field_set`](Self::field_set).
    ///
    /// Locations point into the source of the string.
    pub fn parse_field_set(string: StringValue<'_>, start: usize) -> Self {
        let source = Source::new(string.location().source().name(), string.content());
        let start = u32::try_from(start).unwrap_or(u32::MAX);
        let mut document = Self::parse(source, Grammar::FieldSet { start }, ParseOptions::new());
        let file = string.location().source().clone();
        document.enclosing_string = Some(EnclosingString::new(
            file,
            string.span().start(),
            string.text(),
        ));
        document.diagnostics = document
            .diagnostics
            .iter()
            .map(|found| document.relocate(found))
            .collect();
        document
    }

    fn parse(source: Source, grammar: Grammar, options: ParseOptions) -> Self {
        let parser::Output { tree, diagnostics } = parser::parse(&source, grammar, options);
        Self {
            tree,
            source,
            diagnostics,
            enclosing_string: None,
        }
    }

    /// The text that spans refer to.
    #[inline]
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Every syntax error, and warnings for tolerated departures, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The definitions that could be read, in source order.
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = Definition<'_>> + Clone {
        self.tree
            .definitions
            .iter()
            .map(|&index| Definition::read(self, index))
    }

    /// The selections of a document from [`parse_field_set`](Self::parse_field_set). Any other
    /// document has none.
    pub fn field_set(&self) -> Selections<'_> {
        let selections = match self.enclosing_string {
            Some(_) => Children::since(0, &self.tree.selections),
            None => Children::default(),
        };
        Selections::new(self, selections)
    }

    /// What error recovery passed over. Every significant token is in the tree or in one of these
    /// spans.
    pub fn skipped(&self) -> &[Span] {
        &self.tree.skipped
    }

    /// The node with this ID, which must come from this document. `None` if there is no such node.
    #[inline]
    pub fn node<'a, N: Node<'a>>(&'a self, id: NodeId) -> Option<N> {
        N::find(self, id)
    }

    /// Where a span of this document is in the file that the user wrote.
    pub fn location(&self, span: Span) -> Location {
        match &self.enclosing_string {
            Some(string) => string.location(span),
            None => self.source.location(span),
        }
    }

    fn relocate(&self, found: &Diagnostic) -> Diagnostic {
        let mut moved = Diagnostic::new(found.code(), found.message());
        if let Some(label) = found.primary() {
            moved = moved.at(self.location(label.location().span()), label.message());
        }
        for label in found.related() {
            moved = moved.with_related(self.location(label.location().span()), label.message());
        }
        for help in found.help() {
            moved = moved.with_help(help);
        }
        moved
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.definitions())
            .entries(self.field_set())
            .finish()
    }
}
