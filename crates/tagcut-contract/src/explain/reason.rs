//! One step of an explanation.

use smol_str::SmolStr;
use tagcut_diagnostics::Location;
use tagcut_schema::{AppliedDirective, Element};

use crate::Evaluation;
use crate::names::Choice;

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
    /// Hidden: it is no part of an API schema, like a server's directive or a linked type that
    /// nothing visible needs.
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
    pub(super) evaluation: &'a Evaluation,
    pub(super) element: Element<'a>,
    pub(super) kind: ReasonKind,
    pub(super) next: Option<Element<'a>>,
    pub(super) directive: Option<AppliedDirective<'a>>,
    pub(super) tag: Option<SmolStr>,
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
        match (self.kind, self.choice()) {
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
        let location = match (self.place_in_filter(), self.directive) {
            (Some(in_filter), _) => in_filter,
            (None, Some(directive)) => directive.location(),
            (None, None) => self.element.location(),
        };
        location.original()
    }

    /// In a schema that was composed from subgraphs, the one whose `@tag` or `@inaccessible`
    /// decides.
    pub fn subgraph(&self) -> Option<&'a str> {
        let part = self
            .evaluation
            .schema
            .part_at(&self.directive?.location())?;
        Some(&part.name)
    }

    /// Where the operation or pattern that decides is written.
    fn place_in_filter(&self) -> Option<Location> {
        let filter = &self.evaluation.filter;
        match (self.kind, self.choice()) {
            (ReasonKind::Used, Some(Choice::Used(position))) => {
                Some(filter.used.as_ref()?[position].location.clone())
            }
            _ => filter.written.pattern(self.pattern()?),
        }
    }

    fn choice(&self) -> Option<Choice> {
        self.evaluation
            .verdicts
            .chosen
            .shown
            .get(&self.element.id())
            .copied()
    }
}
