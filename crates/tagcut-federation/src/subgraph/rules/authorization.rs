//! `@authenticated`, `@requiresScopes` and `@policy` guard concrete types. An interface gets theirs
//! in composition.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{ElementKind, TypeKind};

use crate::subgraph::codes;
use crate::subgraph::model::Subgraph;

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let names = ["@authenticated", "@requiresScopes", "@policy"];
    for it in names.into_iter().flat_map(|name| subgraph.uses.of(name)) {
        let ty = it.element.definition().as_type();
        let is_in_interface = ty.is_some_and(|ty| ty.kind() == TypeKind::Interface);
        let noun = match it.element.kind() {
            ElementKind::Type if is_in_interface => "interface",
            ElementKind::Field if is_in_interface => "interface field",
            ElementKind::Type if subgraph.uses.on(it.element, "@interfaceObject").is_some() => {
                "interface object"
            }
            _ => continue,
        };
        let message = format!(
            "`@{}` cannot be used on the {noun} `{}`",
            it.applied.name(),
            it.element
        );
        let diagnostic = Diagnostic::new(&codes::AUTH_REQUIREMENTS_APPLIED_ON_INTERFACE, message);
        diagnostics.push(
            diagnostic
                .at(it.applied.location(), "")
                .with_help("move it to the types that implement it"),
        );
    }
}
