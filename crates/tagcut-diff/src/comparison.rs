//! Pairs up the elements of two contracts by name.

use std::cell::OnceCell;

use tagcut_contract::{Contract, ReasonKind};
use tagcut_diagnostics::{Code, Diagnostic};
use tagcut_schema::{Element, ElementKind, OperationKind, Origin, TaggedUses, Unasked, View};

use crate::access::OldGuards;
use crate::placing::EditedFiles;
use crate::{Change, Class, blind_spots, codes};

pub(crate) struct Comparison<'a> {
    pub old: &'a Contract,
    pub new: &'a Contract,
    pub old_view: View<'a>,
    pub new_view: View<'a>,
    pub old_tagged_uses: TaggedUses,
    pub unasked: Unasked,
    pub old_guards: OldGuards<'a>,
    /// The names of the directives whose uses are compared.
    pub kept: Vec<&'a str>,
    pub edited: OnceCell<EditedFiles<'a>>,
    /// Whether there is an old contract. If not, `old` is only a stand-in.
    has_a_past: bool,
    changes: Vec<Change>,
}

/// The element of `view`'s whole schema that has the same coordinate, hidden or not.
pub(crate) fn counterpart<'a>(element: Element<'_>, view: View<'a>) -> Option<Element<'a>> {
    let name = element.name();
    let schema = view.schema();
    match (element.parent(), element.kind()) {
        (Some(parent), _) => counterpart(parent, view)?.member(name),
        (None, ElementKind::Directive) => view
            .directive_named(name)
            .or(schema.directive_named(name))
            .map(Element::from),
        (None, _) => schema.type_named(name).map(Element::from),
    }
}

pub(crate) fn visible_counterpart<'a>(element: Element<'_>, view: View<'a>) -> Option<Element<'a>> {
    counterpart(element, view).filter(|&other| view.shows(other))
}

