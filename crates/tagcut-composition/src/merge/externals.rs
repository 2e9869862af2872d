//! An `@external` field repeats what another subgraph resolves, and must agree with it.

use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_federation::codes::subgraph::MERGED_DIRECTIVE_APPLICATION_ON_EXTERNAL;

use super::context::Context;
use super::elements::{at_defaults, at_types, is_same, is_subtype};
use crate::codes;
use crate::directives::{Carried, Kind};
use crate::model::{Member, Merged, Reference, Version, version_in};
use crate::values::default_text;

/// `siblings` are the merged fields of its type.
pub(super) fn missing_on_base<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    siblings: &[Member<'a>],
    suggester: &Suggester,
) -> Diagnostic {
    let origin = field.origin;
    let message = format!(
        "`{}` is external in every subgraph that has it",
        origin.element
    );
    let diagnostic = Diagnostic::new(&codes::EXTERNAL_MISSING_ON_BASE, message);
    let versions = field.versions.iter().copied();
    let mut diagnostic = merged.at_names(diagnostic, versions, "leaves it to another");
    // An empty name counts against the suggester's budget too.
    let candidates = siblings.iter().map(|sibling| {
        let is_elsewhere = version_in(&sibling.versions, origin.graph).is_none();
        if is_elsewhere && sibling.ty.is_some() {
            sibling.name
        } else {
            ""
        }
    });
    if let Some(near) = suggester.nearest(field.name, candidates)
        && let Some(meant) = siblings.iter().find(|sibling| sibling.name == near)
    {
        // It is no fix of one word, since field sets name the field too.
        diagnostic = merged
            .at_names(diagnostic, [meant.origin], "resolves this")
            .with_help(format!("did you mean `{near}`?"));
    }
    diagnostic.with_help("define it without `@external` in the subgraph that resolves it")
}

pub(super) fn check<'a>(
    context: &mut Context<'_, '_, 'a>,
    field: &Member<'a>,
    external: &[Version<'a>],
) {
    let Some(ty) = field.ty else {
        return;
    };
    if external.is_empty() {
        return;
    }
    for &version in external {
        check_directives(context, field, version);
    }
    check_type(context, field, ty, external);
    for argument in &field.arguments {
        check_argument_presence(context, argument, external);
        check_argument_type(context, argument, external);
        check_argument_default(context, argument, external);
    }
}

fn check_type<'a>(
    context: &mut Context<'_, '_, 'a>,
    field: &Member<'a>,
    ty: Reference<'a>,
    external: &[Version<'a>],
) {
    let merged = context.merged;
    let mut unfit = Vec::new();
    for &version in external {
        let fits = match merged.reference(version) {
            // Where the subgraphs that resolve the field differ, a narrower type will do.
            Some(own) => is_same(own, ty) || (!field.has_one_type && is_subtype(merged, own, ty)),
            None => false,
        };
        if !fits {
            unfit.push(version);
        }
    }
    let Some(first) = unfit.first() else {
        return;
    };
    let message = format!(
        "the external `{}` has another type than the field that it stands for",
        first.element
    );
    unfit.push(field.origin);
    let diagnostic = at_types(merged, &codes::EXTERNAL_TYPE_MISMATCH, message, unfit);
    let help = format!("give it the type `{}`", ty.written.type_text());
    context.findings.add(diagnostic.with_help(help));
}

fn argument_of<'a>(field: Version<'a>, name: &str) -> Option<Version<'a>> {
    let element = field.element.member(name)?;
    Some(Version { element, ..field })
}

fn check_argument_presence<'a>(
    context: &mut Context<'_, '_, 'a>,
    argument: &Member<'a>,
    external: &[Version<'a>],
) {
    let mut lacking = Vec::new();
    for &field in external {
        if argument_of(field, argument.name).is_none() {
            lacking.push(field);
        }
    }
    if lacking.is_empty() {
        return;
    }
    let origin = argument.origin;
    let message = format!("an external field lacks the argument `{}`", origin.element);
    let diagnostic = Diagnostic::new(&codes::EXTERNAL_ARGUMENT_MISSING, message);
    let diagnostic = context.merged.at_names(diagnostic, lacking, "lacks it");
    let diagnostic = context.merged.at_names(diagnostic, [origin], "has it");
    let help = "repeat the field with all its arguments";
    context.findings.add(diagnostic.with_help(help));
}

fn check_argument_type<'a>(
    context: &mut Context<'_, '_, 'a>,
    argument: &Member<'a>,
    external: &[Version<'a>],
) {
    let merged = context.merged;
    let Some(wanted) = argument.ty else {
        return;
    };
    let mut unfit = Vec::new();
    for &field in external {
        if let Some(version) = argument_of(field, argument.name)
            && let Some(own) = merged.reference(version)
            && !is_subtype(merged, wanted, own)
        {
            unfit.push(version);
        }
    }
    if unfit.is_empty() {
        return;
    }
    let message = format!(
        "`{}` has another type where its field is external",
        argument.origin.element
    );
    unfit.push(argument.origin);
    let code = &codes::EXTERNAL_ARGUMENT_TYPE_MISMATCH;
    let diagnostic = at_types(merged, code, message, unfit);
    let help = "give it the type that it has where the field is resolved";
    context.findings.add(diagnostic.with_help(help));
}

fn check_argument_default<'a>(
    context: &mut Context<'_, '_, 'a>,
    argument: &Member<'a>,
    external: &[Version<'a>],
) {
    let default = argument.default.and_then(default_text);
    let mut different = Vec::new();
    for &field in external {
        if let Some(version) = argument_of(field, argument.name)
            && default_text(version.element) != default
        {
            different.push(version);
        }
    }
    if different.is_empty() {
        return;
    }
    let message = format!(
        "`{}` has another default where its field is external",
        argument.origin.element
    );
    different.push(argument.origin);
    let code = &codes::EXTERNAL_ARGUMENT_DEFAULT_MISMATCH;
    let diagnostic = at_defaults(context.merged, code, message, different);
    let help = match default {
        Some(default) => format!("give it the default `{default}`"),
        None => "remove the default, since the supergraph has none".to_owned(),
    };
    context.findings.add(diagnostic.with_help(help));
}

/// A directive on an external field would be lost, and with it perhaps a tag.
fn check_directives<'a>(
    context: &mut Context<'_, '_, 'a>,
    field: &Member<'a>,
    version: Version<'a>,
) {
    let merged = context.merged;
    let service = merged.service(version);
    for applied in version.element.applied_directives() {
        let Some(own) = merged.names.carry(service, version.graph, applied) else {
            continue;
        };
        let is_lost = match own.kind {
            Kind::Composed(index) => merged.names.composed[index].requesters.contains(&own.graph),
            Kind::CacheTag => false,
            // Federation 1 had subgraphs repeat a field's tags.
            Kind::Tag if service.minor_version().is_none() => !has_tag(field, &own),
            _ => true,
        };
        if !is_lost {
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

fn has_tag(field: &Member<'_>, tag: &Carried<'_>) -> bool {
    let mut directives = field.annotations.directives.iter();
    directives.any(|other| other.kind == Kind::Tag && other.arguments == tag.arguments)
}
