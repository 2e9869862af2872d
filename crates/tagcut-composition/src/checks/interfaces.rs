//! One subgraph may add a field to an interface that another's types implement.

use tagcut_diagnostics::Diagnostic;

use crate::codes;
use crate::model::{Member, Merged, Type, TypeId, Version};
use crate::phase_diagnostics::PhaseDiagnostics;

pub(super) fn check(merged: &Merged<'_>, id: TypeId, findings: &mut PhaseDiagnostics<'_>) {
    let ty = &merged.types[id];
    for &interface in &ty.mentions {
        let interface = &merged.types[interface];
        for wanted in &interface.members {
            if merged.field(id, wanted.name).is_none() {
                findings.add(missing_field(merged, ty, interface.name, wanted));
            }
        }
    }
}

fn missing_field<'a>(
    merged: &Merged<'a>,
    ty: &Type<'a>,
    interface: &str,
    wanted: &Member<'a>,
) -> Diagnostic {
    let message = format!(
        "`{}` implements `{interface}`, but no subgraph gives it the field `{}`",
        ty.name, wanted.name
    );
    let help = format!("add `{}` to `{}` in some subgraph", wanted.name, ty.name);
    let implementers = ty
        .versions
        .iter()
        .copied()
        .filter(|&version| implements(version, interface));
    let diagnostic = Diagnostic::new(&codes::INTERFACE_FIELD_NO_IMPLEM, message);
    let diagnostic = merged.at_names(diagnostic, implementers, "implements it");
    let diagnostic = merged.at_names(diagnostic, [wanted.origin], "adds the field");
    diagnostic.with_help(help)
}

fn implements(version: Version<'_>, interface: &str) -> bool {
    let Some(ty) = version.as_type() else {
        return false;
    };
    ty.interfaces().any(|own| own.name() == interface)
}
