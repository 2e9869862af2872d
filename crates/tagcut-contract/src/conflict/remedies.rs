//! The options that would resolve conflicts. Each is tried before it is offered, so that help is
//! true.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_schema::{Element, ElementId, ElementKind, OperationKind};

use crate::engine::{Conflict, ConflictKind};
use crate::{Evaluation, Filter, ReasonKind};

pub(super) struct Remedies<'e> {
    evaluation: &'e Evaluation,
    referenced: Option<Trial>,
    cascade: Option<Trial>,
}

/// The filter with one more flag.
struct Trial {
    evaluation: Evaluation,
    conflicts: FxHashSet<Parties>,
}

/// The elements of a conflict, by which it is known again in another evaluation.
#[derive(PartialEq, Eq, Hash)]
struct Parties {
    visible: Option<ElementId>,
    hidden: ElementId,
}

impl Parties {
    fn of(conflict: &Conflict) -> Self {
        Self {
            visible: conflict.visible,
            hidden: conflict.hidden,
        }
    }
}

impl Trial {
    fn run(original: &Evaluation, filter: Filter) -> Self {
        let evaluation = original.schema.evaluate(&filter);
        let conflicts = evaluation
            .verdicts
            .conflicts
            .iter()
            .map(Parties::of)
            .collect();
        Self {
            evaluation,
            conflicts,
        }
    }

    fn resolves(&self, conflict: &Conflict) -> bool {
        !self.conflicts.contains(&Parties::of(conflict))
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
        let mut remedies = Self::none(evaluation);
        if !evaluation.has_users_filter {
            return remedies;
        }
        let filter = &evaluation.filter;
        if filter.has_include_list() && !filter.include_referenced {
            remedies.referenced = Some(Trial::run(
                evaluation,
                filter.clone().include_referenced(true),
            ));
        }
        if !filter.cascade {
            let trial = Trial::run(evaluation, filter.clone().cascade(true));
            if !trial.loses_the_root() {
                remedies.cascade = Some(trial);
            }
        }
        remedies
    }

    pub(super) fn options_for(&self, conflict: &Conflict) -> Vec<Help> {
        let schema = &self.evaluation.schema;
        let mut options = Vec::new();
        if let Some(trial) = &self.referenced
            && trial.resolves(conflict)
            && conflict.kind == ConflictKind::Referenced
        {
            let hidden = schema.element(conflict.hidden);
            options.push(naming(
                &[Setting::IncludeReferenced],
                format!("would show `{hidden}`"),
            ));
        }
        if let Some(trial) = &self.cascade
            && trial.resolves(conflict)
            && let Some(repair) = conflict.repair
        {
            options.push(naming(
                &[Setting::Cascade],
                format!("would hide `{}`", schema.element(repair)),
            ));
        }
        options
    }

    /// The options that resolve the most conflicts, unless showing one element resolves more:
    /// `most_of_one`.
    pub(super) fn best_step(&self, conflicts: &[&Conflict], most_of_one: usize) -> Option<Help> {
        const FEW: usize = 3;
        let total = conflicts.len();
        if total <= FEW {
            return None;
        }
        let by_showing = match &self.referenced {
            Some(trial) => conflicts
                .iter()
                .filter(|conflict| trial.resolves(conflict))
                .count(),
            None => 0,
        };
        let showing = "shows the scalars, enums and inputs that are in use";
        if by_showing < total
            && let Some(hidden) = self.cascade_after_showing(by_showing > 0)
        {
            let all = format!("resolves all {total} conflicts");
            return Some(if by_showing > 0 {
                let effect = format!("{all}: it {showing}, and hides {hidden} more fields");
                naming(&[Setting::IncludeReferenced, Setting::Cascade], effect)
            } else {
                naming(
                    &[Setting::Cascade],
                    format!("{all}: it hides {hidden} more fields"),
                )
            });
        }
        if by_showing >= most_of_one {
            let effect = format!("resolves {by_showing} of the {total} conflicts: it {showing}");
            return Some(naming(&[Setting::IncludeReferenced], effect));
        }
        let hidden = self.evaluation.schema.element(conflicts[0].hidden);
        if most_of_one > 1 && self.is_only_left_out(hidden) {
            return Some(
                format!("showing `{hidden}` resolves {most_of_one} of the {total} conflicts")
                    .into(),
            );
        }
        None
    }

    /// How many fields a cascade hides, if that resolves every conflict and keeps every root field
    /// that is shown.
    fn cascade_after_showing(&self, shows_referenced: bool) -> Option<usize> {
        let original = self.evaluation;
        let filter = original
            .filter
            .clone()
            .cascade(true)
            .include_referenced(shows_referenced || original.filter.include_referenced);
        let trial = original.schema.evaluate(&filter);
        if original.filter.cascade || trial.conflict_count() > 0 {
            return None;
        }
        let query = original
            .schema
            .root(OperationKind::Query)
            .map(Element::from);
        let mut count = 0;
        for element in trial.cascaded() {
            if element.kind() != ElementKind::Field {
                continue;
            }
            let is_a_chosen_entry =
                element.parent() == query && original.verdicts.marks(element).is_included_itself();
            if is_a_chosen_entry {
                return None;
            }
            count += 1;
        }
        Some(count)
    }

    fn is_only_left_out(&self, hidden: Element<'e>) -> bool {
        let root = self.evaluation.root_reason(hidden);
        root.is_some_and(|root| root.kind() == ReasonKind::NotIncluded)
    }
}

fn naming(settings: &[Setting], effect: String) -> Help {
    Help::default().names(settings).text(" ").text(effect)
}
