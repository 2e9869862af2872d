//! An enum that is only returned has every subgraph's values, and one that is only taken has those that all have.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::TypeKind;

use super::elements::{annotations, at_presence};
use super::{Context, group_members};
use crate::codes;
use crate::directives::Kind;
use crate::model::{Member, Merged, TypeId, Version};

/// Per enum and for output or input, the first element that uses it so.
#[derive(Default)]
pub(super) struct Usages<'a>(FxHashMap<(TypeId, bool), Version<'a>>);

impl<'a> Usages<'a> {
    pub(super) fn absorb(&mut self, later: Self) {
        later
            .0
            .into_iter()
            .for_each(|(key, user)| _ = self.0.entry(key).or_insert(user));
    }

    pub(super) fn note(
        &mut self,
        merged: &Merged<'a>,
        ty: TypeId,
        user: Version<'a>,
        is_output: bool,
    ) {
        if merged.types[ty].kind == TypeKind::Enum {
            self.0.entry((ty, is_output)).or_insert(user);
        }
    }
}

pub(super) fn merge<'a>(
    context: &mut Context<'_, '_, 'a>,
    id: TypeId,
    usages: &Usages<'a>,
) -> Vec<Member<'a>> {
    let merged = context.merged;
    let ty = &merged.types[id];
    let [input, output] = [false, true].map(|is_output| usages.0.get(&(id, is_output)).copied());
    let groups = group_members(merged, &ty.versions);
    let mut values = Vec::with_capacity(groups.len());
    for versions in groups {
        let value = Member {
            annotations: annotations(merged, &versions),
            ..Member::new(versions[0], versions)
        };
        let is_partial =
            value.versions.len() < ty.versions.len() && !value.annotations.has(Kind::Inaccessible);
        let Some(input) = input.filter(|_| is_partial) else {
            values.push(value);
            continue;
        };
        let element = value.origin.element;
        let (code, message) = match output {
            Some(_) => (
                &codes::ENUM_VALUE_MISMATCH,
                format!(
                    "`{element}` must be in every subgraph, since `{}` is both taken and returned",
                    ty.name
                ),
            ),
            None => (
                &codes::INCONSISTENT_ENUM_VALUE_FOR_INPUT_ENUM,
                format!("`{element}` is left out of the supergraph, since some subgraph lacks it"),
            ),
        };
        let diagnostic = at_presence(
            merged,
            Diagnostic::new(code, message),
            &value.versions,
            &ty.versions,
        );
        let diagnostic = diagnostic.with_related(input.type_location(), "taken here");
        let diagnostic = output.into_iter().fold(diagnostic, |it, output| {
            it.with_related(output.type_location(), "returned here")
        });
        context.findings.add(
            diagnostic.with_help(
                "add it to every subgraph, and mark it `@inaccessible` until all have it",
            ),
        );
        values.extend(output.map(|_| value));
    }
    if values.is_empty() {
        let diagnostic = Diagnostic::new(
            &codes::EMPTY_MERGED_ENUM_TYPE,
            format!("no value of `{}` is in every subgraph", ty.name),
        );
        let diagnostic = merged.at_each(diagnostic, ty.versions.iter().copied(), |it| {
            (it.element.location(), "has it".to_owned())
        });
        context
            .findings
            .add(diagnostic.with_help("give them a value in common, or rename one enum"));
    }
    values
}
