//! The readers: cheap handles into a schema. They all lead to each other, so they are declared here
//! together, and their methods are in `element.rs`, `readers.rs`, `applied.rs` and `type_ref.rs`.

use std::fmt;
use std::ops::Deref;

use tagcut_syntax::ast::{self, Wrapping};

use crate::records::{AppliedRecord, MentionRecord};
use crate::{DirectiveId, ElementId, EnumValueId, FieldId, InputValueId, Schema, TypeId};

/// A type, field, argument, input field, enum value or directive definition. Displays as its schema
/// coordinate.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) index: u32,
}

macro_rules! readers {
    ($($(#[$doc:meta])* $reader:ident: $id:ident, $syntax:ident;)+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct $reader<'a>(pub(crate) Element<'a>);

        impl<'a> $reader<'a> {
            /// A handle without a lifetime, for [`Schema::element`].
            #[inline]
            pub fn id(self) -> $id {
                $id(self.0.id())
            }

            /// The definition as it is written, without its extensions.
            #[inline]
            pub fn syntax(self) -> ast::$syntax<'a> {
                self.0.schema.syntax(self.0.record().node)
            }
        }

        impl<'a> Deref for $reader<'a> {
            type Target = Element<'a>;

            #[inline]
            fn deref(&self) -> &Element<'a> {
                &self.0
            }
        }

        impl<'a> From<$reader<'a>> for Element<'a> {
            #[inline]
            fn from(reader: $reader<'a>) -> Self {
                reader.0
            }
        }

        impl From<$reader<'_>> for ElementId {
            #[inline]
            fn from(reader: $reader<'_>) -> Self {
                reader.0.id()
            }
        }

        impl fmt::Display for $reader<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        impl fmt::Debug for $reader<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&self.0, f)
            }
        }
    )+};
}

readers! {
    /// A named type, with its extensions merged.
    Type: TypeId, TypeDefinition;
    /// A field of an object type or interface.
    Field: FieldId, FieldDefinition;
    /// An argument, an input field or a member of a tagged type.
    InputValue: InputValueId, InputValueDefinition;
    /// A value of an enum.
    EnumValue: EnumValueId, EnumValueDefinition;
    /// A directive definition.
    Directive: DirectiveId, DirectiveDefinition;
}

/// A type named after `implements`, in a union or as a root.
#[derive(Clone, Copy)]
pub struct TypeMention<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) record: &'a MentionRecord,
}

/// A use of a directive in a schema.
#[derive(Clone, Copy)]
pub struct AppliedDirective<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) record: &'a AppliedRecord,
}

/// A named type inside list and non-null wrappers. Displays as `[Int!]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TypeRef<'a> {
    pub(crate) named: Type<'a>,
    pub(crate) wrapping: Wrapping,
}
