//! Describes a conflict: the visible element, the tag that hid what it needs, and the edits that would fix it.

use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_federation::Role;
use tagcut_schema::{Element, ElementKind, TypeKind};
use tagcut_syntax::Quoted;

use crate::engine::{Conflict, ConflictKind};
use crate::explain::LONGEST_CHAIN;
use crate::{Evaluation, Reason, ReasonKind, codes};

impl Evaluation {
    /// In source order, with one diagnostic for a value that names several hidden elements.
    pub(crate) fn describe_conflicts(&self) -> Vec<Diagnostic> {
        let mut conflicts: Vec<_> = self.outcome.conflicts.iter().collect();
        conflicts.sort_by_key(|conflict| {
            let subject = self.schema.element(conflict.visible.unwrap_or(conflict.hidden));
            (subject.definition().id(), subject.span().start(), conflict.kind as u8)
        });
        conflicts.dedup_by(|a, b| a.kind == ConflictKind::Mentioned && (a.kind, a.visible) == (b.kind, b.visible));
        conflicts.into_iter().map(|conflict| self.describe(conflict)).collect()
    }

    pub(crate) fn describe(&self, conflict: &Conflict) -> Diagnostic {
        let hidden = self.schema.element(conflict.hidden);
        let visible = conflict.visible.map(|id| self.schema.element(id));
        let (code, message, label) = wording(conflict.kind, visible, hidden);
        let diagnostic = Diagnostic::new(code, message).at(place(conflict, visible.unwrap_or(hidden)), label);
        if conflict.kind == ConflictKind::Disallowed {
            return self.describe_disallowed(diagnostic, hidden);
        }
        let root = self.reasons(hidden).take(LONGEST_CHAIN).last();
        let fixes = root.into_iter().flat_map(|root| self.fixes(conflict, hidden, &root));
        fixes.fold(self.point_at_reasons(diagnostic, hidden), Diagnostic::with_help)
    }

    fn describe_disallowed(&self, diagnostic: Diagnostic, element: Element<'_>) -> Diagnostic {
        let tags = &self.schema.index().tags;
        let tag = tags.find(element, |name| self.filter.excluded_tags().any(|tag| tag == name)).map(|(tag, _)| tag);
        let marks = tag.or_else(|| tags.find_inaccessible(element));
        let diagnostic =
            marks.into_iter().fold(diagnostic, |it, mark| it.with_related(mark.location(), "this would hide it"));
        diagnostic.with_help(match element.kind() {
            ElementKind::Directive => {
                "remove the mark; to hide a directive, exclude a required argument and use `--cascade`"
            }
            _ => "remove the mark, or split the directive into one for clients and one for the schema",
        })
    }

    fn fixes(&self, conflict: &Conflict, hidden: Element<'_>, root: &Reason<'_>) -> Vec<String> {
        let repair = conflict.repair.map(|id| self.schema.element(id));
        let hide = repair.filter(|it| it.kind() != ElementKind::Directive).and_then(|it| self.edit_to_hide(it, root));
        let optional = (conflict.kind == ConflictKind::Required).then(|| format!("make `{hidden}` optional"));
        let edits: Vec<_> = [hide, self.edit_to_show(hidden, root), optional].into_iter().flatten().collect();
        let mut fixes = Vec::from_iter((!edits.is_empty()).then(|| edits.join(", or ")));
        if conflict.kind == ConflictKind::Referenced
            && hidden.as_type().is_some_and(|ty| self.outcome.lacks_only_a_tag(ty))
        {
            fixes.push(format!("`--include-referenced` would show `{hidden}`"));
        }
        let owner = conflict.visible.map(|id| self.schema.element(id).definition());
        match (repair, owner) {
            (Some(_), _) if self.is_of_composition => {}
            (Some(repair), _) => fixes.push(format!("`--cascade` would hide `{repair}`")),
            (None, Some(owner)) if owner.kind() == ElementKind::Directive && self.shows(owner) => fixes.push(format!(
                "the arguments of `{owner}` cannot be hidden, since it has a type-system location (DISALLOWED_INACCESSIBLE)"
            )),
            _ => {}
        }
        fixes
    }

