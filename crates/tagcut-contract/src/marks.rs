//! A byte per element: whether it is included, excluded or inaccessible, by itself or through what
//! holds it.

use tagcut_schema::ElementId;

/// What the filter makes of an element's tags.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks(u8);

impl Marks {
    pub(crate) const INCLUDED: u8 = 1;
    pub(crate) const EXCLUDED: u8 = 1 << 1;
    /// The two above, as a container has them.
    const INHERITED: u8 = 2;
    pub(crate) const INACCESSIBLE: u8 = 1 << 4;

    pub(crate) fn is_included_itself(self) -> bool {
        self.0 & Self::INCLUDED != 0
    }

    pub(crate) fn is_included(self) -> bool {
        self.0 & (Self::INCLUDED | Self::INCLUDED << Self::INHERITED) != 0
    }

    pub(crate) fn is_excluded_itself(self) -> bool {
        self.0 & Self::EXCLUDED != 0
    }

    pub(crate) fn is_excluded(self) -> bool {
        self.0 & (Self::EXCLUDED | Self::EXCLUDED << Self::INHERITED) != 0
    }

    pub(crate) fn is_inaccessible(self) -> bool {
        self.0 & Self::INACCESSIBLE != 0
    }

    #[inline]
    pub(crate) fn inherit(self, container: Self) -> Self {
        let flowing =
            (container.0 | container.0 >> Self::INHERITED) & (Self::INCLUDED | Self::EXCLUDED);
        Self(self.0 | flowing << Self::INHERITED)
    }
}

/// Sets a bit in the marks of each of `elements`.
pub(crate) fn mark<'e>(
    marks: &mut [Marks],
    elements: impl IntoIterator<Item = &'e ElementId>,
    bit: u8,
) {
    for id in elements {
        marks[id.index()].0 |= bit;
    }
}
