//! Entity interfaces, and the `@interfaceObject`s that add fields to all their implementers.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INTERFACE_OBJECT_USAGE_ERROR;
use tagcut_schema::TypeKind;

use super::Context;
use crate::codes;
use crate::directives::{Carried, Kind, access};
use crate::model::{Member, Merged, TypeId, Version, version_in};

pub(super) fn check<'a>(context: &mut Context<'_, '_, 'a>, id: TypeId) {
    let merged = context.merged;
    let interface = &merged.types[id];
    for &version in &interface.versions {
        let keys = version
            .as_type()
            .map_or(&[][..], |ty| merged.service(version).keys(ty));
        if merged.is_interface_object(version) {
            let mut objects = interface
                .objects
                .iter()
                .filter_map(|&object| version_in(&merged.types[object].versions, version.graph));
            context.findings.extend(
                objects
                    .next()
                    .map(|object| defines_an_implementer(merged, version, object)),
            );
        } else if let Some(key) = keys.iter().find(|key| key.resolvable != Some(false)) {
            let implements_here = |object: &&TypeId| {
                let own = version_in(&merged.types[**object].versions, version.graph)
                    .and_then(Version::as_type);
                own.zip(version.as_type())
                    .is_some_and(|(own, interface)| own.is_subtype_of(interface))
            };
            let missing: Vec<_> = interface
                .objects
                .iter()
                .filter(|it| !implements_here(it))
                .map(|&it| &merged.types[it])
                .collect();
            let Some(first) = missing.first() else {
                continue;
            };
            let message = format!(
                "{} resolves any `{}` by key, but lacks its implementer `{}`",
                merged.service(version).quoted(),
                interface.name,
                first.name
            );
            let diagnostic =
                Diagnostic::new(&codes::INTERFACE_KEY_MISSING_IMPLEMENTATION_TYPE, message)
                    .at(key.fields.applied.location(), "");
            let elsewhere = missing
                .iter()
                .filter_map(|object| object.versions.iter().find(|it| it.graph != version.graph))
                .copied();
            let diagnostic = merged.at_each(diagnostic, elsewhere, |it| {
                (it.element.location(), "has it".to_owned())
            });
            context.findings.add(diagnostic.with_help(
                "define each implementer beside the interface, or set `resolvable: false`",
            ));
        }
    }
}

/// An object's field that only interface objects resolve must be shareable too, if several do.
pub(super) fn check_sharing(context: &mut Context<'_, '_, '_>, object: TypeId) {
    let merged = context.merged;
    let is_own = |name| {
        merged.types[object]
            .versions
            .iter()
            .any(|version| version.element.member(name).is_some())
    };
    for &interface in &merged.types[object].mentions {
        if !merged.types[interface]
            .versions
            .iter()
            .any(|&version| merged.is_interface_object(version))
        {
            continue;
        }
        for field in merged.types[interface]
            .members
            .iter()
            .filter(|field| !is_own(field.name))
        {
            let stand_ins = merged.stand_ins(object, field.name);
            let Some(&first) = stand_ins.first() else {
                continue;
            };
            let fault =
                super::sharing::check(merged, &Member::new(first, Default::default()), &stand_ins);
            fault
                .into_iter()
                .for_each(|fault| context.findings.add_once(fault));
        }
    }
}

fn defines_an_implementer<'a>(
    merged: &Merged<'a>,
    stand_in: Version<'a>,
    object: Version<'a>,
) -> Diagnostic {
    let message = format!(
        "{} has `{}` as an interface object, so it cannot also have its implementer `{}`",
        merged.service(stand_in).quoted(),
        stand_in.element,
        object.element
    );
    Diagnostic::new(&INTERFACE_OBJECT_USAGE_ERROR, message)
        .at(object.element.location(), "")
        .with_related(
            stand_in.element.location(),
            "this stands for every implementer",
        )
        .with_help("move the type to another subgraph, or make this a real interface")
}

/// Gives each object type the fields that only interface objects resolve for it.
pub(super) fn add_fields(merged: &mut Merged<'_>, mergeable: &[TypeId]) {
    for &object in mergeable {
        if merged.types[object].kind != TypeKind::Object {
            continue;
        }
        let interfaces = merged.types[object].mentions.iter();
        let added: Vec<_> = interfaces
            .flat_map(|&interface| fields_of_stand_ins(merged, interface))
            .collect();
        if added.is_empty() {
            continue;
        }
        let members = &mut merged.types[object].members;
        let mut positions: rustc_hash::FxHashMap<_, _> =
            members.iter().map(|field| field.name).zip(0..).collect();
        for field in added {
            let position = *positions.entry(field.name).or_insert(members.len());
            match members.get_mut(position) {
                None => members.push(field),
                // Apollo takes the first interface's alone, which would lose the marks of the others.
                Some(earlier) if earlier.versions.is_empty() => {
                    let is_mark = |carried: &Carried<'_>| {
                        matches!(carried.kind, Kind::Tag | Kind::Inaccessible)
                    };
                    earlier
                        .annotations
                        .directives
                        .extend(field.annotations.directives.into_iter().filter(is_mark));
                }
                Some(_) => {}
            }
        }
        merged.index_fields(object);
    }
}

fn fields_of_stand_ins<'a>(merged: &Merged<'a>, interface: TypeId) -> Vec<Member<'a>> {
    let interface = &merged.types[interface];
    if !interface
        .versions
        .iter()
        .any(|&version| merged.is_interface_object(version))
    {
        return Vec::new();
    }
    let is_resolved = |&it: &Version<'a>| {
        merged
            .service(it)
            .is_interface_object(it.element.definition())
            && !merged.is_external(it)
    };
    let mut fields: Vec<_> = interface
        .members
        .iter()
        .filter(|field| field.versions.iter().any(is_resolved))
        .cloned()
        .collect();
    for field in &mut fields {
        field.versions.clear();
        // Each object gets these from all its interfaces at once.
        field
            .annotations
            .directives
            .retain(|carried| !access::KINDS.contains(&carried.kind));
    }
    fields
}
