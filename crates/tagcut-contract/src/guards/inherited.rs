//! An included tag is on the whole type, so it may show members that its author has never seen.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_federation::internal::name_in_supergraph;
use tagcut_schema::{AppliedDirective, Element, Type};
use tagcut_syntax::Quoted;
use tagcut_syntax::ast::TypeDefinition;

use crate::composed::Part;
use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let is_included =
        |&ty: &Type<'_>| evaluation.shows(ty) && evaluation.verdicts.marks(ty).is_included_itself();
    let included = evaluation.schema.types().filter(is_included);
    if evaluation.schema.subgraphs().is_empty() {
        let extended = included.filter(|ty| ty.extensions().len() > 0);
        diagnostics.extend(extended.filter_map(|ty| in_one_schema(evaluation, ty)));
    } else {
        let taggers = taggers_by_type(evaluation);
        diagnostics.extend(
            included.filter_map(|ty| by_a_subgraph(evaluation, ty, taggers.get(ty.name())?)),
        );
    }
}

fn includes(evaluation: &Evaluation, name: &str) -> bool {
    evaluation.filter.included_tags().any(|tag| tag == name)
}

fn in_one_schema(evaluation: &Evaluation, ty: Type<'_>) -> Option<Diagnostic> {
    let tags: Vec<_> = evaluation
        .schema
        .index()
        .tags
        .find_all(*ty, |name| includes(evaluation, name))
        .collect();
    let meant = meant_members(ty, tags.iter().map(|(applied, _)| *applied)).collect();
    let (first, name) = tags.first()?;
    by_extension(ty, *first, name, &unmeant(evaluation, ty, &meant))
}

/// Per name of a type, the subgraphs whose copy has an included tag.
fn taggers_by_type(evaluation: &Evaluation) -> FxHashMap<&str, Vec<&Part>> {
    let mut taggers = FxHashMap::<&str, Vec<&Part>>::default();
    for part in evaluation.schema.subgraphs() {
        let is_tagged = |own: &Type<'_>| {
            part.tags_on(**own)
                .any(|(_, name)| includes(evaluation, &name))
        };
        for own in part.schema.types().filter(is_tagged) {
            taggers
                .entry(name_in_supergraph(own))
                .or_default()
                .push(part);
        }
    }
    taggers
}

/// The members that the author of some tags had in view: all if one is on the definition, or else their extensions'.
fn meant_members<'a>(
    ty: Type<'a>,
    tags: impl Iterator<Item = AppliedDirective<'a>>,
) -> impl Iterator<Item = &'a str> {
    let is_inside = |inner: &Location, outer: &Location| {
        inner.source() == outer.source()
            && outer.span().range().contains(&inner.span().range().start)
    };
    // The directives of a type come in the order of its declarations.
    let mut places = tags.map(AppliedDirective::location).peekable();
    let mut has_tag = |part: &Location| {
        std::iter::from_fn(|| places.next_if(|tag| is_inside(tag, part))).count() > 0
    };
    let declarations = [ty.syntax()].into_iter().chain(ty.extensions());
    let parts: Vec<_> = declarations
        .map(|part| (part, has_tag(&part.location())))
        .collect();
    // Where modules repeat a definition, none of them is the whole type's.
    let mut definitions = parts.iter().filter(|(part, _)| !part.is_extension());
    let is_on_definition = matches!(
        (definitions.next(), definitions.next()),
        (Some((_, true)), None)
    );
    parts
        .into_iter()
        .filter(move |&(_, is_tagged)| is_tagged || is_on_definition)
        .flat_map(|(part, _)| member_names(part))
}

fn member_names(declaration: TypeDefinition<'_>) -> impl Iterator<Item = &str> {
    let fields = declaration.fields().map(|it| it.name());
    let others = declaration
        .input_fields()
        .map(|it| it.name())
        .chain(declaration.enum_values().map(|it| it.name()));
    fields.chain(others).map(|name| name.text())
}

/// The members that are shown only by their type's tag, and are not among those meant.
fn unmeant<'a>(evaluation: &Evaluation, ty: Type<'a>, meant: &FxHashSet<&str>) -> Vec<Element<'a>> {
    let is_only_inherited = |&member: &Element<'_>| {
        evaluation.shows(member) && !evaluation.verdicts.marks(member).is_included_itself()
    };
    ty.members()
        .filter(|member| !meant.contains(member.name()))
        .filter(is_only_inherited)
        .collect()
}

fn by_extension(
    ty: Type<'_>,
    tag: AppliedDirective<'_>,
    name: &str,
    shown: &[Element<'_>],
) -> Option<Diagnostic> {
    let elsewhere = shown.first()?.location();
    let message = format!(
        "the tag {} on a part of `{ty}` also shows {}",
        Quoted(name),
        a_few(shown)
    );
    let diagnostic = Diagnostic::new(&codes::INCLUDED_BY_EXTENSION, message)
        .at(tag.location(), "this is on the whole type")
        .with_related(elsewhere, "defined elsewhere, and shown")
        .with_help("tag that part's own members instead, or the type's definition to show it all");
    Some(diagnostic)
}

fn by_a_subgraph(evaluation: &Evaluation, ty: Type<'_>, taggers: &[&Part]) -> Option<Diagnostic> {
    const MOST_LABELS: usize = 20;
    let (mut meant, mut first) = (FxHashSet::default(), None);
    for &part in taggers {
        let own = part.version_of(*ty)?.as_type()?;
        let tags: Vec<_> = part
            .tags_on(*own)
            .filter(|(_, name)| includes(evaluation, name))
            .collect();
        let is_own = |name: &&str| {
            own.member(name)
                .is_some_and(|member| !part.is_external(member))
        };
        meant.extend(meant_members(own, tags.iter().map(|(applied, _)| *applied)).filter(is_own));
        first = first.or(tags.into_iter().next().map(|tag| (part, tag)));
    }
    let ((tagger, (tag, name)), shown) = (first?, unmeant(evaluation, ty, &meant));
    let owner = |member: &Element<'_>| evaluation.schema.subgraph_at(&member.location());
    if shown
        .iter()
        .all(|member| owner(member).is_some_and(|part| std::ptr::eq(part, tagger)))
    {
        return by_extension(ty, tag, &name, &shown);
    }
    let message = format!(
        "the tag {} on `{ty}` in {} also shows what other subgraphs add: {}",
        Quoted(&name),
        Quoted(&tagger.name),
        a_few(&shown)
    );
    let diagnostic = Diagnostic::new(&codes::INCLUDED_BY_ANOTHER_SUBGRAPH, message)
        .at(tag.location(), "this is on the merged type");
    let diagnostic = shown
        .iter()
        .take(MOST_LABELS)
        .fold(diagnostic, |it, member| {
            let owner = owner(member).map_or("", |part| &part.name);
            it.with_related(
                member.location(),
                format!("{} has `{member}`, and did not tag it", Quoted(owner)),
            )
        });
    Some(diagnostic.with_help(format!(
        "tag the fields in {} instead, or let each subgraph tag its own `{ty}`",
        Quoted(&tagger.name)
    )))
}
