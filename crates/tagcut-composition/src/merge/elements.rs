//! What every kind of element merges alike: its description, directives, type and default.

use tagcut_diagnostics::{Code, Diagnostic};
use tagcut_schema::{ElementKind, TypeKind};
use tagcut_syntax::ast::StringValue;

use super::context::Context;
use crate::codes;
use crate::model::{Annotations, Member, Merged, Reference, Version, Versions, version_in};
use crate::values::{default_text, most_frequent};

/// The directives are every version's, and are settled later.
pub(super) fn annotations<'a>(merged: &Merged<'a>, versions: &[Version<'a>]) -> Annotations<'a> {
    let mut directives = Vec::new();
    for &version in versions {
        let service = merged.service(version);
        for applied in version.element.applied_directives() {
            directives.extend(merged.names.carry(service, version.graph, applied));
        }
    }
    Annotations {
        description: description(
            versions
                .iter()
                .filter_map(|version| version.element.description()),
        ),
        directives,
    }
}

pub(super) fn schema_annotations<'a>(merged: &Merged<'a>) -> Annotations<'a> {
    let mut directives = Vec::new();
    for (graph, service) in merged.services.iter().enumerate() {
        for applied in service.schema.applied_directives() {
            directives.extend(merged.names.carry(service, graph, applied));
        }
    }
    let services = merged.services.iter();
    Annotations {
        description: description(services.filter_map(|service| service.schema.description())),
        directives,
    }
}

/// The one that most subgraphs give.
pub(super) fn description<'a>(
    mut written: impl Iterator<Item = StringValue<'a>> + Clone,
) -> Option<StringValue<'a>> {
    let all = written.clone();
    let first = written.next()?;
    if written.all(|other| other.text() == first.text()) {
        return Some(first);
    }
    let telling: Vec<_> = all.filter(|text| !text.value().is_empty()).collect();
    most_frequent(&telling, |text| text.value())
        .copied()
        .or(Some(first))
}

/// Merges a field, argument or input field from the versions that count. `all` are those that it is
/// known to have.
pub(super) fn typed_member<'a>(
    context: &mut Context<'_, '_, 'a>,
    counted: &[Version<'a>],
    all: Versions<'a>,
) -> Member<'a> {
    let mut member = Member::new(counted[0], all);
    member.annotations = annotations(context.merged, counted);
    merge_type(context, &mut member, counted);
    if member.origin.element.kind() != ElementKind::Field {
        merge_default(context, &mut member, counted);
    }
    member
}

pub(super) fn is_same(a: Reference<'_>, b: Reference<'_>) -> bool {
    a.ty == b.ty && a.wrapping == b.wrapping
}

/// Whether every value of `narrow` is one of `wide`.
pub(super) fn is_subtype(merged: &Merged<'_>, narrow: Reference<'_>, wide: Reference<'_>) -> bool {
    let is_named_subtype = match merged.types[wide.ty].kind {
        _ if narrow.ty == wide.ty => true,
        // An interface object is no interface in its own subgraph.
        _ if written_kind(wide) == Some(TypeKind::Object) => false,
        TypeKind::Union => merged.types[wide.ty]
            .objects
            .binary_search(&narrow.ty)
            .is_ok(),
        TypeKind::Interface => {
            merged.types[narrow.ty].has_fields()
                && merged.types[narrow.ty].mentions.contains(&wide.ty)
        }
        _ => false,
    };
    is_named_subtype && narrow.wrapping.fits_in(wide.wrapping)
}

/// The kind of the named type in the subgraph that has the reference.
fn written_kind(reference: Reference<'_>) -> Option<TypeKind> {
    Some(reference.written.element.named_type()?.kind())
}

/// A field gets the widest of its types, and an input the narrowest, so that every subgraph's is
/// safe.
fn merge_type<'a>(
    context: &mut Context<'_, '_, 'a>,
    member: &mut Member<'a>,
    versions: &[Version<'a>],
) {
    let merged = context.merged;
    let is_output = member.origin.element.kind() == ElementKind::Field;
    let mut clash = None;
    for &version in versions {
        let Some(own) = merged.reference(version) else {
            return context.findings.add(names_a_federation_type(version));
        };
        let so_far = *member.ty.get_or_insert(own);
        member.has_one_type &= is_same(so_far, own);
        match (
            is_subtype(merged, own, so_far),
            is_subtype(merged, so_far, own),
        ) {
            (true, false) if !is_output => member.ty = Some(own),
            (false, true) if is_output => member.ty = Some(own),
            // One type, which is an interface object in one of the two subgraphs.
            (true, true) if written_kind(so_far) != written_kind(own) => member.ty = Some(own),
            (false, false) => clash = clash.or(Some(version)),
            _ => {}
        }
    }
    if let Some(ty) = member.ty {
        context.usages.note(merged, ty.ty, member.origin, is_output);
    }
    if let Some(clashing) = clash {
        context
            .findings
            .add(type_mismatch(merged, clashing, versions));
    }
}

