//! Warns of results that a client of the contract could not be given.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, ElementKind, Type, TypeKind};

use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    for ty in evaluation.schema.types() {
        if evaluation.shows(ty) {
            diagnostics.extend(may_return_hidden(evaluation, ty));
        }
    }
}

fn may_return_hidden<'a>(evaluation: &'a Evaluation, ty: Type<'a>) -> Option<Diagnostic> {
    let hidden = hidden_results(evaluation, ty);
    let first = *hidden.first()?;
    let referrers = evaluation.schema.index().referring_elements(*ty);
    let mut fields = referrers
        .filter(|&referrer| referrer.kind() == ElementKind::Field && evaluation.shows(referrer));
    let field = fields.next()?;

    let others = and_more(hidden.len() - 1);
    let message = format!("a field of type `{ty}` may return the hidden `{first}`{others}");
    let place = match field.type_syntax() {
        Some(written) => written.name().location(),
        None => field.location(),
    };
    let label = format!("returned by `{field}`{}", and_more(fields.count()));
    let reason = evaluation.reason(first);
    let diagnostic = Diagnostic::new(&codes::MAY_RETURN_HIDDEN, message)
        .at(place, label)
        .with_related(reason.location(), reason.to_string())
        .about(ty)
        .with_help(
            "such a result fails at run time, so make sure that this audience never gets one",
        );
    Some(diagnostic)
}

/// The hidden values of an enum, or the hidden object types of a union or interface.
fn hidden_results<'a>(evaluation: &Evaluation, ty: Type<'a>) -> Vec<Element<'a>> {
    let is_hidden = |&result: &Element<'_>| !evaluation.shows(result);
    match ty.kind() {
        TypeKind::Enum => ty.members().filter(is_hidden).collect(),
        TypeKind::Union | TypeKind::Interface => ty
            .possible_types()
            .map(Element::from)
            .filter(is_hidden)
            .collect(),
        _ => Vec::new(),
    }
}

fn and_more(count: usize) -> String {
    match count {
        0 => String::new(),
        _ => format!(" and {count} more"),
    }
}
