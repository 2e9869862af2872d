//! An object type or interface has the fields of all its versions.

use tagcut_schema::TypeKind;

use super::context::Context;
use super::elements::typed_member;
use super::members::group_members;
use super::{arguments, externals, interface_objects, overrides, sharing};
use crate::model::{Member, TypeId, Versions};

pub(super) fn merge<'a>(context: &mut Context<'_, '_, 'a>, id: TypeId) -> Vec<Member<'a>> {
    let merged = context.merged;
    if merged.types[id].kind == TypeKind::Interface {
        interface_objects::check(context, id);
    }

    let groups = group_members(merged, &merged.types[id].versions);
    let mut fields = Vec::with_capacity(groups.len());
    for versions in groups {
        fields.push(merge_field(context, id, versions));
    }
    fields
}

fn merge_field<'a>(
    context: &mut Context<'_, '_, 'a>,
    parent: TypeId,
    versions: Versions<'a>,
) -> Member<'a> {
    let merged = context.merged;
    let stand_ins = merged.stand_ins(parent, versions[0].element.name());
    let mut external = Versions::new();
    let mut resolving = Versions::new();
    for &version in &versions {
        if merged.is_external(version) {
            external.push(version);
        } else {
            resolving.push(version);
        }
    }
    // A field that is external wherever its type has it may be resolved by an interface object.
    if resolving.is_empty() {
        for &version in &stand_ins {
            if !merged.is_external(version) {
                resolving.push(version);
            }
        }
    }
    if resolving.is_empty() {
        context
            .findings
            .add(externals::missing_on_base(merged, &external));
        return Member::new(versions[0], versions);
    }
    let mut field = typed_member(context, &resolving, versions);
    field.arguments = arguments::merge(context, &resolving);
    externals::check(context, &field, &external);
    field.overrides = overrides::read(context, &field, &stand_ins).into();
    if merged.types[parent].kind == TypeKind::Object {
        context
            .findings
            .extend(sharing::check(merged, &field, &stand_ins));
    }
    field
}
