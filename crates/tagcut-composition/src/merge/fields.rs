//! An object type or interface has the fields of all its versions.

use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_schema::TypeKind;

use super::context::Context;
use super::elements::{at_types, is_subtype, typed_member};
use super::members::group_members;
use super::sharing::Unshared;
use super::{arguments, externals, interface_objects, overrides, sharing};
use crate::codes;
use crate::model::{Member, Merged, TypeId, Version, Versions};

pub(super) fn merge<'a>(context: &mut Context<'_, '_, 'a>, id: TypeId) -> Vec<Member<'a>> {
    let merged = context.merged;
    if merged.types[id].kind == TypeKind::Interface {
        interface_objects::check(context, id);
    }

    let groups = group_members(merged, &merged.types[id].versions);
    let mut fields = Vec::with_capacity(groups.len());
    let mut unshared = Vec::new();
    for versions in groups {
        fields.push(merge_field(context, id, versions, &mut unshared));
    }
    context
        .findings
        .extend(sharing::describe_all(merged, unshared));
    let suggester = Suggester::new();
    for field in &fields {
        if field.ty.is_none() && field.versions.iter().all(|&it| merged.is_external(it)) {
            let fault = externals::missing_on_base(merged, field, &fields, &suggester);
            context.findings.add(fault);
        }
    }
    fields
}

fn merge_field<'a>(
    context: &mut Context<'_, '_, 'a>,
    parent: TypeId,
    versions: Versions<'a>,
    unshared: &mut Vec<Unshared<'a>>,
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
        // This is reported once the fields that may have been meant are known.
        return Member::new(versions[0], versions);
    }
    let mut field = typed_member(context, &resolving, versions);
    field.arguments = arguments::merge(context, &resolving);
    externals::check(context, &field, &external);
    field.overrides = overrides::read(context, &field, &stand_ins).into();
    if merged.types[parent].kind == TypeKind::Object {
        unshared.extend(sharing::check(merged, &field, &stand_ins));
    }
    if !field.has_one_type {
        context
            .findings
            .extend(turned_nullable(merged, &field, &resolving));
    }
    field
}

/// One team's nullable copy takes a promise away from every client, and nothing fails.
fn turned_nullable<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    versions: &[Version<'a>],
) -> Option<Diagnostic> {
    let widest = field.ty?;
    let mut stricter = None;
    for &version in versions {
        let own = merged.reference(version)?;
        // Types that cannot be merged have their own error.
        if !is_subtype(merged, own, widest) {
            return None;
        }
        if own.wrapping != widest.wrapping {
            stricter = stricter.or(Some(version));
        }
    }
    let stricter = stricter?;
    let message = format!(
        "`{}` is `{}` in the supergraph, since some subgraph may give null",
        stricter.element,
        widest.written.type_text()
    );
    let code = &codes::INCONSISTENT_BUT_COMPATIBLE_FIELD_TYPE;
    let diagnostic = at_types(merged, code, message, [widest.written, stricter]);
    Some(diagnostic.with_help("give it the same `!` in every subgraph"))
}
