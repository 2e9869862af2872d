//! Handles without a lifetime. An ID means something only to the schema that gave it out.

use std::sync::atomic::{AtomicU32, Ordering};

/// Tells one schema from the others of a process, so that an ID which outlives a reload names
/// nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Stamp(u32);

impl Stamp {
    pub(crate) fn next() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Any element of a schema. IDs are dense, and an element's ID is greater than its parent's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ElementId {
    pub(crate) index: u32,
    pub(crate) stamp: Stamp,
}

impl ElementId {
    /// The position in [`Schema::elements`](crate::Schema::elements), for tables that have a row
    /// per element.
    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// An interned name. Two elements have the same name exactly if they have the same `NameId`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(pub(crate) u32);

impl NameId {
    /// A dense number below [`Schema::name_count`](crate::Schema::name_count).
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

macro_rules! typed_ids {
    ($($id:ident: $reader:ident,)+) => {$(
        #[doc = concat!(
            "The [`ElementId`] of a [`", stringify!($reader), "`]",
            "(crate::", stringify!($reader), ")."
        )]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub(crate) ElementId);

        impl $id {
            /// See [`ElementId::index`].
            #[inline]
            pub fn index(self) -> usize {
                self.0.index()
            }
        }

        impl From<$id> for ElementId {
            #[inline]
            fn from(id: $id) -> Self {
                id.0
            }
        }
    )+};
}

typed_ids! {
    TypeId: Type,
    FieldId: Field,
    InputValueId: InputValue,
    EnumValueId: EnumValue,
    DirectiveId: Directive,
}