fn definitions(view: View<'_>) -> impl Iterator<Item = Element<'_>> {
    view.types()
        .map(Element::from)
        .chain(view.directives().map(Element::from))
}

impl<'a> Comparison<'a> {
    pub(crate) fn new(old: &'a Contract, new: &'a Contract) -> Self {
        let old_view = View::from(old.api());
        let new_view = View::from(new.api());
        Self {
            old,
            new,
            old_view,
            new_view,
            old_tagged_uses: old_view.tagged_uses(),
            unasked: blind_spots::unasked(old, new),
            old_guards: OldGuards::Own,
            kept: Vec::new(),
            edited: OnceCell::new(),
            has_a_past: true,
            changes: Vec::new(),
        }
    }

    pub(crate) fn expose_all(mut self) -> Vec<Change> {
        self.has_a_past = false;
        for definition in definitions(self.new_view) {
            if definition.origin() != Origin::BuiltIn {
                self.exposed(definition);
            }
        }
        self.changes
    }

    /// Whether an element that only the old contract shows may be in the new one too.
    pub(crate) fn may_still_be_there(&self, old: Element<'a>) -> bool {
        blind_spots::may_be_in_both(old, self.old, self.new, counterpart(old, self.new_view))
    }

    pub(crate) fn may_have_been_there(&self, new: Element<'a>) -> bool {
        blind_spots::may_be_in_both(new, self.new, self.old, counterpart(new, self.old_view))
    }

    /// Gives a finding about the old schema a place in the new one: what had the element, or else
    /// the query root.
    pub(crate) fn anchored(&self, diagnostic: Diagnostic, old: Element<'a>) -> Diagnostic {
        let mut around = std::iter::successors(Some(old), |it| it.parent());
        let nearest = around.find_map(|it| counterpart(it, self.new_view));
        let root = self.new.schema().root(OperationKind::Query);
        match nearest.or(root.map(Element::from)) {
            Some(anchor) => diagnostic.anchored_at(anchor.location()),
            None => diagnostic,
        }
    }

    pub(crate) fn run(mut self, old_guards: OldGuards<'a>) -> Vec<Change> {
        self.old_guards = old_guards;
        self.kept = self.kept_names();
        self.compare_access();
        self.compare_kept_uses_on_schema();
        self.compare_roots();
        self.compare_lists(definitions(self.old_view), definitions(self.new_view));
        self.compare_reach();
        self.changes
    }

    /// Compares two lists of visible siblings. Recursion ends at arguments.
    pub(crate) fn compare_lists(
        &mut self,
        old: impl Iterator<Item = Element<'a>>,
        new: impl Iterator<Item = Element<'a>>,
    ) {
        for old in old {
            match visible_counterpart(old, self.new_view) {
                Some(new) if old.origin() == Origin::BuiltIn && new.origin() == Origin::BuiltIn => {
                }
                Some(new) if old.parent().is_none() => self.compare_definitions(old, new),
                Some(new) => self.compare_members(old, new),
                None if self.may_still_be_there(old) => {}
                None => self.removed(old),
            }
        }
        for new in new {
            if visible_counterpart(new, self.old_view).is_none() && !self.may_have_been_there(new) {
                self.added(new);
                self.exposed(new);
            }
        }
    }

    fn removed(&mut self, old: Element<'a>) {
        let is_on_directive = old.definition().kind() == ElementKind::Directive;
        let code = match old.kind() {
            ElementKind::Type => &codes::TYPE_REMOVED,
            ElementKind::Directive => &codes::DIRECTIVE_REMOVED,
            ElementKind::EnumValue => &codes::VALUE_REMOVED_FROM_ENUM,
            ElementKind::Argument if is_on_directive => &codes::DIRECTIVE_ARG_REMOVED,
            ElementKind::Argument => &codes::ARG_REMOVED,
            _ => &codes::FIELD_REMOVED,
        };
        let noun = old.kind().noun();
        let diagnostic = match counterpart(old, self.new_view) {
            Some(hidden) => {
                let diagnostic = change(code, format!("the {noun} `{old}` is now hidden"))
                    .at(self.places(old, hidden).1, "");
                self.new.point_at_reasons(diagnostic, hidden)
            }
            None => {
                let message = format!("the {noun} `{old}` was removed");
                let diagnostic = change(code, message).at(old.location(), "in the old schema");
                self.anchored(diagnostic, old)
            }
        };
        self.record(old, diagnostic);
    }

    fn added(&mut self, new: Element<'a>) {
        let is_on_directive = new.definition().kind() == ElementKind::Directive;
        let code = match (new.kind(), new.is_required()) {
            (ElementKind::Type, _) => &codes::TYPE_ADDED,
            (ElementKind::Directive, _) => &codes::DIRECTIVE_ADDED,
            (ElementKind::Field, _) => &codes::FIELD_ADDED,
            (ElementKind::EnumValue, _) => &codes::VALUE_ADDED_TO_ENUM,
            (ElementKind::Argument, true) if is_on_directive => {
                &codes::REQUIRED_DIRECTIVE_ARG_ADDED
            }
            (ElementKind::Argument, false) if is_on_directive => {
                &codes::OPTIONAL_DIRECTIVE_ARG_ADDED
            }
            (ElementKind::Argument, true) => &codes::REQUIRED_ARG_ADDED,
            (ElementKind::Argument, false) => &codes::OPTIONAL_ARG_ADDED,
            (_, true) => &codes::REQUIRED_INPUT_FIELD_ADDED,
            (_, false) => &codes::OPTIONAL_INPUT_FIELD_ADDED,
        };
        let required = if new.is_required() { "required " } else { "" };
        let message = format!("the {required}{} `{new}` was added", new.kind().noun());
        self.record(new, change(code, message).at(new.location(), ""));
    }

    /// Only the outermost of what became visible is listed.
    pub(crate) fn exposed(&mut self, new: Element<'a>) {
        let view = self.new_view;
        let inside: usize = view
            .members(new)
            .map(|member| 1 + view.members(member).count())
            .sum();
        let with = match inside {
            0 => String::new(),
            1 => ", with 1 element inside it".to_owned(),
            _ => format!(", with {inside} elements inside it"),
        };
        let message = format!("the {} `{new}` is now visible{with}", new.kind().noun());
        let mut diagnostic =
            Diagnostic::new(&codes::NEWLY_EXPOSED, message).at(self.place_of(new), "");
        // A few steps lead from an argument to its type's tag, or from a type to a tag on one of
        // its arguments.
        let tag = self.new.reasons(new).take(4).find(|reason| {
            matches!(
                reason.kind(),
                ReasonKind::Included | ReasonKind::ShownByPattern | ReasonKind::Used
            )
        });
        if let Some(tag) = tag {
            diagnostic = diagnostic.with_related(tag.location(), tag.to_string());
        }
        if self.has_a_past
            && let Some(hidden) = counterpart(new, self.old_view)
            && let Some(was) = self.old.reasons(hidden).take(32).last()
        {
            diagnostic =
                diagnostic.with_related(was.location(), format!("in the old schema, {was}"));
        }
        self.record(new, diagnostic);
    }

    /// Records a change to something that both contracts show.
    pub(crate) fn changed(
        &mut self,
        code: &'static Code,
        old: Element<'a>,
        new: Element<'a>,
        message: String,
    ) {
        let (was, is) = self.places(old, new);
        let diagnostic = change(code, message)
            .at(is, "")
            .with_related(was, "in the old schema");
        self.record(new, diagnostic);
    }

    pub(crate) fn record(&mut self, element: Element<'a>, diagnostic: Diagnostic) {
        self.record_loss(element, None, diagnostic);
    }

    pub(crate) fn record_loss(
        &mut self,
        element: Element<'a>,
        lost: Option<Element<'a>>,
        diagnostic: Diagnostic,
    ) {
        self.changes.push(Change {
            coordinate: element.to_string(),
            lost_interface: lost.map(|ty| ty.to_string()),
            diagnostic: self.in_edited_file(diagnostic, element).about(element),
        });
    }
}

/// A diagnostic whose message starts with its class.
pub(crate) fn change(code: &'static Code, message: String) -> Diagnostic {
    let class = match Class::of(code) {
        Class::Breaking => "breaking",
        Class::Dangerous => "dangerous",
        Class::Exposed | Class::Safe => "safe",
    };
    Diagnostic::new(code, format!("{class}: {message}"))
}
