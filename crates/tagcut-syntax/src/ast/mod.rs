//! Readers for the nodes of a [`Document`].
//!
//! A reader is a small `Copy` value that borrows its document. Required children are not `Option`:
//! a member with a syntax error is left out, and its parent is not `is_complete`. `Debug` prints a
//! node's text.

/// Gives a reader with a `document` field and a `span` method what every node has.
macro_rules! node_methods {
    ($reader:ident) => {
        impl<'a> $reader<'a> {
            /// The span together with its source.
            pub fn location(self) -> crate::Location {
                self.document.location(self.span())
            }

            /// The text as it is written.
            #[inline]
            pub fn text(self) -> &'a str {
                self.document.source().slice(self.span())
            }

            /// The tokens of the node, with the comments and white space between them.
            pub fn tokens(self) -> impl Iterator<Item = crate::Token> + Clone + use<'a> {
                tagcut_lexer::Lexer::within(self.document.source().text(), self.span())
            }
        }

        impl std::fmt::Debug for $reader<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(
                    f,
                    "{}@{:?} {:?}",
                    stringify!($reader),
                    self.span(),
                    self.text()
                )
            }
        }
    };
}

/// Declares the reader of the records in one vector of the tree.
macro_rules! reader {
    ($(#[$doc:meta])* $reader:ident($vector:ident: $record:ty), span: $($span:ident).+) => {
        reader!($(#[$doc])* $reader($vector: $record));

        impl $reader<'_> {
            /// From the first token of the node to its last.
            #[inline]
            pub fn span(self) -> crate::Span {
                self.record.$($span).+
            }
        }
    };
    ($(#[$doc:meta])* $reader:ident($vector:ident: $record:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $reader<'a> {
            document: &'a crate::Document,
            record: &'a $record,
            index: u32,
        }

        impl<'a> $reader<'a> {
            #[inline]
            pub(crate) fn new(document: &'a crate::Document, index: u32) -> Self {
                Self { document, record: &document.tree.$vector[index as usize], index }
            }

            /// A handle without a lifetime, for [`Document::node`](crate::Document::node).
            #[inline]
            pub fn id(self) -> crate::ast::NodeId {
                crate::ast::node::NodeId(self.index)
            }
        }

        impl<'a> crate::ast::Node<'a> for $reader<'a> {}

        impl<'a> crate::ast::node::Find<'a> for $reader<'a> {
            #[inline]
            fn find(document: &'a crate::Document, id: crate::ast::NodeId) -> Option<Self> {
                let record = document.tree.$vector.get(id.0 as usize)?;
                Some(Self { document, record, index: id.0 })
            }
        }

        node_methods!($reader);
    };
}

/// Gives a reader the methods for its record's `Head`.
macro_rules! head_methods {
    ($reader:ident $(.$head:ident)?, named) => {
        head_methods!($reader $(.$head)?);

        impl<'a> $reader<'a> {
            /// The name.
            #[inline]
            pub fn name(self) -> crate::ast::Name<'a> {
                crate::ast::Name::new(self.document, self.record$(.$head)?.name)
            }
        }
    };
    ($reader:ident $(.$head:ident)?) => {
        impl<'a> $reader<'a> {
            /// The string that documents the node.
            #[inline]
            pub fn description(self) -> Option<crate::ast::StringValue<'a>> {
                let head = &self.record$(.$head)?;
                let span = crate::Span::new(head.span.start(), head.description_end);
                (!span.is_empty()).then(|| crate::ast::StringValue::new(self.document, span))
            }

            /// The directives applied to the node.
            #[inline]
            pub fn directives(self) -> crate::ast::Directives<'a> {
                crate::ast::Directives::new(self.document, self.record$(.$head)?.directives)
            }
        }
    };
}

mod definition;
mod directive;
mod executable;
mod member;
mod name;
mod node;
mod takes_directives;
mod ty;
mod value;

pub use crate::keyword::{DirectiveLocation, OperationKind, TypeKind};
pub use definition::{Definition, RootOperationType, SchemaDefinition, TypeDefinition};
pub use directive::{Directive, DirectiveDefinition, Directives};
pub use executable::{
    Field, FragmentDefinition, FragmentSpread, InlineFragment, OperationDefinition, Selection,
    Selections, VariableDefinition,
};
pub use member::{EnumValueDefinition, FieldDefinition, InputValueDefinition};
pub use name::Name;
pub use node::{Node, NodeId};
pub use takes_directives::TakesDirectives;
pub use ty::{Type, Wrapping};
pub use value::{Argument, Arguments, StringValue, Value, ValueKind, Values};

#[cfg(doc)]
use crate::Document;
