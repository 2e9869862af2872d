//! What the engine finds: why each element is hidden, and the conflicts that are left.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Location;
use tagcut_schema::{DirectiveId, ElementId};

use crate::marks::Marks;
use crate::names::Chosen;

/// Why an element is hidden. What is inside a hidden element is hidden too, so `Shown` alone means
/// visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Shown,
    /// No part of any API schema.
    Absent,
    /// A linked or prelude type that nothing visible needs.
    Unused,
    Excluded,
    Inaccessible,
    NotIncluded,
    Container,
    Emptied,
    NoImplementer,
    Unreachable,
    /// Hidden to resolve the conflict in [`Verdicts::resolved`].
    Cascade,
}

/// What the engine found.
#[derive(Default)]
pub(crate) struct Verdicts {
    pub causes: Vec<Cause>,
    pub marks: Vec<Marks>,
    pub chosen: Chosen,
    /// Per definition, what the walk of step 7 reached it through. A starting point has itself.
    pub reached_through: Vec<Option<ElementId>>,
    pub kept: Vec<DirectiveId>,
    pub conflicts: Vec<Conflict>,
    pub resolved: FxHashMap<ElementId, Conflict>,
    /// The elements that the cascade hid, or that went with those.
    pub cascaded: Vec<ElementId>,
}

impl Verdicts {
    #[inline]
    pub(crate) fn cause(&self, element: impl Into<ElementId>) -> Cause {
        self.causes
            .get(element.into().index())
            .copied()
            .unwrap_or(Cause::Absent)
    }

    #[inline]
    pub(crate) fn marks(&self, element: impl Into<ElementId>) -> Marks {
        self.marks[element.into().index()]
    }

    #[inline]
    pub(crate) fn shows(&self, element: impl Into<ElementId>) -> bool {
        self.cause(element) == Cause::Shown
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConflictKind {
    /// `visible` has the type `hidden`.
    Referenced,
    /// A value that is printed with `visible` names `hidden`.
    Mentioned,
    /// `visible` requires its member `hidden`.
    Required,
    /// `visible` has no finite value without `hidden`.
    Uninhabitable,
    /// `visible` is on an interface, and `hidden` is its counterpart on an implementer.
    Implemented,
    /// `visible` is a required argument on an implementer, and `hidden` is its counterpart on an
    /// interface.
    RequiredByImplementer,
    /// `hidden` is the query root.
    QueryRoot,
    /// `hidden` is to be hidden by its own tag, and cannot be.
    Disallowed,
}

#[derive(Clone)]
pub(crate) struct Conflict {
    pub kind: ConflictKind,
    pub visible: Option<ElementId>,
    pub hidden: ElementId,
    /// What a cascade hides to resolve it, if anything can be.
    pub repair: Option<ElementId>,
    /// Where a value names the hidden element.
    pub mention: Option<Location>,
}
