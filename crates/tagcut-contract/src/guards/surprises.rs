//! Warns where the rules show something that its author probably took to be hidden.

use std::collections::BTreeSet;

use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_schema::{Element, ElementKind, OperationKind, TypeKind};

use super::inherited;
use crate::conflict::with_steps;
use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    if evaluation.filter.has_include_list() {
        inherited::check(evaluation, diagnostics);
    }
    let mut excluded = BTreeSet::from_iter(evaluation.verdicts.chosen.hidden.keys());
    for tag in evaluation.filter.excluded_tags() {
        excluded.extend(evaluation.schema.index().tags.carriers(tag));
    }
    for &id in excluded {
        let element = evaluation.schema.element(id);
        diagnostics.extend(excluded_on_interface(evaluation, element));
    }
    diagnostics.extend(service_sdl(evaluation));
}

fn excluded_on_interface(evaluation: &Evaluation, excluded: Element<'_>) -> Option<Diagnostic> {
    let interface = excluded.definition().as_type()?;
    if interface.kind() != TypeKind::Interface || excluded.parent().is_none() {
        return None;
    }

    /// An implementer's version of an interface's field or argument.
    fn counterpart<'a>(member: Element<'a>, implementer: Element<'a>) -> Option<Element<'a>> {
        let parent = match member.kind() {
            ElementKind::Field => implementer,
            _ => implementer.member_by_id(member.parent()?.name_id())?,
        };
        parent.member_by_id(member.name_id())
    }
    let mut shown = Vec::new();
    for implementer in interface.mentioned_by() {
        let Some(own) = counterpart(excluded, *implementer) else {
            continue;
        };
        // An included tag of its own says that the implementer's is meant to differ.
        if evaluation.shows(own) && !evaluation.verdicts.marks(own).is_included_itself() {
            shown.push(own);
        }
    }
    let first = *shown.first()?;
    let reason = evaluation.reason(excluded);
    let message = format!(
        "`{excluded}` is excluded, but the contract still shows {}",
        a_few(&shown)
    );
    let diagnostic = Diagnostic::new(&codes::EXCLUDED_ON_INTERFACE_ONLY, message)
        .at(first.location(), "shown")
        .with_related(reason.location(), "an implementer does not inherit this")
        .about(first);
    Some(with_steps(
        diagnostic,
        "also ",
        vec![evaluation.edit_to_hide(first, &reason)?],
    ))
}

fn service_sdl(evaluation: &Evaluation) -> Option<Diagnostic> {
    let schema = &evaluation.schema;
    let service = schema.root(OperationKind::Query)?.member("_service")?;
    let sdl = service.named_type()?.member("sdl")?;
    if !evaluation.shows(service) || !evaluation.shows(sdl) {
        return None;
    }
    let hidden = schema
        .elements()
        .find(|&element| evaluation.hides_from_api(element))?;
    let message = format!(
        "clients can read the whole schema through `{service}`, such as the hidden `{hidden}`"
    );
    let diagnostic = Diagnostic::new(&codes::SERVICE_SDL_VISIBLE, message)
        .at(service.location(), "visible")
        .about(service);
    Some(
        diagnostic.with_advice(
            Help::from("hide this field and its type, or ")
                .turn_on(Setting::Dialect("subgraph"))
                .text(" if this is one"),
        ),
    )
}
