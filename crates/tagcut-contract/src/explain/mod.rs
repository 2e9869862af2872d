//! Why an element is hidden, or how it is reached.

mod lost_paths;
mod wording;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{AppliedDirective, Element, ElementKind, OperationKind, Origin, Type};

use crate::Evaluation;
use crate::engine::{Cause, ConflictKind};
use crate::index::Class;
use crate::names::Choice;

/// How far a diagnostic follows reasons. Only a cascade makes longer chains, and following all would be quadratic.
pub(crate) const LONGEST_CHAIN: usize = 32;

/// The rule behind a [`Reason`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReasonKind {
    /// Hidden: it has an excluded tag.
    Excluded,
    /// Hidden: it has `@inaccessible`.
    Inaccessible,
    /// Hidden: there is an include list, and it has none of those tags.
    NotIncluded,
    /// Hidden: what holds it is hidden.
    InHiddenParent,
    /// Hidden: all its members are hidden.
    Emptied,
    /// Hidden: it is an interface's field that no object type shows.
    NotImplemented,
    /// Hidden: nothing visible leads to it.
    Unreachable,
    /// Hidden by a cascade, to resolve a conflict.
    Cascaded,
    /// Hidden: it is no part of an API schema, like a server's directive or a linked type that nothing visible needs.
    NotInApi,
    /// Visible: it has an included tag.
    Included,
    /// Visible: it inherits an included tag from what holds it.
    InIncludedParent,
    /// Visible: it has a visible member.
    HasVisibleMember,
    /// Visible: something visible refers to it, or to the type that holds it.
    Referenced,
    /// Visible: there is no include list, and nothing hides it.
    NotExcluded,
    /// Visible: tags do not decide for it, as for a built-in.
    Exempt,
    /// Hidden: a pattern to hide matches it.
    HiddenByPattern,
    /// Visible: a pattern to show matches it.
    ShownByPattern,
    /// Visible: an operation uses it.
    Used,
    /// Visible: what operations use would not be a valid schema without it.
    Needed,
}

/// One step in why an element is hidden or visible. Displays as a sentence without a full stop.
#[derive(Clone)]
pub struct Reason<'a> {
    evaluation: &'a Evaluation,
    element: Element<'a>,
    kind: ReasonKind,
    next: Option<Element<'a>>,
    directive: Option<AppliedDirective<'a>>,
    tag: Option<SmolStr>,
}

impl<'a> Reason<'a> {
    /// The element that this step is about.
    pub fn element(&self) -> Element<'a> {
        self.element
    }

    /// The rule.
    pub fn kind(&self) -> ReasonKind {
        self.kind
    }

    /// The element that the next step is about.
    pub fn next(&self) -> Option<Element<'a>> {
        self.next
    }

    /// The included or excluded tag that decides.
    pub fn tag(&self) -> Option<&str> {
        self.tag.as_deref()
    }

    /// The pattern that decides.
    pub fn pattern(&self) -> Option<&'a str> {
        let Evaluation {
            filter, verdicts, ..
        } = self.evaluation;
        match (self.kind, self.evaluation.choice(self.element)) {
            (ReasonKind::HiddenByPattern, _) => {
                Some(&filter.hidden[*verdicts.chosen.hidden.get(&self.element.id())?])
            }
            (ReasonKind::ShownByPattern, Some(Choice::Pattern(position))) => {
                Some(&filter.shown[position])
            }
            _ => None,
        }
    }

    /// The `@tag`, `@inaccessible`, pattern or operation that decides, or else the element's name.
    pub fn location(&self) -> Location {
        let filter = &self.evaluation.filter;
        let in_filter = match (self.kind, self.evaluation.choice(self.element)) {
            (ReasonKind::Used, Some(Choice::Used(position))) => filter
                .used
                .as_ref()
                .map(|uses| uses[position].location.clone()),
            _ => self
                .pattern()
                .and_then(|pattern| filter.written.pattern(pattern)),
        };
        in_filter
            .or(self.directive.map(AppliedDirective::location))
            .unwrap_or_else(|| self.element.location())
            .original()
    }

    /// In a schema that was composed from subgraphs, the one whose `@tag` or `@inaccessible` decides.
    pub fn subgraph(&self) -> Option<&'a str> {
        self.evaluation
            .schema
            .subgraph_at(&self.directive?.location())
            .map(|part| part.name.as_str())
    }
}

