use std::fmt;

use tagcut_lexer::Lexer;

use super::Name;
use crate::records::TypeRecord;
use crate::{Document, MAX_NESTING, Span, TokenKind};

/// A reference to a type, such as `[Int!]`. Displays without white space.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    document: &'a Document,
    record: TypeRecord,
}

node_methods!(Type);

impl<'a> Type<'a> {
    #[inline]
    pub(crate) fn new(document: &'a Document, record: TypeRecord) -> Self {
        Self { document, record }
    }

    /// From the first bracket to the last `!`.
    #[inline]
    pub fn span(self) -> Span {
        self.record.span
    }

    /// The name inside all wrappers.
    #[inline]
    pub fn name(self) -> Name<'a> {
        Name::new(self.document, self.record.name)
    }

    /// Whether the outermost wrapper is `!`.
    #[inline]
    pub fn is_non_null(self) -> bool {
        self.document.source().text().as_bytes()[self.record.span.range()].ends_with(b"!")
    }

    /// The list and non-null wrappers around the name.
    #[inline]
    pub fn wrapping(self) -> Wrapping {
        let text = self.document.source().text();
        let suffix = Span::new(self.record.name.end(), self.record.span.end());
        // The common suffixes are told by their bytes, which spares lexing them.
        match text.as_bytes()[suffix.range()] {
            [] => Wrapping::NONE,
            [b'!'] => Wrapping::NONE.non_null(),
            [b']'] => Wrapping {
                lists: 1,
                is_non_null: false,
                non_null_items: 0,
            },
            [b'!', b']'] => Wrapping {
                lists: 1,
                is_non_null: false,
                non_null_items: 1,
            },
            [b'!', b']', b'!'] => Wrapping {
                lists: 1,
                is_non_null: true,
                non_null_items: 1,
            },
            _ => Wrapping::of_suffix(Lexer::within(text, suffix)),
        }
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wrapping().write_around(self.name().text(), f)
    }
}

/// The list and non-null wrappers of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wrapping {
    lists: u8,
    is_non_null: bool,
    /// Whether each list's items are non-null. The lowest bit is for the outermost list.
    non_null_items: u128,
}

impl Wrapping {
    /// No wrappers: a nullable named type.
    pub const NONE: Self = Self {
        lists: 0,
        is_non_null: false,
        non_null_items: 0,
    };

    /// Whether the outermost wrapper is `!`.
    #[inline]
    pub fn is_non_null(self) -> bool {
        self.is_non_null
    }

    /// Whether the type is a list, nullable or not.
    #[inline]
    pub fn is_list(self) -> bool {
        self.lists > 0
    }

    /// The same with an outermost `!`.
    #[inline]
    #[must_use]
    pub fn non_null(self) -> Self {
        Self {
            is_non_null: true,
            ..self
        }
    }

    /// The same without an outermost `!`.
    #[inline]
    #[must_use]
    pub fn nullable(self) -> Self {
        Self {
            is_non_null: false,
            ..self
        }
    }

    /// The wrappers of a list's items, or `None` if the type is no list.
    #[inline]
    pub fn item(self) -> Option<Self> {
        let lists = self.lists.checked_sub(1)?;
        Some(Self {
            lists,
            is_non_null: self.non_null_items & 1 == 1,
            non_null_items: self.non_null_items >> 1,
        })
    }

    /// Whether every value that fits these wrappers fits `other` too: the same lists, and no `!`
    /// missing.
    pub fn fits_in(self, other: Self) -> bool {
        self.lists == other.lists
            && (self.is_non_null || !other.is_non_null)
            && other.non_null_items & !self.non_null_items == 0
    }

    /// Writes `name` inside the wrappers.
    ///
    /// # Errors
    ///
    /// Passes on the errors of `out`.
    #[inline]
    pub fn write_around(self, name: &str, out: &mut impl fmt::Write) -> fmt::Result {
        for _ in 0..self.lists {
            out.write_char('[')?;
        }
        out.write_str(name)?;
        for level in (0..self.lists).rev() {
            let has_non_null_items = self.non_null_items >> level & 1 == 1;
            out.write_str(if has_non_null_items { "!]" } else { "]" })?;
        }
        if self.is_non_null {
            out.write_char('!')
        } else {
            Ok(())
        }
    }

    /// Reads the tokens after a type's name, which close its wrappers from the inside out.
    fn of_suffix(tokens: Lexer<'_>) -> Self {
        let mut wrapping = Self::NONE;
        for token in tokens {
            match token.kind() {
                TokenKind::Bang => wrapping = wrapping.non_null(),
                TokenKind::RightBracket if usize::from(wrapping.lists) < MAX_NESTING => {
                    wrapping = wrapping.in_a_list();
                }
                _ => {}
            }
        }
        wrapping
    }

    fn in_a_list(self) -> Self {
        Self {
            lists: self.lists + 1,
            is_non_null: false,
            non_null_items: self.non_null_items << 1 | u128::from(self.is_non_null),
        }
    }
}
