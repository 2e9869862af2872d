//! Why an element is hidden, or how it is reached.

mod lost_paths;
mod reason;
mod wording;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, ElementId, ElementKind, Origin, Type};

pub use reason::{Reason, ReasonKind};

use crate::Evaluation;
use crate::engine::Cause;
use crate::index::{Class, is_root};
use crate::names::Choice;

/// How far a diagnostic follows reasons. Only a cascade makes longer chains, and following all
/// would be quadratic.
const LONGEST_CHAIN: usize = 32;

/// The rule that decides for an element, and the element that the next step is about.
struct Why<'a> {
    kind: ReasonKind,
    next: Option<Element<'a>>,
}

impl<'a> Why<'a> {
    fn last(kind: ReasonKind) -> Self {
        Self { kind, next: None }
    }

    fn leading_to(kind: ReasonKind, next: Option<Element<'a>>) -> Self {
        Self { kind, next }
    }
}

impl Evaluation {
    /// Why an element of the schema is hidden or visible: the first step only.
    pub fn reason<'a>(&'a self, element: Element<'a>) -> Reason<'a> {
        let Why { kind, next } = if self.shows(element) {
            self.why_visible(element)
        } else if self.schema.contains(element) {
            self.why_hidden(element)
        } else {
            Why::last(ReasonKind::NotInApi)
        };
        let tags = &self.schema.index().tags;
        let mut reason = Reason {
            evaluation: self,
            element,
            kind,
            next,
            directive: None,
            tag: None,
        };
        let tag = match kind {
            ReasonKind::Excluded => tags.find(element, &self.filter.excluded),
            ReasonKind::Included => tags.find(element, &self.filter.included),
            _ => None,
        };
        if let Some(tag) = tag {
            reason.directive = Some(tag.applied);
            reason.tag = Some(tag.name.into());
        } else if kind == ReasonKind::Inaccessible {
            reason.directive = tags.find_inaccessible(element);
        }
        reason
    }

