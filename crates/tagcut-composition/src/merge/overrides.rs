//! `@override`: which subgraph stops resolving a field.

use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_federation::codes::subgraph::OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE;
use tagcut_schema::{AppliedDirective, TypeKind};
use tagcut_syntax::Quoted;
use tagcut_syntax::ast::Value;

use super::Context;
use crate::codes;
use crate::model::{Member, Merged, Override, Version, version_in};

pub(super) fn read<'a>(
    context: &mut Context<'_, '_, 'a>,
    field: &Member<'a>,
    stand_ins: &[Version<'a>],
) -> Vec<Override> {
    let merged = context.merged;
    let mut overrides = Vec::new();
    for &version in &field.versions {
        let Some(applied) = override_on(merged, version).filter(|_| can_override(merged, version))
        else {
            continue;
        };
        match resolve(merged, field, stand_ins, version, applied) {
            Ok(found) => {
                context.findings.extend(
                    (!found.takes_over)
                        .then(|| takes_nothing(version, applied, "only repeats it as external")),
                );
                overrides.push(found);
            }
            Err(finding) => context.findings.add(*finding),
        }
    }
    overrides
}

pub(crate) fn override_on<'a>(
    merged: &Merged<'a>,
    field: Version<'a>,
) -> Option<AppliedDirective<'a>> {
    merged
        .service(field)
        .directive_on(field.element, "@override")
}

/// The subgraph's own check has reported the others.
fn can_override<'a>(merged: &Merged<'a>, field: Version<'a>) -> bool {
    let parent = field.element.definition();
    parent
        .as_type()
        .is_some_and(|ty| ty.kind() == TypeKind::Object)
        && !merged.service(field).is_interface_object(parent)
        && !merged.is_external(field)
}

fn resolve<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    stand_ins: &[Version<'a>],
    winner: Version<'a>,
    applied: AppliedDirective<'a>,
) -> Result<Override, Box<Diagnostic>> {
    let text = |name| {
        applied
            .argument(name)
            .and_then(Value::as_string)
            .map(|string| string.value())
    };
    let (from, element) = (text("from").unwrap_or_default(), winner.element);
    let refused = |code, fault: &str| {
        let message = format!(
            "`{element}` cannot override the field of {}, which {fault}",
            Quoted(&from)
        );
        Diagnostic::new(code, message)
            .at(applied.location(), "")
            .into_error()
    };
    let Ok(graph) = merged
        .services
        .binary_search_by_key(&&*from, |service| service.name)
    else {
        let near =
            Suggester::new().nearest(&from, merged.services.iter().map(|service| service.name));
        let message = format!(
            "`{element}` overrides the subgraph {}, which does not exist",
            Quoted(&from)
        );
        let diagnostic = Diagnostic::new(&codes::FROM_SUBGRAPH_DOES_NOT_EXIST, message)
            .at(applied.location(), "");
        return Err(diagnostic
            .with_suggestion(near)
            .with_help("if the subgraph is gone, remove the directive")
            .into());
    };
    if graph == winner.graph {
        return Err(
            refused(&codes::OVERRIDE_FROM_SELF_ERROR, "is its own subgraph")
                .with_help("name the subgraph that resolved it before")
                .into(),
        );
    }
    let Some(loser) = version_in(&field.versions, graph) else {
        let Some(stand_in) = stand_ins.iter().find(|version| version.graph == graph) else {
            return Err(takes_nothing(winner, applied, "does not have it").into());
        };
        let diagnostic = refused(
            &OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE,
            "has it on an interface object",
        );
        let diagnostic = diagnostic.with_related(
            stand_in.element.location(),
            "this stands for every implementer's",
        );
        return Err(diagnostic
            .with_help("mark both `@shareable` instead")
            .into());
    };
    if let Some(other) = override_on(merged, loser) {
        let diagnostic = refused(&codes::OVERRIDE_SOURCE_HAS_OVERRIDE, "overrides one itself")
            .with_related(other.location(), "");
        return Err(diagnostic
            .with_help("finish one migration before the next, and remove its `@override`")
            .into());
    }
    let service = merged.service(loser);
    if let Some(set) = service
        .requires(loser.element)
        .or(service.provides(loser.element))
    {
        let diagnostic = refused(
            &OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE,
            &format!("has `@{}`", set.applied.name()),
        );
        return Err(diagnostic
            .with_related(set.applied.location(), "")
            .with_help("remove that directive first")
            .into());
    }
    let label = text("label")
        .filter(|label| !label.is_empty())
        .map(|label| label.into_owned());
    Ok(Override {
        winner: winner.graph,
        loser: graph,
        takes_over: !merged.is_external(loser),
        label,
    })
}

fn takes_nothing(winner: Version<'_>, applied: AppliedDirective<'_>, reason: &str) -> Diagnostic {
    let from = applied
        .argument("from")
        .map(|value| value.to_string())
        .unwrap_or_default();
    let message = format!(
        "`{}` overrides nothing, since {from} {reason}",
        winner.element
    );
    Diagnostic::new(&codes::OVERRIDE_DIRECTIVE_CAN_BE_REMOVED, message)
        .at(applied.location(), "")
        .with_help("remove the directive, or name the subgraph that resolves the field")
}
