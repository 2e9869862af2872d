//! How the arena is stored. Text, spans and values stay in the documents.
//!
//! Elements lie in one vector: a stand-in for undefined types, then types and directive definitions
//! in source order, then members. The members of one parent are consecutive.

use std::ops::Range;

use tagcut_syntax::Span;
use tagcut_syntax::ast::NodeId;

use crate::{ElementKind, NameId, TypeKind};

/// The index of the stand-in element, which also means "none".
pub(crate) const UNDEFINED: u32 = 0;

/// Up to this many siblings are searched one by one, and more through a hash table.
pub(crate) const NARROW: u32 = 24;

#[derive(Clone, Copy, Default)]
pub(crate) struct Run {
    pub start: u32,
    pub end: u32,
}

impl Run {
    pub(crate) fn since<T>(start: usize, records: &[T]) -> Self {
        Self {
            start: start as u32,
            end: records.len() as u32,
        }
    }

    #[inline]
    pub(crate) fn indices(self) -> Range<u32> {
        self.start..self.end
    }

    #[inline]
    pub(crate) fn of<T>(self, records: &[T]) -> &[T] {
        &records[self.start as usize..self.end as usize]
    }

    #[inline]
    pub(crate) fn is_wide(self) -> bool {
        self.end - self.start > NARROW
    }
}

/// A node of one of the schema's documents.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node {
    pub document: u32,
    pub id: NodeId,
}

#[derive(Clone, Copy)]
pub(crate) struct ElementRecord {
    pub name: NameId,
    pub parent: u32,
    /// The named type of a field or input value.
    pub target: u32,
    pub members: Run,
    pub applied: Run,
    pub node: Node,
    pub kind: ElementKind,
    pub flags: u8,
}

pub(crate) mod flag {
    pub(crate) const INCOMPLETE: u8 = 1;
    pub(crate) const REQUIRED: u8 = 1 << 1;
    pub(crate) const DEPRECATED: u8 = 1 << 2;
    pub(crate) const ONE_OF: u8 = 1 << 3;
    pub(crate) const HAS_DEFAULT: u8 = 1 << 4;
    /// The type is written `Name` or `Name!`, so its wrappers need no look at the document.
    pub(crate) const NO_LIST: u8 = 1 << 5;
    pub(crate) const NON_NULL: u8 = 1 << 6;
}

/// What only a type or directive definition has. Lies at the index of its element.
#[derive(Clone, Copy)]
pub(crate) struct DefinitionRecord {
    pub kind: TypeKind,
    pub extensions: Run,
    /// The interfaces that a type implements, or the members of a union.
    pub mentions: Run,
    /// The types whose mentions include this one.
    pub mentioned_by: Run,
    /// A bit per location of a directive.
    pub locations: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct MentionRecord {
    pub ty: u32,
    pub document: u32,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct AppliedRecord {
    pub definition: u32,
    pub node: Node,
}

/// The members that rule out each use of a tagged type.
#[derive(Clone, Copy, Default)]
pub(crate) struct Obstacles {
    pub input: Option<u32>,
    pub output: Option<u32>,
}