    fn edit_to_hide(&self, element: Element<'_>, root: &Reason<'_>) -> Option<String> {
        let tag = root.tag().or(self.filter.excluded_tags().next());
        let included =
            self.schema.index().tags.find(element, |name| self.filter.included_tags().any(|tag| tag == name));
        match (root.kind(), tag, included) {
            (ReasonKind::Inaccessible, ..) => Some(format!(
                "add `@{}` to `{element}`{}",
                root.mark(),
                self.schema.where_to_add(element, Role::Inaccessible)
            )),
            (ReasonKind::NotIncluded, _, Some((_, included))) => Some(self.edit_to_untag(element, &included)),
            (_, Some(tag), _) => Some(self.edit_to_tag(element, "", tag)),
            _ => None,
        }
    }

    /// `alternative` says what else could get the tag.
    pub(crate) fn edit_to_tag(&self, element: Element<'_>, alternative: &str, tag: &str) -> String {
        format!("tag `{element}`{alternative} with {}{}", Quoted(tag), self.schema.where_to_add(element, Role::Tag))
    }

    fn edit_to_untag(&self, element: Element<'_>, tag: &str) -> String {
        format!("remove {} from `{element}`{}", Quoted(tag), self.schema.where_to_remove(element, Some(tag)))
    }

    fn edit_to_show(&self, hidden: Element<'_>, root: &Reason<'_>) -> Option<String> {
        let element = root.element();
        match root.kind() {
            ReasonKind::Excluded => Some(self.edit_to_untag(element, root.tag()?)),
            ReasonKind::Inaccessible => Some(format!(
                "remove `@{}` from `{element}`{}",
                root.mark(),
                self.schema.where_to_remove(element, None)
            )),
            ReasonKind::NotIncluded => {
                let tag = self.filter.included.first()?;
                Some(match element.definition().as_type().filter(|ty| **ty == hidden).map(|ty| ty.kind()) {
                    Some(TypeKind::Object | TypeKind::Interface) => {
                        self.edit_to_tag(hidden, " or one of its fields", tag)
                    }
                    Some(_) => self.edit_to_tag(hidden, "", tag),
                    None => self.edit_to_tag(element, "", tag),
                })
            }
            ReasonKind::Unreachable => Some("leave out `--hide-unreachable`".to_owned()),
            _ => None,
        }
    }
}

fn place(conflict: &Conflict, subject: Element<'_>) -> Location {
    match (&conflict.mention, subject.type_syntax()) {
        (Some(mention), _) => mention.clone(),
        (None, Some(ty)) if conflict.kind == ConflictKind::Referenced => ty.name().location(),
        _ => subject.location(),
    }
}

/// The code, the message and the label of the place.
fn wording(
    kind: ConflictKind,
    visible: Option<Element<'_>>,
    hidden: Element<'_>,
) -> (&'static Code, String, &'static str) {
    let visible = visible.map_or_else(|| "schema".to_owned(), |visible| visible.to_string());
    match kind {
        ConflictKind::Referenced => (
            &codes::REFERENCED_INACCESSIBLE,
            format!("`{visible}` is visible, but its type `{hidden}` is hidden"),
            "hidden",
        ),
        ConflictKind::Mentioned => (
            &codes::DEFAULT_VALUE_USES_INACCESSIBLE,
            format!("`{visible}` is visible, but a value given with it names the hidden `{hidden}`"),
            "hidden",
        ),
        ConflictKind::Required => (
            &codes::REQUIRED_INACCESSIBLE,
            format!("`{visible}` is visible, but the required `{hidden}` is hidden"),
            "visible",
        ),
        ConflictKind::Uninhabitable => (
            &tagcut_validator::codes::UNINHABITABLE_INPUT,
            format!("every value of `{visible}` must contain another one, now that `{hidden}` is hidden"),
            "visible",
        ),
        ConflictKind::Implemented => (
            &codes::IMPLEMENTED_BY_INACCESSIBLE,
            format!("`{visible}` is visible, but `{hidden}`, which implements it, is hidden"),
            "visible",
        ),
        ConflictKind::RequiredByImplementer => (
            &codes::REQUIRED_INACCESSIBLE,
            format!("`{visible}` is required, but `{hidden}`, which it implements, is hidden"),
            "visible and required",
        ),
        ConflictKind::QueryRoot => {
            (&codes::QUERY_ROOT_TYPE_INACCESSIBLE, format!("the query root `{hidden}` is hidden"), "")
        }
        ConflictKind::Disallowed => {
            (&codes::DISALLOWED_INACCESSIBLE, format!("`{hidden}` cannot be hidden"), "always printed")
        }
    }
}
