//! Looks things up in a schema.

use std::fmt;

use tagcut_diagnostics::Diagnostic;
use tagcut_syntax::{Document, ast};

use crate::records::{Node, Run, UNDEFINED};
use crate::{
    AppliedDirective, Directive, Element, ElementId, Field, NameId, OperationKind, Origin, Schema,
    SchemaBuilder, Type, TypeMention,
};

impl Schema {
    /// Starts a schema with no documents.
    pub fn builder() -> SchemaBuilder {
        SchemaBuilder::default()
    }

    /// See [`SchemaBuilder::merge_modules`].
    #[doc(hidden)]
    pub fn merges_modules(&self) -> bool {
        self.merges_modules
    }

    /// The documents, built-in and prelude ones included.
    pub fn documents(&self) -> impl ExactSizeIterator<Item = (&Document, Origin)> + Clone {
        self.documents
            .iter()
            .map(|(document, origin)| (&**document, *origin))
    }

    /// The syntax errors of the documents, and what could not be merged.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.documents
            .iter()
            .flat_map(|(document, _)| document.diagnostics())
            .chain(&self.merge_diagnostics)
    }

    /// Whether a syntax error may have cost the schema a definition of this name, so that its
    /// absence is no news.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn may_have_lost(&self, name: &str) -> bool {
        self.skipped_words.contains(name)
    }

    /// Every element, parents before their members. The first is a stand-in for types that are not
    /// defined.
    #[inline]
    pub fn elements(&self) -> impl ExactSizeIterator<Item = Element<'_>> + Clone {
        (0..self.elements.len() as u32).map(|index| self.at(index))
    }

    /// Whether an element is one of this schema's, and not of another that was loaded before or
    /// after it.
    #[inline]
    pub fn contains(&self, element: impl Into<ElementId>) -> bool {
        element.into().stamp == self.stamp
    }

    /// The element with this ID. An ID of another schema gives the stand-in for undefined types,
    /// which nothing shows.
    #[inline]
    pub fn element(&self, id: impl Into<ElementId>) -> Element<'_> {
        let id = id.into();
        let is_own = self.contains(id) && id.index() < self.elements.len();
        self.at(if is_own { id.index } else { UNDEFINED })
    }

    /// The types and directive definitions, in source order after the built-in ones.
    #[inline]
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = Element<'_>> + Clone {
        (1..self.definitions.len() as u32).map(|index| self.at(index))
    }

    /// The named types, in source order after the built-in ones.
    pub fn types(&self) -> impl Iterator<Item = Type<'_>> + Clone {
        self.definitions().filter_map(Element::as_type)
    }

    /// The directive definitions. A built-in one is listed even if the schema declares its own in
    /// its place.
    pub fn directives(&self) -> impl Iterator<Item = Directive<'_>> + Clone {
        self.definitions().filter_map(Element::as_directive)
    }

    /// The type with this name.
    pub fn type_named(&self, name: &str) -> Option<Type<'_>> {
        self.defined(self.names.meaning(name).ty).map(Type)
    }

    /// The directive with this name, given without its `@`.
    pub fn directive_named(&self, name: &str) -> Option<Directive<'_>> {
        self.defined(self.names.meaning(name).directive)
            .map(Directive)
    }

    /// `__typename`, `__schema` or `__type`, which no type lists.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn meta_field(&self, name: &str) -> Option<Field<'_>> {
        self.at(UNDEFINED).member(name)?.as_field()
    }

    /// The ID of a name, if some element has it.
    #[inline]
    pub fn name_id(&self, name: &str) -> Option<NameId> {
        self.names.get(name)
    }

    /// How many different names there are.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    /// The root type for a kind of operation.
    pub fn root(&self, kind: OperationKind) -> Option<Type<'_>> {
        let ty = self.root_mention(kind)?.ty();
        ty.is_defined().then_some(ty)
    }

    /// Where the root type for a kind of operation is named: in a `schema` definition, or else in
    /// its own.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn root_mention(&self, kind: OperationKind) -> Option<TypeMention<'_>> {
        let record = self.roots[kind as usize].as_ref()?;
        Some(TypeMention {
            schema: self,
            record,
        })
    }

    /// The `schema` definition, if there is one, then its extensions.
    pub fn schema_definitions(&self) -> impl Iterator<Item = ast::SchemaDefinition<'_>> + Clone {
        self.schema_nodes.iter().filter_map(|&node| self.node(node))
    }

    /// The description of the `schema` definition.
    pub fn description(&self) -> Option<ast::StringValue<'_>> {
        self.schema_definitions().next()?.description()
    }

    /// The directives on the `schema` definition and its extensions.
    pub fn applied_directives(
        &self,
    ) -> impl ExactSizeIterator<Item = AppliedDirective<'_>> + Clone {
        self.applied_in(self.schema_applied)
    }

    #[inline]
    pub(crate) fn applied_in(
        &self,
        run: Run,
    ) -> impl ExactSizeIterator<Item = AppliedDirective<'_>> + Clone {
        run.of(&self.applied)
            .iter()
            .map(move |record| AppliedDirective {
                schema: self,
                record,
            })
    }

    #[inline]
    pub(crate) fn at(&self, index: u32) -> Element<'_> {
        Element {
            schema: self,
            index,
        }
    }

    #[inline]
    pub(crate) fn defined(&self, index: u32) -> Option<Element<'_>> {
        (index != UNDEFINED).then_some(self.at(index))
    }

    #[inline]
    pub(crate) fn node<'a, N: ast::Node<'a>>(&'a self, node: Node) -> Option<N> {
        self.documents[node.document as usize].0.node(node.id)
    }

    /// The syntax of a record, which the builder took from the same document.
    #[inline]
    pub(crate) fn syntax<'a, N: ast::Node<'a>>(&'a self, node: Node) -> N {
        self.node(node)
            .expect("a record names a node of its own kind")
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(
                self.definitions()
                    .filter(|element| element.origin() != Origin::BuiltIn),
            )
            .finish()
    }
}
