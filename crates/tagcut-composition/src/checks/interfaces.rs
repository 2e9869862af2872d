//! One subgraph may add a field to an interface that another's types implement.

use tagcut_diagnostics::Diagnostic;

use crate::codes;
use crate::findings::Findings;
use crate::model::{Merged, TypeId};

pub(super) fn check(merged: &Merged<'_>, id: TypeId, findings: &mut Findings<'_>) {
    let ty = &merged.types[id];
    for interface in ty
        .mentions
        .iter()
        .map(|&interface| &merged.types[interface])
    {
        for wanted in interface
            .members
            .iter()
            .filter(|wanted| merged.field(id, wanted.name).is_none())
        {
            let message = format!(
                "`{}` implements `{}`, but no subgraph gives it the field `{}`",
                ty.name, interface.name, wanted.name
            );
            let implements = |version: &&crate::model::Version<'_>| {
                version
                    .as_type()
                    .is_some_and(|own| own.interfaces().any(|it| it.name() == interface.name))
            };
            let diagnostic = Diagnostic::new(&codes::INTERFACE_FIELD_NO_IMPLEM, message);
            let diagnostic = merged.at_each(
                diagnostic,
                ty.versions.iter().filter(implements).copied(),
                |it| (it.element.location(), "implements it".to_owned()),
            );
            let diagnostic = merged.at_each(diagnostic, [wanted.origin], |it| {
                (it.element.location(), "adds the field".to_owned())
            });
            findings.add(diagnostic.with_help(format!(
                "add `{}` to `{}` in some subgraph",
                wanted.name, ty.name
            )));
        }
    }
}
