//! Describes a conflict: the visible element, the tag that hid what it needs, and the edits that would fix it.

mod edits;
mod remedies;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::{Element, ElementId, ElementKind};

use crate::engine::{Conflict, ConflictKind};
use crate::explain::LONGEST_CHAIN;
use crate::{Evaluation, codes};
use remedies::Remedies;

impl Evaluation {
    /// Under an include list, most conflicts are of a few hidden types, so those with the most come first.
    pub(crate) fn describe_conflicts(&self) -> Vec<Diagnostic> {
        let mut conflicts = self.conflicts_in_source_order();
        if conflicts.is_empty() {
            return Vec::new();
        }
        let remedies = Remedies::try_out(self);
        if !self.filter.has_include_list() {
            return conflicts
                .into_iter()
                .map(|conflict| self.describe(conflict, &remedies, None))
                .collect();
        }
        let mut counts = FxHashMap::<ElementId, usize>::default();
        conflicts
            .iter()
            .for_each(|conflict| *counts.entry(conflict.hidden).or_default() += 1);
        conflicts.sort_by_key(|conflict| Reverse(counts[&conflict.hidden]));
        let mut lead = remedies.best_step(&conflicts, counts[&conflicts[0].hidden]);
        let describe = |conflict: &Conflict| {
            self.describe(conflict, &remedies, lead.take())
                .in_series(self.schema.element(conflict.hidden))
        };
        conflicts.into_iter().map(describe).collect()
    }

    /// With one for a value that names several hidden elements.
    fn conflicts_in_source_order(&self) -> Vec<&Conflict> {
        let mut conflicts: Vec<_> = self.verdicts.conflicts.iter().collect();
        conflicts.sort_by_key(|conflict| {
            let subject = self
                .schema
                .element(conflict.visible.unwrap_or(conflict.hidden));
            (
                subject.definition().id(),
                subject.span().start(),
                conflict.kind as u8,
            )
        });
        conflicts.dedup_by(|a, b| {
            a.kind == ConflictKind::Mentioned && (a.kind, a.visible) == (b.kind, b.visible)
        });
        conflicts
    }

    /// For a conflict that no flag can resolve.
    pub(crate) fn describe_alone(&self, conflict: &Conflict) -> Diagnostic {
        self.describe(conflict, &Remedies::none(self), None)
    }

    fn describe(
        &self,
        conflict: &Conflict,
        remedies: &Remedies<'_>,
        lead: Option<String>,
    ) -> Diagnostic {
        let hidden = self.schema.element(conflict.hidden);
        let visible = conflict.visible.map(|id| self.schema.element(id));
        let (code, message, label) = wording(conflict.kind, visible, hidden);
        let subject = visible.unwrap_or(hidden);
        let diagnostic = Diagnostic::new(code, message)
            .at(place(conflict, subject), label)
            .about(subject);
        if conflict.kind == ConflictKind::Disallowed {
            return self.describe_disallowed(diagnostic, hidden);
        }
        let root = self.reasons(hidden).take(LONGEST_CHAIN).last();
        let edits = root.and_then(|root| self.edits(conflict, &root));
        let fixes = lead
            .into_iter()
            .chain(edits)
            .chain(remedies.flags_for(conflict))
            .chain(self.why_it_must_stay(conflict));
        fixes.fold(
            self.point_at_reasons(diagnostic, hidden),
            Diagnostic::with_help,
        )
    }

    fn why_it_must_stay(&self, conflict: &Conflict) -> Option<String> {
        let owner = self
            .schema
            .element(conflict.visible.filter(|_| conflict.repair.is_none())?)
            .definition();
        (owner.kind() == ElementKind::Directive && self.shows(owner)).then(|| {
format!("the arguments of `{owner}` cannot be hidden, since it has a type-system location (DISALLOWED_INACCESSIBLE)")
})
    }

    fn describe_disallowed(&self, diagnostic: Diagnostic, element: Element<'_>) -> Diagnostic {
        let tags = &self.schema.index().tags;
        let tag = tags
            .find(element, |name| {
                self.filter.excluded_tags().any(|tag| tag == name)
            })
            .map(|(tag, _)| tag);
        let pattern = self
            .verdicts
            .chosen
            .hidden
            .get(&element.id())
            .and_then(|&it| self.filter.written.pattern(&self.filter.hidden[it]));
        let mark = tag
            .or_else(|| tags.find_inaccessible(element))
            .map(|mark| mark.location())
            .or(pattern);
        let diagnostic = mark.into_iter().fold(diagnostic, |it, mark| {
            it.with_related(mark, "this would hide it")
        });
        diagnostic.with_help(match element.kind() {
            ElementKind::Directive => {
                "remove the mark; to hide a directive, exclude a required argument and use `--cascade`"
            }
            _ => "remove the mark, or split the directive into one for clients and one for the schema",
        })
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
            format!(
                "`{visible}` is visible, but a value given with it names the hidden `{hidden}`"
            ),
            "hidden",
        ),
        ConflictKind::Required => (
            &codes::REQUIRED_INACCESSIBLE,
            format!("`{visible}` is visible, but the required `{hidden}` is hidden"),
            "visible",
        ),
        ConflictKind::Uninhabitable => (
            &tagcut_validator::codes::UNINHABITABLE_INPUT,
            format!(
                "every value of `{visible}` must contain another one, now that `{hidden}` is hidden"
            ),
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
        ConflictKind::QueryRoot => (
            &codes::QUERY_ROOT_TYPE_INACCESSIBLE,
            format!("the query root `{hidden}` is hidden"),
            "",
        ),
        ConflictKind::Disallowed => (
            &codes::DISALLOWED_INACCESSIBLE,
            format!("`{hidden}` cannot be hidden"),
            "always printed",
        ),
    }
}
