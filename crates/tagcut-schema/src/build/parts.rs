//! The definitions and extensions that make up each type and directive.

use tagcut_syntax::ast;

use crate::records::Node;
use crate::{NameId, Origin, TypeKind};

/// One definition or extension of a type or directive.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub node: Node,
    pub name: ast::Name<'a>,
    pub name_id: NameId,
    /// `None` for a directive.
    pub kind: Option<TypeKind>,
    pub origin: Origin,
    pub is_extension: bool,
}

pub(super) struct Gathered<'a> {
    pub base: Part<'a>,
    pub extensions: Vec<Node>,
    /// A part was refused, so members may seem to be missing.
    pub lost_a_part: bool,
}

impl Gathered<'_> {
    pub(super) fn parts(&self) -> impl Iterator<Item = Node> + Clone {
        std::iter::once(self.base.node).chain(self.extensions.iter().copied())
    }
}
