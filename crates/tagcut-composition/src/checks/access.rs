//! A field that is computed from guarded fields must be guarded as well, or it would give their values away.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::internal::{FieldSetFacts, Selected, Step};

use crate::codes;
use crate::directives::access::{KINDS, Requirement, as_directive, only_access};
use crate::directives::{Carried, Kind};
use crate::findings::Findings;
use crate::model::{Member, Merged, TypeId, Version};

pub(super) fn check<'a>(
    merged: &Merged<'a>,
    parent: TypeId,
    field: &Member<'a>,
    findings: &mut Findings<'_>,
) {
    if KINDS.iter().all(|&kind| merged.names.of(kind).is_none()) {
        return;
    }
    let own: Vec<_> = only_access(&merged.types[parent].annotations.directives)
        .chain(only_access(&field.annotations.directives))
        .collect();
    for &version in &field.versions {
        let service = merged.service(version);
        let contexts: Vec<_> = version
            .element
            .members()
            .filter_map(|argument| service.context_of(argument))
            .collect();
        let required = service
            .requires(version.element)
            .into_iter()
            .map(|set| (set, false));
        let mut sets = required.chain(
            contexts
                .iter()
                .flat_map(|it| &it.selections)
                .map(|set| (set, true)),
        );
        findings.extend(
            sets.find_map(|(set, is_context)| first_gap(merged, version, set, is_context, &own)),
        );
    }
}

fn first_gap<'a>(
    merged: &Merged<'a>,
    owner: Version<'a>,
    set: &FieldSetFacts<'a>,
    is_context: bool,
    own: &[&Carried<'a>],
) -> Option<Diagnostic> {
    set.selected.iter().find_map(|selected| {
        let (name, mut guards) = guards_of(merged, owner, selected)?;
        let setter = merged
            .type_id(owner.graph, selected.parent)
            .filter(|_| is_context && selected.depth == 0);
        guards.extend(
            setter
                .into_iter()
                .flat_map(|ty| only_access(&merged.types[ty].annotations.directives)),
        );
        let is_met = |kind: Kind| {
            let (own, needed) = (
                Requirement::of(kind, own.iter().copied()),
                Requirement::of(kind, guards.iter().copied()),
            );
            own.zip(needed)
                .is_some_and(|(own, needed)| own.implies(&needed))
        };
        let unmet = guards.iter().find(|guard| !is_met(guard.kind))?;
        let needed = Requirement::of(unmet.kind, guards.iter().copied())
            .map(|it| as_directive(merged, unmet.kind, &it));
        let message = format!(
            "`{}` is computed from `{name}`, but is not guarded as well as that",
            owner.element
        );
        let diagnostic = Diagnostic::new(&codes::MISSING_TRANSITIVE_AUTH_REQUIREMENTS, message)
            .at(set.location(), "")
            .with_related(
                unmet.applied.location(),
                format!("{} asks for this", merged.services[unmet.graph].quoted()),
            );
        Some(needed.into_iter().fold(diagnostic, |it, needed| {
            it.with_help(format!(
                "make `{}` require at least `{needed}`",
                owner.element
            ))
        }))
    })
}

/// What a selection names, and the access directives that it passes: the field's and its type's, or a type condition's.
fn guards_of<'m, 'a>(
    merged: &'m Merged<'a>,
    owner: Version<'a>,
    selected: &Selected<'a>,
) -> Option<(String, Vec<&'m Carried<'a>>)> {
    let of_type = |ty: TypeId| only_access(&merged.types[ty].annotations.directives);
    match selected.step {
        Step::Field(written) => {
            let (_, field) = merged.selected_field(owner.graph, selected)?;
            let guards = only_access(&field.annotations.directives).chain(of_type(field.ty?.ty));
            Some((written.to_string(), guards.collect()))
        }
        Step::Fragment(condition) => Some((
            condition?.to_string(),
            of_type(merged.type_id(owner.graph, condition?)?).collect(),
        )),
        Step::Typename => None,
    }
}
