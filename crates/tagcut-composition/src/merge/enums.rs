//! An enum that is only returned has every subgraph's values, and one that is only taken has those
//! that all have.

use tagcut_diagnostics::Diagnostic;

use super::context::{Context, Usage};
use super::elements::{annotations, at_presence};
use super::members::group_members;
use crate::codes;
use crate::directives::Kind;
use crate::model::{Member, Merged, Type, TypeId};

pub(super) fn merge<'a>(
    context: &mut Context<'_, '_, 'a>,
    id: TypeId,
    usage: Usage<'a>,
) -> Vec<Member<'a>> {
    let merged = context.merged;
    let ty = &merged.types[id];
    let groups = group_members(merged, &ty.versions);
    let mut values = Vec::with_capacity(groups.len());
    for versions in groups {
        let value = Member {
            annotations: annotations(merged, &versions),
            ..Member::new(versions[0], versions)
        };
        let is_partial =
            value.versions.len() < ty.versions.len() && !value.annotations.has(Kind::Inaccessible);
        if !is_partial || usage.input.is_none() {
            values.push(value);
            continue;
        }
        // A client could send it to a subgraph that lacks it.
        context
            .findings
            .add(partial_value(merged, ty, &value, usage));
        if usage.output.is_some() {
            values.push(value);
        }
    }
    if values.is_empty() {
        let diagnostic = Diagnostic::new(
            &codes::EMPTY_MERGED_ENUM_TYPE,
            format!("no value of `{}` is in every subgraph", ty.name),
        );
        let diagnostic = merged.at_names(diagnostic, ty.versions.iter().copied(), "has it");
        context
            .findings
            .add(diagnostic.with_help("give them a value in common, or rename one enum"));
    }
    values
}

fn partial_value<'a>(
    merged: &Merged<'a>,
    ty: &Type<'a>,
    value: &Member<'a>,
    usage: Usage<'a>,
) -> Diagnostic {
    let element = value.origin.element;
    let diagnostic = if usage.output.is_some() {
        let message = format!(
            "`{element}` must be in every subgraph, since `{}` is both taken and returned",
            ty.name
        );
        Diagnostic::new(&codes::ENUM_VALUE_MISMATCH, message)
    } else {
        let message =
            format!("`{element}` is left out of the supergraph, since some subgraph lacks it");
        Diagnostic::new(&codes::INCONSISTENT_ENUM_VALUE_FOR_INPUT_ENUM, message)
    };
    let mut diagnostic = at_presence(merged, diagnostic, &value.versions, &ty.versions);
    if let Some(input) = usage.input {
        diagnostic = diagnostic.with_related(input.type_location(), "taken here");
    }
    if let Some(output) = usage.output {
        diagnostic = diagnostic.with_related(output.type_location(), "returned here");
    }
    diagnostic.with_help("add it to every subgraph, and mark it `@inaccessible` until all have it")
}
