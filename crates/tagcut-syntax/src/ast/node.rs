//! Finding a node again by a handle.

use crate::Document;

/// Tells a node from the others of its kind in one document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) u32);

/// A reader that [`Document::node`] can find by its [`NodeId`].
pub trait Node<'a>: Find<'a> {}

/// No other crate can name this, which seals [`Node`].
pub trait Find<'a>: Sized {
    fn find(document: &'a Document, id: NodeId) -> Option<Self>;
}