impl Evaluation {
    /// Why an element of the schema is hidden or visible: the first step only.
    pub fn reason<'a>(&'a self, element: Element<'a>) -> Reason<'a> {
        let (kind, next) = match self.shows(element) {
            true => self.why_visible(element),
            false if self.schema.contains(element) => self.why_hidden(element),
            false => (ReasonKind::NotInApi, None),
        };
        let reason = Reason {
            evaluation: self,
            element,
            kind,
            next,
            directive: None,
            tag: None,
        };
        match kind {
            ReasonKind::Excluded => self.with_tag(reason, &self.filter.excluded),
            ReasonKind::Included => self.with_tag(reason, &self.filter.included),
            ReasonKind::Inaccessible => Reason {
                directive: self.schema.index().tags.find_inaccessible(element),
                ..reason
            },
            _ => reason,
        }
    }

    /// Why an element of the schema is hidden or visible, step by step back to a tag or to the lack of one.
    pub fn reasons<'a>(
        &'a self,
        element: Element<'a>,
    ) -> impl Iterator<Item = Reason<'a>> + use<'a> {
        let mut seen = FxHashSet::from_iter([element]);
        std::iter::successors(Some(self.reason(element)), move |step| {
            step.next
                .filter(|&next| seen.insert(next))
                .map(|next| self.reason(next))
        })
    }

    /// Adds to a diagnostic why an element is hidden or visible: the first step, and the last if that is near.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn point_at_reasons(&self, diagnostic: Diagnostic, element: Element<'_>) -> Diagnostic {
        let chain: Vec<_> = self.reasons(element).take(LONGEST_CHAIN).collect();
        let ends = chain.first().into_iter().chain(chain.iter().skip(1).last());
        ends.fold(diagnostic, |diagnostic, step| {
            diagnostic.with_related(step.location(), step.to_string())
        })
    }

    /// When unreachable types are hidden, how a visible type is reached: a starting type or directive, then fields,
    /// arguments and types, ending with `ty`. Otherwise, and for a built-in type, empty.
    pub fn path_to<'a>(&'a self, ty: Type<'a>) -> Vec<Element<'a>> {
        let through = |ty: Element<'a>| {
            self.verdicts
                .reached_through
                .get(ty.id().index())
                .copied()
                .flatten()
        };
        if !self.shows(ty) || ty.origin() == Origin::BuiltIn || through(*ty).is_none() {
            return Vec::new();
        }
        let mut path = vec![*ty];
        while let Some(last) = path.last().map(|last| last.definition()) {
            match through(last).filter(|&id| id != last.id()) {
                Some(id) => path.push(self.schema.element(id)),
                None => {
                    path.extend((path.last() != Some(&last)).then_some(last));
                    break;
                }
            }
        }
        path.reverse();
        path
    }

    fn choice(&self, element: Element<'_>) -> Option<Choice> {
        self.verdicts.chosen.shown.get(&element.id()).copied()
    }

    fn why_included<'a>(&'a self, element: Element<'a>) -> (ReasonKind, Option<Element<'a>>) {
        match self.choice(element) {
            None => (ReasonKind::Included, None),
            Some(Choice::Pattern(_)) => (ReasonKind::ShownByPattern, None),
            Some(Choice::Used(_)) => (ReasonKind::Used, None),
            Some(Choice::NeededBy(other)) => (ReasonKind::Needed, Some(self.schema.element(other))),
            Some(Choice::Filler) => (ReasonKind::Needed, None),
        }
    }

    fn with_tag<'a>(&self, reason: Reason<'a>, list: &[SmolStr]) -> Reason<'a> {
        let found = self
            .schema
            .index()
            .tags
            .find(reason.element, |name| list.iter().any(|tag| tag == name));
        let (directive, tag) = found.unzip();
        Reason {
            directive,
            tag,
            ..reason
        }
    }

    fn why_hidden<'a>(&'a self, element: Element<'a>) -> (ReasonKind, Option<Element<'a>>) {
        let parent_cause = element.parent().map(|parent| self.verdicts.cause(parent));
        match self.verdicts.cause(element) {
            Cause::Excluded if self.verdicts.chosen.hidden.contains_key(&element.id()) => {
                (ReasonKind::HiddenByPattern, None)
            }
            Cause::Excluded => (ReasonKind::Excluded, None),
            Cause::Inaccessible => (ReasonKind::Inaccessible, None),
            Cause::NotIncluded if parent_cause != Some(Cause::NotIncluded) => {
                (ReasonKind::NotIncluded, None)
            }
            Cause::NotIncluded | Cause::Container => (ReasonKind::InHiddenParent, element.parent()),
            Cause::Emptied => {
                let union_member = || {
                    element
                        .as_type()?
                        .mentions()
                        .next()
                        .map(|member| *member.ty())
                };
                (
                    ReasonKind::Emptied,
                    element.members().next().or_else(union_member),
                )
            }
            Cause::NoImplementer => {
                let object = element
                    .definition()
                    .as_type()
                    .and_then(|interface| interface.possible_types().next());
                (
                    ReasonKind::NotImplemented,
                    object.and_then(|object| object.member_by_id(element.name_id())),
                )
            }
            Cause::Unreachable => (ReasonKind::Unreachable, self.lost_path(element)),
            Cause::Cascade => (
                ReasonKind::Cascaded,
                self.resolved(element).map(|(_, hidden)| hidden),
            ),
            Cause::Shown | Cause::Absent | Cause::Unused => (ReasonKind::NotInApi, None),
        }
    }

    fn why_visible<'a>(&'a self, element: Element<'a>) -> (ReasonKind, Option<Element<'a>>) {
        let index = self.schema.index();
        let marks = self
            .verdicts
            .marks
            .get(element.id().index())
            .copied()
            .unwrap_or_default();
        let definition = element.definition();
        let referrer = || {
            let mut referrers = index
                .referrers
                .get(definition.id().index())
                .iter()
                .map(|&id| self.schema.element(id));
            referrers.find(|&referrer| self.shows(referrer) && referrer.definition() != definition)
        };
        let is_included =
            |member: &Element<'a>| self.shows(*member) && self.has_included_tag_inside(*member);
        let is_root = OperationKind::ALL
            .iter()
            .any(|&kind| self.schema.root(kind).is_some_and(|it| *it == definition));
        match index.class(element) {
            Class::BuiltIn | Class::Fixed | Class::Absent => (ReasonKind::Exempt, None),
            _ if (element.origin() == Origin::Prelude || index.class(element) == Class::Linked)
                && !is_root =>
            {
                referrer().map_or((ReasonKind::Exempt, None), |referrer| {
                    (ReasonKind::Referenced, Some(referrer))
                })
            }
            _ if !self.filter.has_include_list() => (ReasonKind::NotExcluded, None),
            _ if marks.is_included_itself() => self.why_included(element),
            _ if marks.is_included() => (ReasonKind::InIncludedParent, element.parent()),
            Class::Follows if element.kind() == ElementKind::Argument => (ReasonKind::Exempt, None),
            _ => match element.members().find(is_included) {
                Some(member) => (ReasonKind::HasVisibleMember, Some(member)),
                None => (ReasonKind::Referenced, referrer()),
            },
        }
    }

    fn has_included_tag_inside(&self, element: Element<'_>) -> bool {
        element
            .members()
            .chain([element])
            .any(|it| self.verdicts.marks(it).is_included())
    }

    /// The conflict that a cascade hid an element for, and the hidden element in it.
    fn resolved<'a>(&'a self, element: Element<'a>) -> Option<(ConflictKind, Element<'a>)> {
        self.verdicts
            .resolved
            .get(&element.id())
            .map(|conflict| (conflict.kind, self.schema.element(conflict.hidden)))
    }
}
