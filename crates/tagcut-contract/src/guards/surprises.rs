//! Warns where the rules show something that its author probably took to be hidden.

use std::collections::BTreeSet;

use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Element, ElementKind, OperationKind, Type, TypeKind};
use tagcut_syntax::Quoted;

use super::a_few;
use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    if !evaluation.filter.included.is_empty() {
        let extended = evaluation.schema.types().filter(|ty| ty.extensions().len() > 0 && evaluation.shows(*ty));
        diagnostics.extend(extended.filter_map(|ty| included_by_extension(evaluation, ty)));
    }
    let excluded = evaluation.filter.excluded_tags().flat_map(|tag| evaluation.schema.index().tags.carriers(tag));
    let excluded: BTreeSet<_> = excluded.copied().collect();
    diagnostics
        .extend(excluded.into_iter().filter_map(|id| excluded_on_interface(evaluation, evaluation.schema.element(id))));
    diagnostics.extend(service_sdl(evaluation));
}

fn is_inside(inner: &Location, outer: &Location) -> bool {
    inner.source() == outer.source() && outer.span().range().contains(&inner.span().range().start)
}

fn included_by_extension(evaluation: &Evaluation, ty: Type<'_>) -> Option<Diagnostic> {
    let is_included = |name: &str| evaluation.filter.included_tags().any(|tag| tag == name);
    let tags: Vec<_> = evaluation.schema.index().tags.find_all(*ty, is_included).collect();
    let (first, name) = tags.first()?;
    // The directives of a type come in the order of its declarations.
    let mut places = tags.iter().map(|(applied, _)| applied.location()).peekable();
    let mut has_tag = |part: &Location| std::iter::from_fn(|| places.next_if(|tag| is_inside(tag, part))).count() > 0;
    let declarations = [ty.syntax()].into_iter().chain(ty.extensions());
    let parts: Vec<_> = declarations.map(|part| (part, has_tag(&part.location()))).collect();
    if parts.iter().any(|&(part, is_tagged)| is_tagged && !part.is_extension()) {
        return None;
    }
    let untagged = parts.iter().filter(|(_, is_tagged)| !is_tagged).map(|&(part, _)| part);
    let members = untagged.flat_map(super::member_names).filter_map(|name| ty.member(name));
    let is_only_inherited =
        |&member: &Element<'_>| evaluation.shows(member) && !evaluation.outcome.marks(member).is_included_itself();
    let shown: Vec<_> = members.filter(is_only_inherited).collect();
    let elsewhere = shown.first()?.location();
    let message = format!("the tag {} on an extension of `{ty}` also shows {}", Quoted(name), a_few(&shown));
    let diagnostic = Diagnostic::new(&codes::INCLUDED_BY_EXTENSION, message)
        .at(first.location(), "this is on the whole type")
        .with_related(elsewhere, "defined elsewhere, and shown")
        .with_help("tag the extension's own members instead, or the type's definition to show it all");
    Some(diagnostic)
}

fn excluded_on_interface(evaluation: &Evaluation, excluded: Element<'_>) -> Option<Diagnostic> {
    let interface = excluded.definition().as_type().filter(|ty| ty.kind() == TypeKind::Interface)?;
    let parent = excluded.parent()?;
    let counterparts = interface.mentioned_by().filter_map(|implementer| match excluded.kind() {
        ElementKind::Field => implementer.member_by_id(excluded.name_id()),
        _ => implementer.member_by_id(parent.name_id())?.member_by_id(excluded.name_id()),
    });
    // An included tag of its own says that the implementer's is meant to differ.
    let is_overlooked =
        |&own: &Element<'_>| evaluation.shows(own) && !evaluation.outcome.marks(own).is_included_itself();
    let shown: Vec<_> = counterparts.filter(is_overlooked).collect();
    let first = *shown.first()?;
    let reason = evaluation.reason(excluded);
    let message = format!("`{excluded}` is excluded, but the contract still shows {}", a_few(&shown));
    let diagnostic = Diagnostic::new(&codes::EXCLUDED_ON_INTERFACE_ONLY, message)
        .at(first.location(), "shown")
        .with_related(reason.location(), "an implementer does not inherit this")
        .with_help(format!("tag `{first}` with {} too", Quoted(reason.tag()?)));
    Some(diagnostic)
}

fn service_sdl(evaluation: &Evaluation) -> Option<Diagnostic> {
    let schema = &evaluation.schema;
    let service = schema.root(OperationKind::Query)?.member("_service").filter(|&field| evaluation.shows(field))?;
    service.named_type()?.member("sdl").filter(|&sdl| evaluation.shows(sdl))?;
    let hidden = schema.elements().find(|&element| evaluation.hides_from_api(element))?;
    let message = format!("clients can read the whole schema through `{service}`, such as the hidden `{hidden}`");
    let diagnostic = Diagnostic::new(&codes::SERVICE_SDL_VISIBLE, message).at(service.location(), "visible");
    Some(diagnostic.with_help("hide this field and its type, or pass `--dialect subgraph` if this is one"))
}
