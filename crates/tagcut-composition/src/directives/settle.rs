//! Reduces all the uses that an element has gathered to those that the supergraph has.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_syntax::ast::{Value, ValueKind};

use super::access::{MOST_ALTERNATIVES, Requirement};
use super::{Carried, Kind, Names};
use crate::codes;
use crate::findings::Findings;
use crate::model::{Annotations, Member, Merged};
use crate::values::{items, most_frequent};

pub(crate) fn settle_all(merged: &mut Merged<'_>, findings: &mut Findings<'_>) {
    let mut settler = Settler {
        names: &merged.names,
        findings,
    };
    settler.settle(&mut merged.annotations);
    for ty in &mut merged.types {
        settler.settle(&mut ty.annotations);
        ty.members
            .iter_mut()
            .for_each(|member| settler.settle_member(member));
    }
    let arguments = merged
        .directives
        .iter_mut()
        .flat_map(|directive| &mut directive.arguments);
    arguments.for_each(|argument| settler.settle_member(argument));
}

struct Settler<'s, 'p, 'a> {
    names: &'s Names<'a>,
    findings: &'s mut Findings<'p>,
}

impl<'a> Settler<'_, '_, 'a> {
    fn settle_member(&mut self, member: &mut Member<'a>) {
        self.settle(&mut member.annotations);
        member
            .arguments
            .iter_mut()
            .for_each(|argument| self.settle(&mut argument.annotations));
    }

    fn settle(&mut self, annotations: &mut Annotations<'a>) {
        if let []
        | [
            Carried {
                kind: Kind::Tag | Kind::Deprecated,
                ..
            },
        ] = annotations.directives[..]
        {
            return;
        }
        let mut gathered = std::mem::take(&mut annotations.directives);
        gathered.sort_by_key(|carried| carried.kind);
        for uses in gathered.chunk_by(|a, b| a.kind == b.kind) {
            let mut seen = FxHashSet::default();
            let distinct: Vec<_> = uses
                .iter()
                .filter(|carried| seen.insert(&carried.arguments))
                .collect();
            match uses[0].kind {
                // A subgraph that does not ask for a directive to be composed only joins in where another has it.
                Kind::Composed(index)
                    if !uses
                        .iter()
                        .any(|it| self.names.composed[index].requesters.contains(&it.graph)) => {}
                // Each of these says which subgraph it is for, and the printer joins those that are the same.
                Kind::CacheTag => annotations.directives.extend_from_slice(uses),
                kind if distinct.len() == 1 || self.is_repeatable(kind) => {
                    annotations.directives.extend(distinct.into_iter().cloned())
                }
                _ => annotations.directives.extend(self.combine(uses, &distinct)),
            }
        }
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
        if distinct
            .iter()
            .all(|other| with_defaults(other) == with_defaults(first))
        {
            return Some(first.clone());
        }
        let arguments = match first.kind {
            Kind::RequiresScopes | Kind::Policy => {
                match Requirement::of(first.kind, distinct.iter().copied()) {
                    Some(requirement) => {
                        return Some(Carried {
                            arguments: requirement.arguments(first.kind),
                            requirement: Some(requirement),
                            ..first.clone()
                        });
                    }
                    None => {
                        self.findings.add(too_many_alternatives(first));
                        return None;
                    }
                }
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
        let meaning = |carried: &Carried<'a>| with_defaults(carried);
        let winner = most_frequent(uses, meaning)?;
        if let Some(loser) = uses.iter().find(|other| meaning(other) != meaning(winner)) {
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
    let names = carried
        .applied
        .definition()
        .into_iter()
        .flat_map(|definition| definition.arguments());
    names
        .map(|argument| {
            carried
                .applied
                .argument(argument.name())
                .map(|value| value.to_string())
        })
        .collect()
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
    let mut arguments =
        Vec::from_iter(greatest(uses, "assumedSize").map(|size| format!("assumedSize: {size}")));
    for name in ["slicingArguments", "sizedFields"] {
        let mut seen = FxHashSet::default();
        let names: Vec<_> = given(uses, name)
            .flat_map(items)
            .map(|it| it.to_string())
            .filter(|it| seen.insert(it.clone()))
            .collect();
        arguments.extend(
            given(uses, name)
                .next()
                .map(|_| format!("{name}: [{}]", names.join(", "))),
        );
    }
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
