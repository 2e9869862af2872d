//! What every kind of element merges alike: its description, directives, type and default.

use tagcut_diagnostics::{Code, Diagnostic};
use tagcut_schema::{ElementKind, TypeKind};
use tagcut_syntax::ast::StringValue;

use super::Context;
use crate::codes;
use crate::model::{Annotations, Member, Merged, Reference, Version, Versions};
use crate::values::{default_text, most_frequent};

/// The directives are every version's, and are settled later.
pub(super) fn annotations<'a>(merged: &Merged<'a>, versions: &[Version<'a>]) -> Annotations<'a> {
    let directives = versions.iter().flat_map(|&version| {
        let applied = version.element.applied_directives();
        applied.filter_map(move |applied| {
            merged
                .names
                .carry(merged.service(version), version.graph, applied)
        })
    });
    Annotations {
        description: description(versions.iter().filter_map(|it| it.element.description())),
        directives: directives.collect(),
    }
}

pub(super) fn schema_annotations<'a>(merged: &Merged<'a>) -> Annotations<'a> {
    let directives = merged
        .services
        .iter()
        .enumerate()
        .flat_map(|(graph, service)| {
            service
                .schema
                .applied_directives()
                .filter_map(move |applied| merged.names.carry(service, graph, applied))
        });
    Annotations {
        description: description(
            merged
                .services
                .iter()
                .filter_map(|it| it.schema.description()),
        ),
        directives: directives.collect(),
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
    let telling: Vec<_> = all.filter(|it| !it.value().is_empty()).collect();
    most_frequent(&telling, |it| it.value())
        .copied()
        .or(Some(first))
}

/// Merges a field, argument or input field from the versions that count. `all` are those that it is known to have.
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
        _ if wide
            .written
            .element
            .named_type()
            .is_some_and(|own| own.kind() == TypeKind::Object) =>
        {
            false
        }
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

/// A field gets the widest of its types, and an input the narrowest, so that every subgraph's is safe.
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
            (true, true)
                if so_far.written.element.named_type().map(|it| it.kind())
                    != own.written.element.named_type().map(|it| it.kind()) =>
            {
                member.ty = Some(own)
            }
            (false, false) => clash = clash.or(Some(version)),
            _ => {}
        }
    }
    member
        .ty
        .into_iter()
        .for_each(|ty| context.usages.note(merged, ty.ty, member.origin, is_output));
    if let Some(clashing) = clash {
        let code = if member.origin.element.kind() == ElementKind::Argument {
            &codes::FIELD_ARGUMENT_TYPE_MISMATCH
        } else {
            &codes::FIELD_TYPE_MISMATCH
        };
        let message = format!(
            "`{}` has types in different subgraphs that cannot be merged",
            clashing.element
        );
        let others = versions
            .iter()
            .copied()
            .filter(|other| other.graph != clashing.graph);
        let diagnostic = at_types(merged, code, message, [clashing].into_iter().chain(others));
        context.findings.add(
            diagnostic.with_help(
                "give it one type; it may differ only in `!`, or by a type in place of its interface or union",
            ),
        );
    }
}

pub(super) fn at_types<'a>(
    merged: &Merged<'a>,
    code: &'static Code,
    message: String,
    versions: impl IntoIterator<Item = Version<'a>>,
) -> Diagnostic {
    merged.at_each(Diagnostic::new(code, message), versions, |it| {
        (it.type_location(), format!("has `{}`", it.type_text()))
    })
}

pub(super) fn at_defaults<'a>(
    merged: &Merged<'a>,
    code: &'static Code,
    message: String,
    versions: impl IntoIterator<Item = Version<'a>>,
) -> Diagnostic {
    merged.at_each(Diagnostic::new(code, message), versions, |it| {
        match it.element.default_value() {
            Some(default) => (default.location(), format!("has `{default}`")),
            None => (it.element.location(), "has no default".to_owned()),
        }
    })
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
    let (element, others) = (first.element, || {
        versions.iter().filter(|other| other.graph != first.graph)
    });
    let text = others().next().and_then(|_| default_text(element));
    if others()
        .filter_map(|other| default_text(other.element))
        .any(|other| Some(other) != text)
    {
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
    } else if others().any(|other| other.element.default_value().is_none()) {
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
        .filter(|parent| crate::model::version_in(present, parent.graph).is_none());
    let verb = |it: Version<'a>| {
        if it.element.is_required() {
            "requires it"
        } else {
            "has it"
        }
    };
    let diagnostic = merged.at_each(diagnostic, present.iter().copied(), |it| {
        (it.element.location(), verb(it).to_owned())
    });
    merged.at_each(diagnostic, lacking, |it| {
        (it.element.location(), "lacks it".to_owned())
    })
}

/// The finding for an argument or input field that not all of `parents` have: an error if one requires it.
pub(super) fn missing_input<'a>(
    merged: &Merged<'a>,
    present: &[Version<'a>],
    parents: &[Version<'a>],
) -> Diagnostic {
    let element = present[0].element;
    let is_argument = element.kind() == ElementKind::Argument;
    let (code, message, help) = if present.iter().any(|version| version.element.is_required()) {
        let code = if is_argument {
            &codes::REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH
        } else {
            &codes::REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH
        };
        (
            code,
            format!("`{element}` is required in one subgraph and missing from another"),
            "add it to every subgraph, or make it optional",
        )
    } else {
        let code = if is_argument {
            &codes::INCONSISTENT_ARGUMENT_PRESENCE
        } else {
            &codes::INCONSISTENT_INPUT_OBJECT_FIELD
        };
        (
            code,
            format!("`{element}` is left out of the supergraph, since some subgraph lacks it"),
            "add it to every subgraph",
        )
    };
    at_presence(merged, Diagnostic::new(code, message), present, parents).with_help(help)
}
