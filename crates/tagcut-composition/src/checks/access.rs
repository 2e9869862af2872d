//! A field that is computed from guarded fields must be guarded as well, or it would give their
//! values away.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::internal::Requirement;
use tagcut_federation::internal::{FieldSetFacts, Selected, Step};

use crate::codes;
use crate::directives::{Carried, Kind, only_access, requirement_of};
use crate::model::{Member, Merged, TypeId, Version};
use crate::phase_diagnostics::PhaseDiagnostics;

pub(super) fn check<'a>(
    merged: &Merged<'a>,
    parent: TypeId,
    field: &Member<'a>,
    findings: &mut PhaseDiagnostics<'_>,
) {
    if !merged.names.has_access() {
        return;
    }
    let own: Vec<_> = only_access(&merged.types[parent].annotations.directives)
        .chain(only_access(&field.annotations.directives))
        .collect();
    for &version in &field.versions {
        // The supergraph does not list a version that is overridden for good.
        if !field.is_taken_from(version.graph) || merged.service(version).is_needed(version.element)
        {
            findings.extend(first_gap_of_version(merged, version, &own));
        }
    }
}

fn first_gap_of_version<'a>(
    merged: &Merged<'a>,
    field: Version<'a>,
    own: &[&Carried<'a>],
) -> Option<Diagnostic> {
    let service = merged.service(field);
    if let Some(set) = service.requires(field.element)
        && let Some(gap) = first_gap(merged, field, set, false, own)
    {
        return Some(gap);
    }
    for argument in field.element.members() {
        let Some(context) = service.context_of(argument) else {
            continue;
        };
        for set in &context.selections {
            if let Some(gap) = first_gap(merged, field, set, true, own) {
                return Some(gap);
            }
        }
    }
    None
}

/// The first selection that asks for more than the guards which the `owner` has, its `own`.
fn first_gap<'a>(
    merged: &Merged<'a>,
    owner: Version<'a>,
    set: &FieldSetFacts<'a>,
    is_context: bool,
    own: &[&Carried<'a>],
) -> Option<Diagnostic> {
    for selected in &set.selected {
        let Some(Guarded { name, mut guards }) = guards_of(merged, owner, selected) else {
            continue;
        };
        // A context is read from another type than the owner's, so that type's guards count too.
        if is_context
            && selected.depth == 0
            && let Some(setter) = merged.type_id(owner.graph, selected.parent)
        {
            guards.extend(only_access(&merged.types[setter].annotations.directives));
        }
        let Some(unmet) = guards
            .iter()
            .find(|guard| !is_met(guard.kind, own, &guards))
        else {
            continue;
        };
        let field = owner.element;
        let message =
            format!("`{field}` is computed from `{name}`, but is not guarded as well as that");
        let asker = merged.services[unmet.graph].quoted();
        let mut diagnostic = Diagnostic::new(&codes::MISSING_TRANSITIVE_AUTH_REQUIREMENTS, message)
            .at(set.location(), "")
            .with_related(unmet.applied.location(), format!("{asker} asks for this"));
        if let Some(needed) = requirement_of(unmet.kind, guards.iter().copied()) {
            let needed = as_directive(merged, unmet.kind, &needed);
            diagnostic =
                diagnostic.with_help(format!("make `{field}` require at least `{needed}`"));
        }
        return Some(diagnostic);
    }
    None
}

/// A requirement with too many alternatives to compare counts as unmet.
fn is_met<'a>(kind: Kind, own: &[&Carried<'a>], guards: &[&Carried<'a>]) -> bool {
    let own = requirement_of(kind, own.iter().copied());
    let needed = requirement_of(kind, guards.iter().copied());
    match (own, needed) {
        (Some(own), Some(needed)) => own.implies(&needed),
        _ => false,
    }
}

struct Guarded<'m, 'a> {
    name: String,
    guards: Vec<&'m Carried<'a>>,
}

/// What a selection names, and the access directives that it passes: the field's and its type's, or
/// a type condition's.
fn guards_of<'m, 'a>(
    merged: &'m Merged<'a>,
    owner: Version<'a>,
    selected: &Selected<'a>,
) -> Option<Guarded<'m, 'a>> {
    let of_type = |ty: TypeId| only_access(&merged.types[ty].annotations.directives);
    match selected.step {
        Step::Field(written) => {
            let (_, field) = merged.selected_field(owner.graph, selected)?;
            let guards = only_access(&field.annotations.directives).chain(of_type(field.ty?.ty));
            Some(Guarded {
                name: written.to_string(),
                guards: guards.collect(),
            })
        }
        Step::Fragment(condition) => Some(Guarded {
            name: condition?.to_string(),
            guards: of_type(merged.type_id(owner.graph, condition?)?).collect(),
        }),
        Step::Typename => None,
    }
}

/// For help lines: the directive that says a requirement.
fn as_directive(merged: &Merged<'_>, kind: Kind, requirement: &Requirement) -> String {
    let name = merged.names.of(kind).unwrap_or_default();
    let arguments = kind.arguments_for(requirement);
    if arguments.is_empty() {
        format!("@{name}")
    } else {
        format!("@{name}({arguments})")
    }
}