    /// Why an element of the schema is hidden or visible, step by step back to a tag or to the lack
    /// of one.
    pub fn reasons<'a>(
        &'a self,
        element: Element<'a>,
    ) -> impl Iterator<Item = Reason<'a>> + use<'a> {
        let mut seen = FxHashSet::from_iter([element]);
        std::iter::successors(Some(self.reason(element)), move |step| {
            let next = step.next?;
            // Reasons can lead in a circle, which ends the chain.
            if !seen.insert(next) {
                return None;
            }
            Some(self.reason(next))
        })
    }

    /// The last of the reasons that a diagnostic follows.
    pub(crate) fn root_reason<'a>(&'a self, element: Element<'a>) -> Option<Reason<'a>> {
        self.reasons(element).take(LONGEST_CHAIN).last()
    }

    /// Adds to a diagnostic why an element is hidden or visible: the first step, and the last if
    /// that is near.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn point_at_reasons(&self, mut diagnostic: Diagnostic, element: Element<'_>) -> Diagnostic {
        let mut chain = self.reasons(element).take(LONGEST_CHAIN);
        let first = chain.next();
        for step in [first, chain.last()].into_iter().flatten() {
            diagnostic = diagnostic.with_related(step.location(), step.to_string());
        }
        diagnostic
    }

    /// When unreachable types are hidden, how a visible type is reached: a starting type or
    /// directive, then fields, arguments and types, ending with `ty`. Otherwise, and for a built-in
    /// type, empty.
    pub fn path_to<'a>(&'a self, ty: Type<'a>) -> Vec<Element<'a>> {
        let has_path =
            self.shows(ty) && ty.origin() != Origin::BuiltIn && self.reached_through(*ty).is_some();
        if !has_path {
            return Vec::new();
        }
        let mut path = vec![*ty];
        let mut definition = *ty;
        // A starting point is reached through itself.
        while let Some(id) = self.reached_through(definition)
            && id != definition.id()
        {
            let through = self.schema.element(id);
            path.push(through);
            definition = through.definition();
        }
        if path.last() != Some(&definition) {
            path.push(definition);
        }
        path.reverse();
        path
    }

    fn reached_through(&self, definition: Element<'_>) -> Option<ElementId> {
        *self.verdicts.reached_through.get(definition.id().index())?
    }

    fn why_hidden<'a>(&'a self, element: Element<'a>) -> Why<'a> {
        let parent_cause = element.parent().map(|parent| self.verdicts.cause(parent));
        match self.verdicts.cause(element) {
            Cause::Excluded if self.verdicts.chosen.hidden.contains_key(&element.id()) => {
                Why::last(ReasonKind::HiddenByPattern)
            }
            Cause::Excluded => Why::last(ReasonKind::Excluded),
            Cause::Inaccessible => Why::last(ReasonKind::Inaccessible),
            Cause::NotIncluded if parent_cause != Some(Cause::NotIncluded) => {
                Why::last(ReasonKind::NotIncluded)
            }
            Cause::NotIncluded | Cause::Container => {
                Why::leading_to(ReasonKind::InHiddenParent, element.parent())
            }
            Cause::Emptied => Why::leading_to(ReasonKind::Emptied, first_child(element)),
            Cause::NoImplementer => {
                Why::leading_to(ReasonKind::NotImplemented, first_implementation(element))
            }
            Cause::Unreachable => Why::leading_to(ReasonKind::Unreachable, self.lost_path(element)),
            Cause::Cascade => {
                let conflict = self.verdicts.resolved.get(&element.id());
                let hidden = conflict.map(|conflict| self.schema.element(conflict.hidden));
                Why::leading_to(ReasonKind::Cascaded, hidden)
            }
            Cause::Shown | Cause::Absent | Cause::Unused => Why::last(ReasonKind::NotInApi),
        }
    }

    fn why_visible<'a>(&'a self, element: Element<'a>) -> Why<'a> {
        let class = self.schema.index().class(element);
        let marks = self.verdicts.marks(element);
        let definition = element.definition();
        let is_on_demand =
            (element.origin() == Origin::Prelude || class == Class::Linked) && !is_root(definition);
        match class {
            Class::BuiltIn | Class::Fixed | Class::Absent => Why::last(ReasonKind::Exempt),
            _ if is_on_demand => match self.visible_referrer(definition) {
                None => Why::last(ReasonKind::Exempt),
                referrer => Why::leading_to(ReasonKind::Referenced, referrer),
            },
            _ if !self.filter.has_include_list() => Why::last(ReasonKind::NotExcluded),
            _ if marks.is_included_itself() => self.why_included(element),
            _ if marks.is_included() => {
                Why::leading_to(ReasonKind::InIncludedParent, element.parent())
            }
            Class::Follows if element.kind() == ElementKind::Argument => {
                Why::last(ReasonKind::Exempt)
            }
            _ => match element
                .members()
                .find(|&member| self.is_shown_by_a_tag_inside(member))
            {
                None => Why::leading_to(ReasonKind::Referenced, self.visible_referrer(definition)),
                member => Why::leading_to(ReasonKind::HasVisibleMember, member),
            },
        }
    }

    fn why_included<'a>(&'a self, element: Element<'a>) -> Why<'a> {
        match self.verdicts.chosen.shown.get(&element.id()) {
            None => Why::last(ReasonKind::Included),
            Some(Choice::Pattern(_)) => Why::last(ReasonKind::ShownByPattern),
            Some(Choice::Used(_)) => Why::last(ReasonKind::Used),
            Some(&Choice::NeededBy(other)) => {
                Why::leading_to(ReasonKind::Needed, Some(self.schema.element(other)))
            }
            Some(Choice::Filler) => Why::last(ReasonKind::Needed),
        }
    }

    /// Something visible outside a definition that refers to it.
    fn visible_referrer<'a>(&'a self, definition: Element<'a>) -> Option<Element<'a>> {
        let mut referrers = self.schema.index().referring_elements(definition);
        referrers.find(|&referrer| self.shows(referrer) && referrer.definition() != definition)
    }

    fn is_shown_by_a_tag_inside(&self, member: Element<'_>) -> bool {
        let mut inside = member.members().chain([member]);
        self.shows(member) && inside.any(|element| self.verdicts.marks(element).is_included())
    }
}

/// The first field or value of a type, or the first member of a union.
fn first_child(element: Element<'_>) -> Option<Element<'_>> {
    if let Some(member) = element.members().next() {
        return Some(member);
    }
    Some(*element.as_type()?.mentions().next()?.ty())
}

/// The first object type's version of an interface's field.
fn first_implementation(field: Element<'_>) -> Option<Element<'_>> {
    let object = field.definition().as_type()?.possible_types().next()?;
    object.member_by_id(field.name_id())
}
