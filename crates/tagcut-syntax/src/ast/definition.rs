use super::{
    DirectiveDefinition, EnumValueDefinition, FieldDefinition, FragmentDefinition,
    InputValueDefinition, Name, OperationDefinition, OperationKind, TypeKind,
};
use crate::records::{Children, DefinitionIndex, RootRecord, SchemaRecord, TypeDefinitionRecord};
use crate::{Document, Span};

/// Something at the top level of a document.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Definition<'a> {
    /// `schema` or `extend schema`.
    Schema(SchemaDefinition<'a>),
    /// A type of any kind, or its extension.
    Type(TypeDefinition<'a>),
    /// `directive` or `extend directive`.
    Directive(DirectiveDefinition<'a>),
    /// A query, mutation or subscription.
    Operation(OperationDefinition<'a>),
    /// `fragment`.
    Fragment(FragmentDefinition<'a>),
}

impl<'a> Definition<'a> {
    #[inline]
    pub(crate) fn read(document: &'a Document, index: DefinitionIndex) -> Self {
        match index {
            DefinitionIndex::Schema(index) => Self::Schema(SchemaDefinition::new(document, index)),
            DefinitionIndex::Type(index) => Self::Type(TypeDefinition::new(document, index)),
            DefinitionIndex::Directive(index) => {
                Self::Directive(DirectiveDefinition::new(document, index))
            }
            DefinitionIndex::Operation(index) => {
                Self::Operation(OperationDefinition::new(document, index))
            }
            DefinitionIndex::Fragment(index) => {
                Self::Fragment(FragmentDefinition::new(document, index))
            }
        }
    }

    /// From the first token of the definition to its last.
    pub fn span(self) -> Span {
        match self {
            Self::Schema(node) => node.span(),
            Self::Type(node) => node.span(),
            Self::Directive(node) => node.span(),
            Self::Operation(node) => node.span(),
            Self::Fragment(node) => node.span(),
        }
    }
}

reader! {
    /// `schema { query: Query }`, or an extension of it.
    SchemaDefinition(schemas: SchemaRecord), span: head.span
}
head_methods!(SchemaDefinition.head);

impl<'a> SchemaDefinition<'a> {
    /// The word `schema`.
    pub fn keyword(self) -> Name<'a> {
        Name::new(self.document, self.record.head.name)
    }

    /// The entries between the braces.
    pub fn roots(self) -> impl ExactSizeIterator<Item = RootOperationType<'a>> + Clone + use<'a> {
        self.record
            .roots
            .indices()
            .map(move |index| RootOperationType::new(self.document, index))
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
    /// `query: Query`
    RootOperationType(roots: RootRecord)
}

impl<'a> RootOperationType<'a> {
    /// From the keyword to the type.
    pub fn span(self) -> Span {
        Span::new(self.record.start, self.record.name.end())
    }

    /// The kind of operation.
    pub fn kind(self) -> OperationKind {
        self.record.kind
    }

    /// The name of the root type.
    pub fn type_name(self) -> Name<'a> {
        Name::new(self.document, self.record.name)
    }
}

reader! {
    /// The definition or an extension of a named type. Lists that its kind does not have are empty.
    TypeDefinition(types: TypeDefinitionRecord), span: head.span
}
head_methods!(TypeDefinition.head, named);

impl<'a> TypeDefinition<'a> {
    /// The kind of type.
    #[inline]
    pub fn kind(self) -> TypeKind {
        self.record.kind
    }

    /// Whether it starts with `extend`.
    #[inline]
    pub fn is_extension(self) -> bool {
        self.record.is_extension
    }

    /// Whether no part of it was lost to a syntax error.
    #[inline]
    pub fn is_complete(self) -> bool {
        self.record.is_complete
    }

    /// The names after `implements`.
    #[inline]
    pub fn interfaces(self) -> impl ExactSizeIterator<Item = Name<'a>> + Clone + use<'a> {
        self.type_names(self.kind() != TypeKind::Union)
    }

    /// The members of a union.
    #[inline]
    pub fn union_members(self) -> impl ExactSizeIterator<Item = Name<'a>> + Clone + use<'a> {
        self.type_names(self.kind() == TypeKind::Union)
    }

    /// The fields of an object type or interface.
    #[inline]
    pub fn fields(self) -> impl ExactSizeIterator<Item = FieldDefinition<'a>> + Clone + use<'a> {
        let indices = only_if(
            matches!(self.kind(), TypeKind::Object | TypeKind::Interface),
            self.record.members,
        );
        indices.map(move |index| FieldDefinition::new(self.document, index))
    }

    /// The fields of an input type, or the members of a tagged type.
    #[inline]
    pub fn input_fields(
        self,
    ) -> impl ExactSizeIterator<Item = InputValueDefinition<'a>> + Clone + use<'a> {
        let indices = only_if(
            matches!(self.kind(), TypeKind::InputObject | TypeKind::Tagged),
            self.record.members,
        );
        indices.map(move |index| InputValueDefinition::new(self.document, index))
    }

    /// The values of an enum.
    #[inline]
    pub fn enum_values(
        self,
    ) -> impl ExactSizeIterator<Item = EnumValueDefinition<'a>> + Clone + use<'a> {
        let indices = only_if(self.kind() == TypeKind::Enum, self.record.members);
        indices.map(move |index| EnumValueDefinition::new(self.document, index))
    }

    #[inline]
    fn type_names(self, wanted: bool) -> impl ExactSizeIterator<Item = Name<'a>> + Clone + use<'a> {
        let document = self.document;
        only_if(wanted, self.record.type_names)
            .map(move |index| Name::new(document, document.tree.type_names[index as usize]))
    }
}

#[inline]
fn only_if(wanted: bool, children: Children) -> std::ops::Range<u32> {
    if wanted { children.indices() } else { 0..0 }
}
