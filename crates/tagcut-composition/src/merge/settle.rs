//! Reduces all the uses that an element has gathered to those that the supergraph has.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_federation::internal::MOST_ALTERNATIVES;
use tagcut_syntax::ast::{Value, ValueKind};

use crate::codes;
use crate::directives::{Carried, Kind, Names, requirement_of};
use crate::model::{Annotations, Member, Merged};
use crate::phase_diagnostics::PhaseDiagnostics;
use crate::values::{items, most_frequent};

pub(super) fn settle_all(merged: &mut Merged<'_>, findings: &mut PhaseDiagnostics<'_>) {
    let mut settler = Settler {
        names: &merged.names,
        findings,
    };
    settler.settle(&mut merged.annotations);
    for ty in &mut merged.types {
        settler.settle(&mut ty.annotations);
        for member in &mut ty.members {
            settler.settle_member(member);
        }
    }
    for directive in &mut merged.directives {
        for argument in &mut directive.arguments {
            settler.settle_member(argument);
        }
    }
}

struct Settler<'s, 'p, 'a> {
    names: &'s Names<'a>,
    findings: &'s mut PhaseDiagnostics<'p>,
}

impl<'a> Settler<'_, '_, 'a> {
    fn settle_member(&mut self, member: &mut Member<'a>) {
        self.settle(&mut member.annotations);
        for argument in &mut member.arguments {
            self.settle(&mut argument.annotations);
        }
    }

    fn settle(&mut self, annotations: &mut Annotations<'a>) {
        // Most elements have nothing to settle.
        match &annotations.directives[..] {
            [] => return,
            [only] if matches!(only.kind, Kind::Tag | Kind::Deprecated) => return,
            _ => {}
        }
        let mut gathered = std::mem::take(&mut annotations.directives);
        gathered.sort_by_key(|carried| carried.kind);
        for uses in gathered.chunk_by(|a, b| a.kind == b.kind) {
            let mut seen = FxHashSet::default();
            let mut distinct = Vec::new();
            for carried in uses {
                if seen.insert(&carried.arguments) {
                    distinct.push(carried);
                }
            }
            match uses[0].kind {
                Kind::Composed(index) if !self.is_requested(index, uses) => {}
                // Each of these says which subgraph it is for, and the printer joins those that are
                // the same.
                Kind::CacheTag => annotations.directives.extend_from_slice(uses),
                kind if distinct.len() == 1 || self.is_repeatable(kind) => {
                    annotations.directives.extend(distinct.into_iter().cloned());
                }
                _ => annotations.directives.extend(self.combine(uses, &distinct)),
            }
        }
    }

    /// A subgraph that does not ask for a directive to be composed only joins in where another has
    /// it.
    fn is_requested(&self, composed: usize, uses: &[Carried<'a>]) -> bool {
        let requesters = &self.names.composed[composed].requesters;
        uses.iter()
            .any(|carried| requesters.contains(&carried.graph))
    }

    fn is_repeatable(&self, kind: Kind) -> bool {
        match kind {
            Kind::Composed(index) => self.names.composed[index].definition.is_repeatable(),
            _ => matches!(kind, Kind::Tag | Kind::Context),
        }
    }

    /// One use in place of several that differ.
    fn combine(&mut self, uses: &[Carried<'a>], distinct: &[&Carried<'a>]) -> Option<Carried<'a>> {
        let first = uses.first()?;
        let meaning = with_defaults(first);
        if distinct.iter().all(|other| with_defaults(other) == meaning) {
            return Some(first.clone());
        }
        let arguments = match first.kind {
            Kind::RequiresScopes | Kind::Policy => {
                let Some(requirement) = requirement_of(first.kind, distinct.iter().copied()) else {
                    self.findings.add(too_many_alternatives(first));
                    return None;
                };
                return Some(Carried {
                    arguments: first.kind.arguments_for(&requirement),
                    requirement: Some(requirement),
                    ..first.clone()
                });
            }
            Kind::Cost => format!("weight: {}", greatest(uses, "weight")?),
            Kind::ListSize => list_size(uses),
            _ => return self.most_used(uses),
        };
        Some(Carried {
            arguments,
            ..first.clone()
        })
    }

    fn most_used(&mut self, uses: &[Carried<'a>]) -> Option<Carried<'a>> {
        let winner = most_frequent(uses, with_defaults)?;
        let meaning = with_defaults(winner);
        if let Some(loser) = uses.iter().find(|other| with_defaults(other) != meaning) {
            let message = format!(
                "subgraphs give `@{}` different arguments here, and it cannot be repeated",
                winner.applied.name()
            );
            let diagnostic = Diagnostic::new(
                &codes::INCONSISTENT_NON_REPEATABLE_DIRECTIVE_ARGUMENTS,
                message,
            )
            .at(loser.applied.location(), "this is dropped")
            .with_related(winner.applied.location(), "the supergraph has this")
            .with_help("make them the same");
            self.findings.add(diagnostic);
        }
        Some(winner.clone())
    }
}

/// The value of each argument, whether it is written or is the default.
fn with_defaults(carried: &Carried<'_>) -> Vec<Option<String>> {
    let Some(definition) = carried.applied.definition() else {
        return Vec::new();
    };
    let mut values = Vec::new();
    for argument in definition.arguments() {
        let value = carried.applied.argument(argument.name());
        values.push(value.as_ref().map(Value::to_string));
    }
    values
}

fn given<'a>(uses: &[Carried<'a>], name: &'static str) -> impl Iterator<Item = Value<'a>> {
    uses.iter()
        .filter_map(move |carried| carried.applied.syntax().argument(name))
        .filter(|value| !value.is_null())
}

fn greatest(uses: &[Carried<'_>], name: &'static str) -> Option<i64> {
    given(uses, name)
        .filter_map(|value| value.text().parse().ok())
        .max()
}

fn list_size(uses: &[Carried<'_>]) -> String {
    let mut arguments = Vec::new();
    if let Some(size) = greatest(uses, "assumedSize") {
        arguments.push(format!("assumedSize: {size}"));
    }
    for name in ["slicingArguments", "sizedFields"] {
        if given(uses, name).next().is_none() {
            continue;
        }
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        for item in given(uses, name).flat_map(items) {
            let text = item.to_string();
            if seen.insert(text.clone()) {
                names.push(text);
            }
        }
        arguments.push(format!("{name}: [{}]", names.join(", ")));
    }
    // It is true by default, so one subgraph that says otherwise decides.
    let requires_one = !given(uses, "requireOneSlicingArgument")
        .any(|value| matches!(value.kind(), ValueKind::Boolean(false)));
    arguments.push(format!("requireOneSlicingArgument: {requires_one}"));
    arguments.join(", ")
}

fn too_many_alternatives(first: &Carried<'_>) -> Diagnostic {
    let message = format!(
        "combining this `@{}` with the others gives over {MOST_ALTERNATIVES} alternatives",
        first.applied.name()
    );
    Diagnostic::new(&codes::COMPOSITION_TOO_COMPLEX, message)
        .at(first.applied.location(), "")
        .with_help(
            "ask for the same in each subgraph and each implementer, or list fewer alternatives",
        )
}
