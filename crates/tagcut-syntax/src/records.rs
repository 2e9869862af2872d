//! How the tree is stored: flat records, one vector per kind, with children as index ranges.
//!
//! An absent name or description is an empty span.

use tagcut_diagnostics::Span;

use crate::keyword::{DirectiveLocation, OperationKind, TypeKind};

#[derive(Default)]
pub(crate) struct Tree {
    pub definitions: Vec<DefinitionIndex>,
    pub schemas: Vec<SchemaRecord>,
    pub roots: Vec<RootRecord>,
    pub types: Vec<TypeDefinitionRecord>,
    pub type_names: Vec<Span>,
    pub fields: Vec<FieldRecord>,
    pub input_values: Vec<InputValueRecord>,
    pub enum_values: Vec<Head>,
    pub directive_definitions: Vec<DirectiveDefinitionRecord>,
    pub locations: Vec<(DirectiveLocation, Span)>,
    pub directives: Vec<DirectiveRecord>,
    /// In preorder, since values nest.
    pub values: Vec<ValueRecord>,
    pub operations: Vec<OperationRecord>,
    pub fragments: Vec<FragmentRecord>,
    /// In preorder, since selections nest.
    pub selections: Vec<SelectionRecord>,
    pub skipped: Vec<Span>,
}

impl Tree {
    /// Has room for a well documented schema of this many bytes, which spares most of the copying
    /// as vectors grow.
    pub(crate) fn for_schema(bytes: usize) -> Self {
        Self {
            definitions: Vec::with_capacity(bytes / 750),
            types: Vec::with_capacity(bytes / 750),
            fields: Vec::with_capacity(bytes / 200),
            input_values: Vec::with_capacity(bytes / 320),
            enum_values: Vec::with_capacity(bytes / 1000),
            directives: Vec::with_capacity(bytes / 200),
            values: Vec::with_capacity(bytes / 200),
            ..Self::default()
        }
    }

    /// Gives spare room back, which adds up over hundreds of subgraphs.
    pub(crate) fn shrink(&mut self) {
        self.types.shrink_to_fit();
        self.fields.shrink_to_fit();
        self.input_values.shrink_to_fit();
        self.enum_values.shrink_to_fit();
        self.directive_definitions.shrink_to_fit();
        self.directives.shrink_to_fit();
        self.values.shrink_to_fit();
    }
}

/// Consecutive records of one vector.
#[derive(Clone, Copy, Default)]
pub(crate) struct Children {
    pub start: u32,
    pub end: u32,
}

impl Children {
    /// All that was added to `records` since it was `start` long.
    pub(crate) fn since<T>(start: usize, records: &[T]) -> Self {
        Self {
            start: start as u32,
            end: records.len() as u32,
        }
    }

    /// The descendants of a record in preorder, which lie between it and its `next`.
    #[inline]
    pub(crate) fn inside(index: u32, next: u32) -> Self {
        Self {
            start: index + 1,
            end: next,
        }
    }

    pub(crate) fn indices(self) -> std::ops::Range<u32> {
        self.start..self.end
    }
}

#[derive(Clone, Copy)]
pub(crate) enum DefinitionIndex {
    Schema(u32),
    Type(u32),
    Directive(u32),
    Operation(u32),
    Fragment(u32),
}

/// What every definition and member has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Head {
    /// From the description, if there is one, to the last token.
    pub span: Span,
    pub description_end: u32,
    pub name: Span,
    pub directives: Children,
}

pub(crate) struct SchemaRecord {
    /// The name is the `schema` keyword.
    pub head: Head,
    pub roots: Children,
    pub is_extension: bool,
    pub is_complete: bool,
}

pub(crate) struct RootRecord {
    pub kind: OperationKind,
    pub start: u32,
    pub name: Span,
}

pub(crate) struct TypeDefinitionRecord {
    pub head: Head,
    /// Interfaces or union members.
    pub type_names: Children,
    /// Fields, input values or enum values, by kind.
    pub members: Children,
    pub kind: TypeKind,
    pub is_extension: bool,
    pub is_complete: bool,
}

/// The wrappers are read from the text after the name when they are asked for.
#[derive(Clone, Copy)]
pub(crate) struct TypeRecord {
    pub span: Span,
    pub name: Span,
}

pub(crate) struct FieldRecord {
    pub head: Head,
    pub ty: TypeRecord,
    pub arguments: Children,
    pub is_complete: bool,
}

/// Also a variable definition.
pub(crate) struct InputValueRecord {
    pub head: Head,
    pub ty: TypeRecord,
    pub default_value: Option<u32>,
}

#[derive(Clone, Copy)]
pub(crate) struct DirectiveDefinitionRecord {
    pub head: Head,
    pub arguments: Children,
    pub locations: Children,
    pub is_repeatable: bool,
    pub is_extension: bool,
    pub is_complete: bool,
}

pub(crate) struct DirectiveRecord {
    pub span: Span,
    pub name: Span,
    pub arguments: Children,
}

pub(crate) struct ValueRecord {
    /// The name of the argument or object field that this is the value of.
    pub name: Span,
    pub span: Span,
    /// The index after the value's descendants.
    pub next: u32,
    pub tag: ValueTag,
}

#[derive(Clone, Copy)]
pub(crate) enum ValueTag {
    Variable,
    Int,
    Float,
    String,
    /// A Boolean, `null` or an enum value.
    Word,
    List,
    Object,
}

pub(crate) struct OperationRecord {
    pub head: Head,
    pub kind: OperationKind,
    pub variables: Children,
    pub selections: Children,
    pub is_complete: bool,
}

pub(crate) struct FragmentRecord {
    pub head: Head,
    pub type_condition: Span,
    pub selections: Children,
    pub is_complete: bool,
}

pub(crate) struct SelectionRecord {
    pub span: Span,
    pub alias: Span,
    /// The field, the spread fragment or the type condition.
    pub name: Span,
    pub arguments: Children,
    pub directives: Children,
    /// The index after the selection's descendants.
    pub next: u32,
    pub tag: SelectionTag,
}

#[derive(Clone, Copy)]
pub(crate) enum SelectionTag {
    Field,
    FragmentSpread,
    InlineFragment,
}
