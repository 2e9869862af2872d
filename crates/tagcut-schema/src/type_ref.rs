use std::fmt;

use tagcut_syntax::ast::{self, Wrapping};

use crate::{Element, Schema, Type, TypeRef};

impl Schema {
    /// Looks up a type that is written elsewhere, such as that of a variable. `None` if it is not
    /// defined.
    pub fn resolve(&self, ty: ast::Type<'_>) -> Option<TypeRef<'_>> {
        Some(TypeRef {
            named: self.type_named(ty.name().text())?,
            wrapping: ty.wrapping(),
        })
    }
}

impl<'a> TypeRef<'a> {
    #[inline]
    pub(crate) fn new(named: Element<'a>, wrapping: Wrapping) -> Self {
        Self {
            named: Type(named),
            wrapping,
        }
    }

    /// The type inside all wrappers. See [`Type::is_defined`].
    #[inline]
    pub fn named(self) -> Type<'a> {
        self.named
    }

    /// The wrappers.
    #[inline]
    pub fn wrapping(self) -> Wrapping {
        self.wrapping
    }

    /// Whether the outermost wrapper is `!`.
    #[inline]
    pub fn is_non_null(self) -> bool {
        self.wrapping.is_non_null()
    }

    /// Whether the type is a list, nullable or not.
    #[inline]
    pub fn is_list(self) -> bool {
        self.wrapping.is_list()
    }

    /// The type of a list's items, or `None` if the type is no list.
    #[inline]
    pub fn item(self) -> Option<Self> {
        Some(Self {
            wrapping: self.wrapping.item()?,
            ..self
        })
    }
}

impl fmt::Display for TypeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wrapping.write_around(self.named.name(), f)
    }
}

impl fmt::Debug for TypeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
