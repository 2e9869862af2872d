//! Warns of results that a client of the contract could not be given.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, ElementKind, TypeKind};

use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let schema = evaluation.schema();
    for ty in schema.types().filter(|&ty| evaluation.shows(ty)) {
        let is_hidden = |&member: &Element<'_>| !evaluation.shows(member);
        let hidden: Vec<_> = match ty.kind() {
            TypeKind::Enum => ty.members().filter(is_hidden).collect(),
            TypeKind::Union | TypeKind::Interface => ty
                .possible_types()
                .map(Element::from)
                .filter(is_hidden)
                .collect(),
            _ => continue,
        };
        let Some(&first) = hidden.first() else {
            continue;
        };
        let referrers = schema
            .index()
            .referrers
            .get(ty.id().index())
            .iter()
            .map(|&id| schema.element(id));
        let mut fields = referrers.filter(|&referrer| {
            referrer.kind() == ElementKind::Field && evaluation.shows(referrer)
        });
        let Some(field) = fields.next() else { continue };

        let more = |count| {
            if count == 0 {
                String::new()
            } else {
                format!(" and {count} more")
            }
        };
        let message = format!(
            "a field of type `{ty}` may return the hidden `{first}`{}",
            more(hidden.len() - 1)
        );
        let place = field
            .type_syntax()
            .map_or_else(|| field.location(), |written| written.name().location());
        let reason = evaluation.reason(first);
        let diagnostic = Diagnostic::new(&codes::MAY_RETURN_HIDDEN, message)
            .at(
                place,
                format!("returned by `{field}`{}", more(fields.count())),
            )
            .with_related(reason.location(), reason.to_string())
            .about(ty)
            .with_help(
                "such a result fails at run time, so make sure that this audience never gets one",
            );
        diagnostics.push(diagnostic);
    }
}
