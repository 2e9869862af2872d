//! Describes a conflict: the visible element, the tag that hid what it needs, and the edits that
//! would fix it.

mod edits;
mod remedies;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::{Element, ElementId, ElementKind};

use crate::engine::{Conflict, ConflictKind};
use crate::{Evaluation, codes};
pub(crate) use edits::with_steps;
use remedies::Remedies;

impl Evaluation {
    /// Under an include list, most conflicts are of a few hidden types, so those with the most come
    /// first.
    pub(crate) fn describe_conflicts(&self) -> Vec<Diagnostic> {
        let mut conflicts = self.conflicts_in_source_order();
        if conflicts.is_empty() {
            return Vec::new();
        }
        let remedies = Remedies::try_out(self);
        let mut diagnostics = Vec::with_capacity(conflicts.len());
        if !self.filter.has_include_list() {
            for conflict in conflicts {
                diagnostics.push(self.describe(conflict, &remedies, None));
            }
            return diagnostics;
        }
        let mut counts = FxHashMap::<ElementId, usize>::default();
        for conflict in &conflicts {
            *counts.entry(conflict.hidden).or_default() += 1;
        }
        conflicts.sort_by_key(|conflict| Reverse(counts[&conflict.hidden]));
        // The best step is about all conflicts, so only the first one gives it.
        let mut lead = remedies.best_step(&conflicts, counts[&conflicts[0].hidden]);
        for conflict in conflicts {
            let diagnostic = self.describe(conflict, &remedies, lead.take());
            diagnostics.push(diagnostic.in_series(self.schema.element(conflict.hidden)));
        }
        diagnostics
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
        lead: Option<Help>,
    ) -> Diagnostic {
        let hidden = self.schema.element(conflict.hidden);
        let visible = conflict.visible.map(|id| self.schema.element(id));
        let Wording {
            code,
            message,
            label,
        } = wording(conflict.kind, visible, hidden);
        let subject = visible.unwrap_or(hidden);
        let diagnostic = Diagnostic::new(code, message)
            .at(place(conflict, subject), label)
            .about(subject);
        if conflict.kind == ConflictKind::Disallowed {
            return self.describe_disallowed(diagnostic, hidden);
        }
        let mut diagnostic = self.point_at_reasons(diagnostic, hidden);
        if let Some(lead) = lead {
            diagnostic = diagnostic.with_advice(lead);
        }
        if let Some(root) = self.root_reason(hidden) {
            diagnostic = with_steps(diagnostic, "", self.steps(conflict, &root));
        }
        for option in remedies.options_for(conflict) {
            diagnostic = diagnostic.with_advice(option);
        }
        match self.why_it_must_stay(conflict) {
            Some(help) => diagnostic.with_help(help),
            None => diagnostic,
        }
    }

    fn why_it_must_stay(&self, conflict: &Conflict) -> Option<String> {
        if conflict.repair.is_some() {
            return None;
        }
        let owner = self.schema.element(conflict.visible?).definition();
        if owner.kind() != ElementKind::Directive || !self.shows(owner) {
            return None;
        }
        Some(format!(
            "the arguments of `{owner}` cannot be hidden, since it has a type-system location \
             (DISALLOWED_INACCESSIBLE)"
        ))
    }

    fn describe_disallowed(&self, mut diagnostic: Diagnostic, element: Element<'_>) -> Diagnostic {
        if let Some(mark) = self.place_of_hiding_mark(element) {
            diagnostic = diagnostic.with_related(mark, "this would hide it");
        }
        if element.kind() == ElementKind::Directive {
            let help = "remove the mark; to hide a directive, exclude a required argument and use ";
            return diagnostic.with_advice(Help::from(help).name(Setting::Cascade));
        }
        diagnostic.with_help(
            "remove the mark, or split the directive into one for clients and one for the schema",
        )
    }

    /// Where the excluded tag, the `@inaccessible` or the pattern that would hide an element is
    /// written.
    fn place_of_hiding_mark(&self, element: Element<'_>) -> Option<Location> {
        let tags = &self.schema.index().tags;
        if let Some(tag) = tags.find(element, &self.filter.excluded) {
            return Some(tag.applied.location());
        }
        if let Some(inaccessible) = tags.find_inaccessible(element) {
            return Some(inaccessible.location());
        }
        let position = *self.verdicts.chosen.hidden.get(&element.id())?;
        self.filter.written.pattern(&self.filter.hidden[position])
    }
}

fn place(conflict: &Conflict, subject: Element<'_>) -> Location {
    match (&conflict.mention, subject.type_syntax()) {
        (Some(mention), _) => mention.clone(),
        (None, Some(ty)) if conflict.kind == ConflictKind::Referenced => ty.name().location(),
        _ => subject.location(),
    }
}

struct Wording {
    code: &'static Code,
    message: String,
    /// For the place of the conflict.
    label: &'static str,
}

fn wording(kind: ConflictKind, visible: Option<Element<'_>>, hidden: Element<'_>) -> Wording {
    let visible = match visible {
        Some(visible) => visible.to_string(),
        None => "schema".to_owned(),
    };
    let (code, message, label) = match kind {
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
    };
    Wording {
        code,
        message,
        label,
    }
}
