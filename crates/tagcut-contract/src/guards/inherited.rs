//! An included tag is on the whole type, so it may show members that its author has never seen.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_federation::internal::name_in_supergraph;
use tagcut_schema::{Element, Type};
use tagcut_syntax::Quoted;
use tagcut_syntax::ast::{self, TypeDefinition};

use crate::index::TagUse;
use crate::tagged_schema::Part;
use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let is_composed = !evaluation.schema.subgraphs().is_empty();
    let taggers = taggers_by_type(evaluation);
    for ty in evaluation.schema.types() {
        let is_included =
            evaluation.shows(ty) && evaluation.verdicts.marks(ty).is_included_itself();
        if !is_included {
            continue;
        }
        if !is_composed && ty.extensions().len() > 0 {
            diagnostics.extend(in_one_schema(evaluation, ty));
        } else if is_composed && let Some(taggers) = taggers.get(ty.name()) {
            diagnostics.extend(by_a_subgraph(evaluation, ty, taggers));
        }
    }
}

fn included_tags_on<'a>(
    evaluation: &Evaluation,
    part: &Part,
    own: Type<'a>,
) -> impl Iterator<Item = TagUse<'a>> {
    part.tags_on(*own).filter(|used| {
        evaluation
            .filter
            .included_tags()
            .any(|tag| tag == used.name)
    })
}

fn in_one_schema(evaluation: &Evaluation, ty: Type<'_>) -> Option<Diagnostic> {
    let index = evaluation.schema.index();
    let tags: Vec<_> = index
        .tags
        .find_all(*ty, &evaluation.filter.included)
        .collect();
    let meant = meant_members(ty, &tags).collect();
    by_extension(ty, tags.first()?, &unmeant(evaluation, ty, &meant))
}

/// Per name of a type, the subgraphs whose copy has an included tag.
fn taggers_by_type(evaluation: &Evaluation) -> FxHashMap<&str, Vec<&Part>> {
    let mut taggers = FxHashMap::<&str, Vec<&Part>>::default();
    for part in evaluation.schema.subgraphs() {
        for own in part.schema.types() {
            if included_tags_on(evaluation, part, own).next().is_some() {
                taggers
                    .entry(name_in_supergraph(own))
                    .or_default()
                    .push(part);
            }
        }
    }
    taggers
}

/// The members that the author of some tags had in view: all if one is on the definition, or else
/// their extensions'.
fn meant_members<'a>(ty: Type<'a>, tags: &[TagUse<'a>]) -> impl Iterator<Item = &'a str> + use<'a> {
    // The directives of a type come in the order of its declarations.
    let mut places = tags.iter().map(|tag| tag.applied.location()).peekable();
    let mut meant = Vec::new();
    let mut definition_count = 0;
    let mut is_on_definition = false;
    for declaration in declarations(ty) {
        let whole = declaration.location();
        let mut is_tagged = false;
        while places.next_if(|tag| is_inside(tag, &whole)).is_some() {
            is_tagged = true;
        }
        if is_tagged {
            meant.push(declaration);
        }
        if !declaration.is_extension() {
            definition_count += 1;
            is_on_definition = is_tagged;
        }
    }
    // Where modules repeat a definition, none of them is the whole type's.
    if is_on_definition && definition_count == 1 {
        meant.clear();
        meant.extend(declarations(ty));
    }
    meant.into_iter().flat_map(member_names)
}

fn declarations(ty: Type<'_>) -> impl Iterator<Item = TypeDefinition<'_>> {
    std::iter::once(ty.syntax()).chain(ty.extensions())
}

fn is_inside(inner: &Location, outer: &Location) -> bool {
    inner.source() == outer.source() && outer.span().range().contains(&inner.span().range().start)
}

fn member_names(declaration: TypeDefinition<'_>) -> impl Iterator<Item = &str> {
    let fields = declaration.fields().map(ast::FieldDefinition::name);
    let input_fields = declaration
        .input_fields()
        .map(ast::InputValueDefinition::name);
    let values = declaration
        .enum_values()
        .map(ast::EnumValueDefinition::name);
    fields
        .chain(input_fields)
        .chain(values)
        .map(ast::Name::text)
}

/// The members that are shown only by their type's tag, and are not among those meant.
fn unmeant<'a>(evaluation: &Evaluation, ty: Type<'a>, meant: &FxHashSet<&str>) -> Vec<Element<'a>> {
    let mut members = Vec::new();
    for member in ty.members() {
        let is_only_inherited =
            evaluation.shows(member) && !evaluation.verdicts.marks(member).is_included_itself();
        if is_only_inherited && !meant.contains(member.name()) {
            members.push(member);
        }
    }
    members
}

fn by_extension(ty: Type<'_>, tag: &TagUse<'_>, shown: &[Element<'_>]) -> Option<Diagnostic> {
    let elsewhere = shown.first()?.location();
    let message = format!(
        "the tag {} on a part of `{ty}` also shows {}",
        Quoted(&tag.name),
        a_few(shown)
    );
    let diagnostic = Diagnostic::new(&codes::INCLUDED_BY_EXTENSION, message)
        .at(tag.applied.location(), "this is on the whole type")
        .with_related(elsewhere, "defined elsewhere, and shown")
        .with_help("tag that part's own members instead, or the type's definition to show it all");
    Some(diagnostic)
}

fn by_a_subgraph(evaluation: &Evaluation, ty: Type<'_>, taggers: &[&Part]) -> Option<Diagnostic> {
    const MOST_LABELS: usize = 20;
    let mut meant = FxHashSet::default();
    let mut first = None;
    for &part in taggers {
        let own = part.version_of(*ty)?.as_type()?;
        let tags: Vec<_> = included_tags_on(evaluation, part, own).collect();
        for name in meant_members(own, &tags) {
            // An `@external` field is another subgraph's.
            if let Some(member) = own.member(name)
                && !part.is_external(member)
            {
                meant.insert(name);
            }
        }
        if first.is_none()
            && let Some(tag) = tags.into_iter().next()
        {
            first = Some((part, tag));
        }
    }
    let (tagger, tag) = first?;
    let shown = unmeant(evaluation, ty, &meant);
    let owner = |member: &Element<'_>| evaluation.schema.subgraph_at(&member.location());
    let are_all_the_taggers = shown
        .iter()
        .all(|member| owner(member).is_some_and(|part| std::ptr::eq(part, tagger)));
    if are_all_the_taggers {
        return by_extension(ty, &tag, &shown);
    }
    let message = format!(
        "the tag {} on `{ty}` in {} also shows what other subgraphs add: {}",
        Quoted(&tag.name),
        Quoted(&tagger.name),
        a_few(&shown)
    );
    let mut diagnostic = Diagnostic::new(&codes::INCLUDED_BY_ANOTHER_SUBGRAPH, message)
        .at(tag.applied.location(), "this is on the merged type");
    for member in shown.iter().take(MOST_LABELS) {
        let owner = owner(member).map_or("", |part| &part.name);
        let label = format!("{} has `{member}`, and did not tag it", Quoted(owner));
        diagnostic = diagnostic.with_related(member.location(), label);
    }
    Some(diagnostic.with_help(format!(
        "tag the fields in {} instead, or let each subgraph tag its own `{ty}`",
        Quoted(&tagger.name)
    )))
}
