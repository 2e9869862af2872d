use super::{Arguments, DirectiveLocation, InputValueDefinition, Name, Value};
use crate::records::{Children, DirectiveDefinitionRecord, DirectiveRecord};
use crate::{Document, Span};

reader! {
    /// `directive @name(argument: Type) on LOCATION`, or `extend directive @name @other`.
    DirectiveDefinition(directive_definitions: DirectiveDefinitionRecord), span: head.span
}
head_methods!(DirectiveDefinition.head, named);

impl<'a> DirectiveDefinition<'a> {
    /// The arguments.
    pub fn arguments(
        self,
    ) -> impl ExactSizeIterator<Item = InputValueDefinition<'a>> + Clone + use<'a> {
        self.record
            .arguments
            .indices()
            .map(move |index| InputValueDefinition::new(self.document, index))
    }

    /// Where the directive may be applied, each with the span of its name.
    pub fn locations(
        self,
    ) -> impl ExactSizeIterator<Item = (DirectiveLocation, Span)> + Clone + use<'a> {
        self.record
            .locations
            .indices()
            .map(move |index| self.document.tree.locations[index as usize])
    }

    /// Whether it may be applied to one thing several times.
    pub fn is_repeatable(self) -> bool {
        self.record.is_repeatable
    }

    /// Whether it starts with `extend`.
    pub fn is_extension(self) -> bool {
        self.record.is_extension
    }

    /// Whether no part of it was lost to a syntax error.
    pub fn is_complete(self) -> bool {
        self.record.is_complete
    }
}

reader! {
    /// An applied directive: `@name(argument: value)`.
    Directive(directives: DirectiveRecord), span: span
}

impl<'a> Directive<'a> {
    /// The name, without the `@`.
    #[inline]
    pub fn name(self) -> Name<'a> {
        Name::new(self.document, self.record.name)
    }

    /// The arguments given.
    #[inline]
    pub fn arguments(self) -> Arguments<'a> {
        Arguments::new(self.document, self.record.arguments)
    }

    /// The value given for an argument.
    #[inline]
    pub fn argument(self, name: &str) -> Option<Value<'a>> {
        self.arguments().value_of(name)
    }
}

/// The directives applied to one node.
#[derive(Clone, Debug)]
pub struct Directives<'a> {
    document: &'a Document,
    indices: std::ops::Range<u32>,
}

impl<'a> Directives<'a> {
    #[inline]
    pub(crate) fn new(document: &'a Document, children: Children) -> Self {
        Self {
            document,
            indices: children.indices(),
        }
    }
}

impl<'a> Iterator for Directives<'a> {
    type Item = Directive<'a>;

    #[inline]
    fn next(&mut self) -> Option<Directive<'a>> {
        self.indices
            .next()
            .map(|index| Directive::new(self.document, index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for Directives<'_> {}

impl Document {
    /// Every use of a directive that was parsed, wherever it stands.
    #[doc(hidden)]
    pub fn all_directives(&self) -> impl Iterator<Item = Directive<'_>> {
        (0..self.tree.directives.len() as u32).map(|index| Directive::new(self, index))
    }
}