fn type_mismatch<'a>(
    merged: &Merged<'a>,
    clashing: Version<'a>,
    versions: &[Version<'a>],
) -> Diagnostic {
    let element = clashing.element;
    let code = match element.kind() {
        ElementKind::Argument => &codes::FIELD_ARGUMENT_TYPE_MISMATCH,
        _ => &codes::FIELD_TYPE_MISMATCH,
    };
    let message = format!("`{element}` has types in different subgraphs that cannot be merged");
    let others = versions
        .iter()
        .copied()
        .filter(|other| other.graph != clashing.graph);
    let help = "give it one type; it may differ only in `!`, or by a type in place of its \
                interface or union";
    at_types(merged, code, message, [clashing].into_iter().chain(others)).with_help(help)
}

pub(super) fn at_types<'a>(
    merged: &Merged<'a>,
    code: &'static Code,
    message: String,
    versions: impl IntoIterator<Item = Version<'a>>,
) -> Diagnostic {
    merged.at_each(Diagnostic::new(code, message), versions, |version| {
        (
            version.type_location(),
            format!("has `{}`", version.type_text()),
        )
    })
}

pub(super) fn at_defaults<'a>(
    merged: &Merged<'a>,
    code: &'static Code,
    message: String,
    versions: impl IntoIterator<Item = Version<'a>>,
) -> Diagnostic {
    merged.at_each(
        Diagnostic::new(code, message),
        versions,
        |version| match version.element.default_value() {
            Some(default) => (default.location(), format!("has `{default}`")),
            None => (version.element.location(), "has no default".to_owned()),
        },
    )
}

fn names_a_federation_type(version: Version<'_>) -> Diagnostic {
    let message = format!(
        "`{}` has the type `{}`, which is no part of a supergraph",
        version.element,
        version.type_text()
    );
    Diagnostic::new(&codes::RESERVED_TYPE_NAME, message)
        .at(version.type_location(), "federation's own")
        .with_help("use a type of your own")
}

/// A default is kept only if every subgraph has it, since a router does not send it.
fn merge_default<'a>(
    context: &mut Context<'_, '_, 'a>,
    member: &mut Member<'a>,
    versions: &[Version<'a>],
) {
    let Some(first) = versions
        .iter()
        .find(|version| version.element.default_value().is_some())
    else {
        return;
    };
    let element = first.element;
    let mut is_missing = false;
    let mut differs = false;
    let text = if versions.len() > 1 {
        default_text(element)
    } else {
        None
    };
    for other in versions {
        if other.graph == first.graph {
            continue;
        }
        match default_text(other.element) {
            None => is_missing = true,
            theirs => differs |= theirs != text,
        }
    }
    if differs {
        let code = if element.kind() == ElementKind::Argument {
            &codes::FIELD_ARGUMENT_DEFAULT_MISMATCH
        } else {
            &codes::INPUT_FIELD_DEFAULT_MISMATCH
        };
        let message = format!("`{element}` has different defaults in different subgraphs");
        context.findings.add(
            at_defaults(context.merged, code, message, versions.iter().copied())
                .with_help("give it one default"),
        );
    } else if is_missing {
        let message =
            format!("`{element}` has no default in the supergraph, since some subgraph has none");
        let diagnostic = at_defaults(
            context.merged,
            &codes::INCONSISTENT_DEFAULT_VALUE_PRESENCE,
            message,
            versions.iter().copied(),
        );
        return context
            .findings
            .add(diagnostic.with_help("give it the default in every subgraph"));
    }
    member.default = Some(element);
}

/// Points at the versions that have a member, and at the parents that lack it.
pub(super) fn at_presence<'a>(
    merged: &Merged<'a>,
    diagnostic: Diagnostic,
    present: &[Version<'a>],
    parents: &[Version<'a>],
) -> Diagnostic {
    let lacking = parents
        .iter()
        .copied()
        .filter(|parent| version_in(present, parent.graph).is_none());
    let diagnostic = merged.at_each(diagnostic, present.iter().copied(), |version| {
        let verb = if version.element.is_required() {
            "requires it"
        } else {
            "has it"
        };
        (version.element.location(), verb.to_owned())
    });
    merged.at_names(diagnostic, lacking, "lacks it")
}

/// The finding for an argument or input field that not all of `parents` have: an error if one
/// requires it.
pub(super) fn missing_input<'a>(
    merged: &Merged<'a>,
    present: &[Version<'a>],
    parents: &[Version<'a>],
) -> Diagnostic {
    let element = present[0].element;
    let is_required = present.iter().any(|version| version.element.is_required());
    let code = match (element.kind(), is_required) {
        (ElementKind::Argument, true) => &codes::REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH,
        (ElementKind::Argument, false) => &codes::INCONSISTENT_ARGUMENT_PRESENCE,
        (_, true) => &codes::REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH,
        (_, false) => &codes::INCONSISTENT_INPUT_OBJECT_FIELD,
    };
    let diagnostic = if is_required {
        let message = format!("`{element}` is required in one subgraph and missing from another");
        Diagnostic::new(code, message).with_help("add it to every subgraph, or make it optional")
    } else {
        let message =
            format!("`{element}` is left out of the supergraph, since some subgraph lacks it");
        Diagnostic::new(code, message).with_help("add it to every subgraph")
    };
    at_presence(merged, diagnostic, present, parents)
}
