//! The flags that would resolve conflicts. Each is tried before it is offered, so that help is true.

use rustc_hash::FxHashSet;
use tagcut_schema::{ElementId, ElementKind};

use crate::engine::{Conflict, ConflictKind};
use crate::{Evaluation, Filter};

pub(super) struct Remedies<'e> {
    evaluation: &'e Evaluation,
    referenced: Option<Trial>,
    cascade: Option<Trial>,
}

/// The filter with one more flag.
struct Trial {
    evaluation: Evaluation,
    conflicts: FxHashSet<(Option<ElementId>, ElementId)>,
}

impl Trial {
    fn run(original: &Evaluation, filter: Filter) -> Self {
        let evaluation = original.schema.evaluate(&filter);
        Self {
            conflicts: evaluation
                .verdicts
                .conflicts
                .iter()
                .map(|it| (it.visible, it.hidden))
                .collect(),
            evaluation,
        }
    }

    fn resolves(&self, conflict: &Conflict) -> bool {
        !self
            .conflicts
            .contains(&(conflict.visible, conflict.hidden))
    }

    fn loses_the_root(&self) -> bool {
        self.evaluation
            .verdicts
            .conflicts
            .iter()
            .any(|conflict| conflict.kind == ConflictKind::QueryRoot)
    }
}

impl<'e> Remedies<'e> {
    pub(super) fn none(evaluation: &'e Evaluation) -> Self {
        Self {
            evaluation,
            referenced: None,
            cascade: None,
        }
    }

    pub(super) fn try_out(evaluation: &'e Evaluation) -> Self {
        let filter = &evaluation.filter;
        if evaluation.is_of_composition {
            return Self::none(evaluation);
        }
        let referenced = (filter.has_include_list() && !filter.include_referenced)
            .then(|| filter.clone().include_referenced(true));
        let cascade = (!filter.cascade).then(|| filter.clone().cascade(true));
        let [referenced, cascade] =
            [referenced, cascade].map(|filter| filter.map(|filter| Trial::run(evaluation, filter)));
        Self {
            evaluation,
            referenced,
            cascade: cascade.filter(|trial| !trial.loses_the_root()),
        }
    }

    pub(super) fn flags_for(&self, conflict: &Conflict) -> Vec<String> {
        let schema = &self.evaluation.schema;
        let is_resolved =
            |trial: &Option<Trial>| trial.as_ref().is_some_and(|trial| trial.resolves(conflict));
        let show = (is_resolved(&self.referenced) && conflict.kind == ConflictKind::Referenced)
            .then(|| {
                format!(
                    "`--include-referenced` would show `{}`",
                    schema.element(conflict.hidden)
                )
            });
        let hide = conflict
            .repair
            .filter(|_| is_resolved(&self.cascade))
            .map(|id| format!("`--cascade` would hide `{}`", schema.element(id)));
        show.into_iter().chain(hide).collect()
    }

    /// The flags that resolve the most conflicts, unless showing one element resolves more: `most_of_one`.
    pub(super) fn best_step(&self, conflicts: &[&Conflict], most_of_one: usize) -> Option<String> {
        const FEW: usize = 3;
        let total = Some(conflicts.len()).filter(|&total| total > FEW)?;
        let resolved_by = |trial: &Trial| {
            conflicts
                .iter()
                .filter(|conflict| trial.resolves(conflict))
                .count()
        };
        let by_showing = self.referenced.as_ref().map_or(0, resolved_by);
        let showing = "shows the scalars, enums and inputs that are in use";
        match self
            .cascade_after_showing(by_showing > 0)
            .filter(|_| by_showing < total)
        {
            Some(hidden) if by_showing > 0 => Some(format!(
                "`--include-referenced --cascade` resolves all {total} conflicts: it {showing}, and hides {hidden} more fields"
            )),
            Some(hidden) => Some(format!(
                "`--cascade` resolves all {total} conflicts: it hides {hidden} more fields"
            )),
            None if by_showing >= most_of_one => Some(format!(
                "`--include-referenced` resolves {by_showing} of the {total} conflicts: it {showing}"
            )),
            None => (most_of_one > 1)
                .then(|| {
                    format!(
                        "showing `{}` resolves {most_of_one} of the {total} conflicts",
                        self.evaluation.schema.element(conflicts[0].hidden)
                    )
                })
                .filter(|_| self.is_only_left_out(conflicts[0])),
        }
    }

    /// How many fields a cascade hides, if that resolves every conflict and keeps every root field that is shown.
    fn cascade_after_showing(&self, shows_referenced: bool) -> Option<usize> {
        let original = self.evaluation;
        let filter = original
            .filter
            .clone()
            .cascade(true)
            .include_referenced(shows_referenced || original.filter.include_referenced);
        let trial = original.schema.evaluate(&filter);
        let fields: Vec<_> = trial
            .cascaded()
            .filter(|element| element.kind() == ElementKind::Field)
            .collect();
        let query = original
            .schema
            .root(tagcut_schema::OperationKind::Query)
            .map(|root| *root);
        let loses_an_entry = fields.iter().any(|field| {
            field.parent() == query && original.verdicts.marks(*field).is_included_itself()
        });
        (!original.filter.cascade && trial.conflict_count() == 0 && !loses_an_entry)
            .then_some(fields.len())
    }

    fn is_only_left_out(&self, conflict: &Conflict) -> bool {
        let hidden = self.evaluation.schema.element(conflict.hidden);
        let root = self
            .evaluation
            .reasons(hidden)
            .take(crate::explain::LONGEST_CHAIN)
            .last();
        root.is_some_and(|root| root.kind() == crate::ReasonKind::NotIncluded)
    }
}
