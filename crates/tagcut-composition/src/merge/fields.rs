//! An object type or interface has the fields of all its versions.

use tagcut_schema::TypeKind;

use super::elements::typed_member;
use super::{Context, arguments, externals, group_members, interface_objects, overrides, sharing};
use crate::model::{Member, TypeId, Versions};

pub(super) fn merge<'a>(context: &mut Context<'_, '_, 'a>, id: TypeId) -> Vec<Member<'a>> {
    let merged = context.merged;
    if merged.types[id].kind == TypeKind::Interface {
        interface_objects::check(context, id);
    }

    let groups = group_members(merged, &merged.types[id].versions);
    groups
        .into_iter()
        .map(|versions| merge_field(context, id, versions))
        .collect()
}

fn merge_field<'a>(
    context: &mut Context<'_, '_, 'a>,
    parent: TypeId,
    versions: Versions<'a>,
) -> Member<'a> {
    let merged = context.merged;
    let stand_ins = merged.stand_ins(parent, versions[0].element.name());
    let (external, own): (Versions<'a>, Versions<'a>) = versions
        .iter()
        .copied()
        .partition(|&version| merged.is_external(version));
    let resolving = match own.is_empty() {
        false => own,
        true => stand_ins
            .iter()
            .copied()
            .filter(|&version| !merged.is_external(version))
            .collect(),
    };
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
