//! An `@external` field repeats what another subgraph resolves, and must agree with it.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::MERGED_DIRECTIVE_APPLICATION_ON_EXTERNAL;

use super::Context;
use super::elements::{at_defaults, at_types, is_same, is_subtype};
use crate::codes;
use crate::directives::{Carried, Kind};
use crate::model::{Member, Merged, Version};
use crate::values::default_text;

pub(super) fn missing_on_base<'a>(merged: &Merged<'a>, external: &[Version<'a>]) -> Diagnostic {
    let message = format!(
        "`{}` is external in every subgraph that has it",
        external[0].element
    );
    let diagnostic = Diagnostic::new(&codes::EXTERNAL_MISSING_ON_BASE, message);
    merged
        .at_each(diagnostic, external.iter().copied(), |it| {
            (it.element.location(), "leaves it to another".to_owned())
        })
        .with_help("define it without `@external` in the subgraph that resolves it")
}

pub(super) fn check<'a>(
    context: &mut Context<'_, '_, 'a>,
    field: &Member<'a>,
    external: &[Version<'a>],
) {
    let merged = context.merged;
    let Some(ty) = field.ty.filter(|_| !external.is_empty()) else {
        return;
    };
    external
        .iter()
        .for_each(|&version| check_directives(context, field, version));

    let fits = |own| is_same(own, ty) || (!field.has_one_type && is_subtype(merged, own, ty));
    let unfit: Vec<_> = external
        .iter()
        .copied()
        .filter(|&it| !merged.reference(it).is_some_and(fits))
        .collect();
    if let Some(first) = unfit.first() {
        let message = format!(
            "the external `{}` has another type than the field that it stands for",
            first.element
        );
        let diagnostic = at_types(
            merged,
            &codes::EXTERNAL_TYPE_MISMATCH,
            message,
            unfit.iter().copied().chain([field.origin]),
        );
        let wanted = ty
            .written
            .element
            .type_ref()
            .map(|ty| ty.to_string())
            .unwrap_or_default();
        context
            .findings
            .add(diagnostic.with_help(format!("give it the type `{wanted}`")));
    }
    for argument in &field.arguments {
        check_argument(context, argument, external);
    }
}

fn check_argument<'a>(
    context: &mut Context<'_, '_, 'a>,
    argument: &Member<'a>,
    external: &[Version<'a>],
) {
    let (merged, origin) = (context.merged, argument.origin);
    let own = |field: &Version<'a>| {
        Some(Version {
            element: field.element.member(argument.name)?,
            ..*field
        })
    };

    let lacking: Vec<_> = external
        .iter()
        .copied()
        .filter(|field| own(field).is_none())
        .collect();
    if !lacking.is_empty() {
        let diagnostic = Diagnostic::new(
            &codes::EXTERNAL_ARGUMENT_MISSING,
            format!("an external field lacks the argument `{}`", origin.element),
        );
        let diagnostic = merged.at_each(diagnostic, lacking, |it| {
            (it.element.location(), "lacks it".to_owned())
        });
        let diagnostic = merged.at_each(diagnostic, [origin], |it| {
            (it.element.location(), "has it".to_owned())
        });
        context
            .findings
            .add(diagnostic.with_help("repeat the field with all its arguments"));
    }
    let fits = |version| {
        argument
            .ty
            .zip(merged.reference(version))
            .is_none_or(|(wanted, own)| is_subtype(merged, wanted, own))
    };
    let unfit: Vec<_> = external
        .iter()
        .filter_map(own)
        .filter(|&version| !fits(version))
        .collect();
    if !unfit.is_empty() {
        let message = format!(
            "`{}` has another type where its field is external",
            origin.element
        );
        let diagnostic = at_types(
            merged,
            &codes::EXTERNAL_ARGUMENT_TYPE_MISMATCH,
            message,
            unfit.into_iter().chain([origin]),
        );
        context
            .findings
            .add(diagnostic.with_help("give it the type that it has where the field is resolved"));
    }
    let default = argument.default.and_then(default_text);
    let different: Vec<_> = external
        .iter()
        .filter_map(own)
        .filter(|it| default_text(it.element) != default)
        .collect();
    if !different.is_empty() {
        let message = format!(
            "`{}` has another default where its field is external",
            origin.element
        );
        let diagnostic = at_defaults(
            merged,
            &codes::EXTERNAL_ARGUMENT_DEFAULT_MISMATCH,
            message,
            different.into_iter().chain([origin]),
        );
        context.findings.add(diagnostic.with_help(match default {
            Some(default) => format!("give it the default `{default}`"),
            None => "remove the default, since the supergraph has none".to_owned(),
        }));
    }
}

/// A directive on an external field would be lost, and with it perhaps a tag.
fn check_directives<'a>(
    context: &mut Context<'_, '_, 'a>,
    field: &Member<'a>,
    version: Version<'a>,
) {
    let (merged, service) = (context.merged, context.merged.service(version));
    let carried = version
        .element
        .applied_directives()
        .filter_map(|applied| merged.names.carry(service, version.graph, applied));
    let is_lost = |own: &Carried<'a>| match own.kind {
        Kind::Composed(index) => merged.names.composed[index].requesters.contains(&own.graph),
        kind => kind != Kind::CacheTag,
    };
    for own in carried.filter(is_lost) {
        // Federation 1 had subgraphs repeat a field's tags.
        let is_repeated =
            field.annotations.directives.iter().any(|it| {
                it.kind == Kind::Tag && it.kind == own.kind && it.arguments == own.arguments
            });
        if is_repeated && service.minor_version().is_none() {
            continue;
        }
        let message = format!(
            "`@{}` cannot be used on the external field `{}`",
            own.applied.name(),
            version.element
        );
        let diagnostic = Diagnostic::new(&MERGED_DIRECTIVE_APPLICATION_ON_EXTERNAL, message)
            .at(own.applied.location(), "")
            .with_related(
                field.origin.element.location(),
                format!("{} resolves it", merged.service(field.origin).quoted()),
            )
            .with_help("move it to the subgraph that resolves the field");
        context.findings.add(diagnostic.into_error());
    }
}
