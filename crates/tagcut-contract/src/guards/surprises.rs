//! Warns where the rules show something that its author probably took to be hidden.

use std::collections::BTreeSet;

use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::a_few;
use tagcut_schema::{Element, ElementKind, OperationKind, TypeKind};

use super::inherited;
use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    if evaluation.filter.has_include_list() {
        inherited::check(evaluation, diagnostics);
    }
    let excluded = evaluation
        .filter
        .excluded_tags()
        .flat_map(|tag| evaluation.schema.index().tags.carriers(tag));
    let excluded: BTreeSet<_> = excluded
        .chain(evaluation.verdicts.chosen.hidden.keys())
        .copied()
        .collect();
    diagnostics.extend(
        excluded
            .into_iter()
            .filter_map(|id| excluded_on_interface(evaluation, evaluation.schema.element(id))),
    );
    diagnostics.extend(service_sdl(evaluation));
}

fn excluded_on_interface(evaluation: &Evaluation, excluded: Element<'_>) -> Option<Diagnostic> {
    let interface = excluded
        .definition()
        .as_type()
        .filter(|ty| ty.kind() == TypeKind::Interface)?;
    let parent = excluded.parent()?;
    let counterparts = interface
        .mentioned_by()
        .filter_map(|implementer| match excluded.kind() {
            ElementKind::Field => implementer.member_by_id(excluded.name_id()),
            _ => implementer
                .member_by_id(parent.name_id())?
                .member_by_id(excluded.name_id()),
        });
    // An included tag of its own says that the implementer's is meant to differ.
    let is_overlooked = |&own: &Element<'_>| {
        evaluation.shows(own) && !evaluation.verdicts.marks(own).is_included_itself()
    };
    let shown: Vec<_> = counterparts.filter(is_overlooked).collect();
    let first = *shown.first()?;
    let reason = evaluation.reason(excluded);
    let message = format!(
        "`{excluded}` is excluded, but the contract still shows {}",
        a_few(&shown)
    );
    let diagnostic = Diagnostic::new(&codes::EXCLUDED_ON_INTERFACE_ONLY, message)
        .at(first.location(), "shown")
        .with_related(reason.location(), "an implementer does not inherit this")
        .about(first)
        .with_help(format!("also {}", evaluation.edit_to_hide(first, &reason)?));
    Some(diagnostic)
}

fn service_sdl(evaluation: &Evaluation) -> Option<Diagnostic> {
    let schema = &evaluation.schema;
    let service = schema
        .root(OperationKind::Query)?
        .member("_service")
        .filter(|&field| evaluation.shows(field))?;
    service
        .named_type()?
        .member("sdl")
        .filter(|&sdl| evaluation.shows(sdl))?;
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
        diagnostic
            .with_help("hide this field and its type, or pass `--dialect subgraph` if this is one"),
    )
}
