//! Entity interfaces, and the `@interfaceObject`s that add fields to all their implementers.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INTERFACE_OBJECT_USAGE_ERROR;

use super::Context;
use crate::codes;
use crate::directives::access;
use crate::model::{Member, Merged, TypeId, Version, version_in};

pub(super) fn check<'a>(context: &mut Context<'_, '_, 'a>, id: TypeId) {
    let merged = context.merged;
    let interface = &merged.types[id];
    for &version in &interface.versions {
        let keys = version.as_type().map_or(&[][..], |ty| merged.service(version).keys(ty));
        if merged.is_interface_object(version) {
            let mut objects = interface
                .objects
                .iter()
                .filter_map(|&object| version_in(&merged.types[object].versions, version.graph));
            context.findings.extend(objects.next().map(|object| defines_an_implementer(merged, version, object)));
        } else if let Some(key) = keys.iter().find(|key| key.resolvable != Some(false)) {
            let implements_here = |object: &&TypeId| {
                let own = version_in(&merged.types[**object].versions, version.graph).and_then(Version::as_type);
                own.zip(version.as_type()).is_some_and(|(own, interface)| own.is_subtype_of(interface))
            };
            let missing: Vec<_> =
                interface.objects.iter().filter(|it| !implements_here(it)).map(|&it| &merged.types[it]).collect();
            let Some(first) = missing.first() else { continue };
            let message = format!(
                "{} resolves any `{}` by key, but lacks its implementer `{}`",
                merged.service(version).quoted(),
                interface.name,
                first.name
            );
            let diagnostic = Diagnostic::new(&codes::INTERFACE_KEY_MISSING_IMPLEMENTATION_TYPE, message)
                .at(key.fields.applied.location(), "");
            let elsewhere = missing
                .iter()
                .filter_map(|object| object.versions.iter().find(|it| it.graph != version.graph))
                .copied();
            let diagnostic = merged.at_each(diagnostic, elsewhere, |it| (it.element.location(), "has it".to_owned()));
            context
                .findings
                .add(diagnostic.with_help("define each implementer beside the interface, or set `resolvable: false`"));
        }
    }
}

fn defines_an_implementer<'a>(merged: &Merged<'a>, stand_in: Version<'a>, object: Version<'a>) -> Diagnostic {
    let message = format!(
        "{} has `{}` as an interface object, so it cannot also have its implementer `{}`",
        merged.service(stand_in).quoted(),
        stand_in.element,
        object.element
    );
    Diagnostic::new(&INTERFACE_OBJECT_USAGE_ERROR, message)
        .at(object.element.location(), "")
        .with_related(stand_in.element.location(), "this stands for every implementer")
        .with_help("move the type to another subgraph, or make this a real interface")
}

/// Gives each object type the fields that only interface objects resolve for it.
pub(super) fn add_fields(merged: &mut Merged<'_>, mergeable: &[TypeId]) {
    for &id in mergeable {
        if !merged.types[id].versions.iter().any(|&version| merged.is_interface_object(version)) {
            continue;
        }
        let is_added = |field: &&Member<'_>| {
            field.versions.iter().any(|&it| merged.service(it).is_interface_object(it.element.definition()))
        };
        let mut added: Vec<_> = merged.types[id].members.iter().filter(is_added).cloned().collect();
        for field in &mut added {
            field.versions.clear();
            // Each object gets these from all its interfaces at once.
            field.annotations.directives.retain(|carried| !access::KINDS.contains(&carried.kind));
        }
        for object in merged.types[id].objects.clone() {
            for field in &added {
                let members = &mut merged.types[object].members;
                if *merged.field_positions.entry((object, field.name)).or_insert(members.len()) == members.len() {
                    members.push(field.clone());
                }
            }
        }
    }
}
