//! Entity interfaces, and the `@interfaceObject`s that add fields to all their implementers.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::INTERFACE_OBJECT_USAGE_ERROR;
use tagcut_schema::TypeKind;

use super::context::Context;
use super::sharing;
use crate::codes;
use crate::directives::Kind;
use crate::model::{Member, Merged, Type, TypeId, Version, Versions, version_in};

pub(super) fn check<'a>(context: &mut Context<'_, '_, 'a>, id: TypeId) {
    let merged = context.merged;
    let interface = &merged.types[id];
    for &version in &interface.versions {
        let fault = if merged.is_interface_object(version) {
            implementer_beside(merged, interface, version)
        } else {
            missing_implementer(merged, interface, version)
        };
        context.findings.extend(fault);
    }
}

/// An interface object stands for every implementer, so its subgraph can have none of them.
fn implementer_beside<'a>(
    merged: &Merged<'a>,
    interface: &Type<'a>,
    stand_in: Version<'a>,
) -> Option<Diagnostic> {
    for &object in &interface.objects {
        if let Some(own) = version_in(&merged.types[object].versions, stand_in.graph) {
            return Some(defines_an_implementer(merged, stand_in, own));
        }
    }
    None
}

/// A subgraph that resolves an interface by key may be asked for any implementer, so it must have
/// them all.
fn missing_implementer<'a>(
    merged: &Merged<'a>,
    interface: &Type<'a>,
    version: Version<'a>,
) -> Option<Diagnostic> {
    let service = merged.service(version);
    let own_interface = version.as_type()?;
    let key = service
        .keys(own_interface)
        .iter()
        .find(|key| key.resolvable != Some(false))?;
    let mut first_missing = None;
    let mut elsewhere = Vec::new();
    for &object in &interface.objects {
        let object = &merged.types[object];
        let own = version_in(&object.versions, version.graph).and_then(Version::as_type);
        if own.is_some_and(|own| own.is_subtype_of(own_interface)) {
            continue;
        }
        first_missing.get_or_insert(object.name);
        elsewhere.extend(
            object
                .versions
                .iter()
                .find(|other| other.graph != version.graph),
        );
    }
    let missing = first_missing?;
    let message = format!(
        "{} resolves any `{}` by key, but lacks its implementer `{missing}`",
        service.quoted(),
        interface.name
    );
    let diagnostic = Diagnostic::new(&codes::INTERFACE_KEY_MISSING_IMPLEMENTATION_TYPE, message)
        .at(key.fields.applied.location(), "")
        .with_help("define each implementer beside the interface, or set `resolvable: false`");
    Some(merged.at_names(diagnostic, elsewhere, "has it"))
}

/// An object's field that only interface objects resolve must be shareable too, if several do.
pub(super) fn check_sharing(context: &mut Context<'_, '_, '_>, object: TypeId) {
    let merged = context.merged;
    let ty = &merged.types[object];
    for &interface in &ty.mentions {
        if !merged.has_interface_object(interface) {
            continue;
        }
        for field in &merged.types[interface].members {
            // An object's own field is checked when it is merged.
            let is_own = ty
                .versions
                .iter()
                .any(|version| version.element.member(field.name).is_some());
            if is_own {
                continue;
            }
            let stand_ins = merged.stand_ins(object, field.name);
            let Some(&first) = stand_ins.first() else {
                continue;
            };
            let inherited = Member::new(first, Versions::new());
            if let Some(unshared) = sharing::check(merged, &inherited, &stand_ins) {
                context.findings.add_once(unshared.describe(merged));
            }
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
        let mut added = Vec::new();
        for &interface in &merged.types[object].mentions {
            added.extend(fields_of_stand_ins(merged, interface));
        }
        if added.is_empty() {
            continue;
        }
        let members = &mut merged.types[object].members;
        let mut positions: FxHashMap<_, _> =
            members.iter().map(|field| field.name).zip(0..).collect();
        for field in added {
            let position = *positions.entry(field.name).or_insert(members.len());
            match members.get_mut(position) {
                None => members.push(field),
                // Apollo takes the first interface's alone, which would lose the marks of the
                // others.
                Some(earlier) if earlier.versions.is_empty() => {
                    for carried in field.annotations.directives {
                        if matches!(carried.kind, Kind::Tag | Kind::Inaccessible) {
                            earlier.annotations.directives.push(carried);
                        }
                    }
                }
                Some(_) => {}
            }
        }
        merged.index_fields(object);
    }
}

fn fields_of_stand_ins<'a>(merged: &Merged<'a>, interface: TypeId) -> Vec<Member<'a>> {
    let mut fields = Vec::new();
    if !merged.has_interface_object(interface) {
        return fields;
    }
    for field in &merged.types[interface].members {
        let is_resolved = field
            .versions
            .iter()
            .any(|&version| merged.is_stand_in(version) && !merged.is_external(version));
        if !is_resolved {
            continue;
        }
        let mut field = field.clone();
        field.versions.clear();
        // Each object gets these from all its interfaces at once.
        let directives = &mut field.annotations.directives;
        directives.retain(|carried| !carried.kind.is_access() || carried.is_adopted);
        fields.push(field);
    }
    fields
}
