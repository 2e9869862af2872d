//! An input type keeps the fields that every subgraph has.

use tagcut_diagnostics::Diagnostic;

use super::context::Context;
use super::elements::{missing_input, typed_member};
use super::members::group_members;
use crate::codes;
use crate::directives::Kind;
use crate::model::{Member, TypeId};

pub(super) fn merge<'a>(context: &mut Context<'_, '_, 'a>, id: TypeId) -> Vec<Member<'a>> {
    let merged = context.merged;
    let ty = &merged.types[id];
    let groups = group_members(merged, &ty.versions);
    let mut fields = Vec::with_capacity(groups.len());
    for versions in groups {
        let field = typed_member(context, &versions, versions.clone());
        // `@inaccessible` is how a field is added to one subgraph after another.
        if versions.len() == ty.versions.len() || field.annotations.has(Kind::Inaccessible) {
            fields.push(field);
        } else {
            context
                .findings
                .add(missing_input(merged, &versions, &ty.versions));
        }
    }
    if fields.is_empty() {
        let diagnostic = Diagnostic::new(
            &codes::EMPTY_MERGED_INPUT_TYPE,
            format!("no field of `{}` is in every subgraph", ty.name),
        );
        let diagnostic = merged.at_names(diagnostic, ty.versions.iter().copied(), "has it");
        context
            .findings
            .add(diagnostic.with_help("give them a field in common, or rename one type"));
    }
    fields
}
