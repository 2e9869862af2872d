//! Leads from the supergraph back to its subgraphs, for the engine's reasons, fixes and guards.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::internal::{IncludedTags, Part, Provenance, Written};
use tagcut_contract::{Evaluation, Filter, codes};
use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::a_few;
use tagcut_federation::internal::name_in_supergraph;
use tagcut_schema::{Element, ElementKind, OperationKind, Schema, Type};
use tagcut_syntax::Quoted;

pub(crate) struct Subgraphs {
    pub parts: Vec<Part>,
    pub with_false_marks: Vec<Suspect>,
    pub warnings: Vec<Diagnostic>,
}

/// A subgraph that may have a directive which only passes for a mark. Most need no look.
pub(crate) struct Suspect {
    pub position: usize,
    /// The names of its own directives that reach the supergraph all the same.
    pub adopted: Vec<String>,
}

impl Provenance for Subgraphs {
    fn parts(&self) -> &[Part] {
        &self.parts
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn versions<'a>(&self, part: &'a Part, element: Element<'_>) -> Vec<Element<'a>> {
        let Some(parent) = element.parent() else {
            return Vec::from_iter(definition_in(&part.schema, element));
        };
        let mut owners = self.versions(part, parent);
        // An interface object gives its fields to every object of that interface.
        if owners.is_empty() && element.kind() == ElementKind::Field {
            let interfaces = parent.as_type().into_iter().flat_map(Type::interfaces);
            owners.extend(interfaces.filter_map(|it| interface_object(part, it.name())));
        }
        owners
            .iter()
            .filter_map(|owner| owner.member(element.name()))
            .collect()
    }

    fn check_filter(&self, filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
        for Suspect { position, adopted } in &self.with_false_marks {
            diagnostics.extend(
                self.parts[*position]
                    .schema
                    .false_marks(Some(filter), adopted),
            );
        }
    }

    fn check_contract(&self, evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
        if evaluation.filter().included_tags().next().is_none() {
            return;
        }
        let mut taggers = FxHashMap::<&str, Vec<Tagger<'_>>>::default();
        for part in &self.parts {
            for own in part.schema.types() {
                if let Some(tags) = IncludedTags::on(&part.schema, own, evaluation.filter()) {
                    taggers
                        .entry(name_in_supergraph(own))
                        .or_default()
                        .push(Tagger { part, own, tags });
                }
            }
        }
        for ty in evaluation.schema().types() {
            if let Some(taggers) = taggers.get(ty.name()) {
                diagnostics.extend(included_by_a_subgraph(evaluation, ty, taggers));
            }
        }
    }
}

fn definition_in<'a>(subgraph: &'a Schema, definition: Element<'_>) -> Option<Element<'a>> {
    let name = definition.name();
    if definition.kind() == ElementKind::Directive {
        return subgraph.directive_named(name).map(Element::from);
    }
    // A supergraph's roots have the default names, whatever a subgraph calls its own.
    let kind = OperationKind::ALL
        .iter()
        .find(|kind| kind.default_root_name() == name);
    let root = kind.and_then(|&kind| subgraph.root(kind));
    root.or_else(|| subgraph.type_named(name))
        .map(Element::from)
}

fn interface_object<'a>(part: &'a Part, name: &str) -> Option<Element<'a>> {
    let ty = part.schema.type_named(name)?;
    part.schema
        .federation()
        .is_interface_object(ty)
        .then_some(*ty)
}

/// A subgraph whose copy of a type has an included tag.
struct Tagger<'a> {
    part: &'a Part,
    own: Type<'a>,
    tags: IncludedTags<'a>,
}

/// The tag is on the merged type, so it also shows the fields that only other subgraphs have.
fn included_by_a_subgraph(
    evaluation: &Evaluation,
    ty: Type<'_>,
    taggers: &[Tagger<'_>],
) -> Option<Diagnostic> {
    const MOST_LABELS: usize = 20;
    let mut meant = FxHashSet::default();
    for Tagger { part, own, tags } in taggers {
        for name in tags.meant_members() {
            // An `@external` field is another subgraph's.
            let written = |element| Written {
                part: None,
                schema: &part.schema,
                element,
            };
            if own
                .member(name)
                .is_some_and(|member| !written(member).is_external())
            {
                meant.insert(name);
            }
        }
    }
    let Tagger {
        part: tagger, tags, ..
    } = taggers.first()?;
    let shown = evaluation.shown_by_their_type(ty, &meant);
    let owner = |member: &Element<'_>| {
        evaluation
            .schema()
            .part_at(&member.location())
            .map_or("", |part| &part.name)
    };
    if shown.iter().all(|member| owner(member) == tagger.name) {
        return tags.by_extension(ty, &shown);
    }
    let (tag, subgraph) = (Quoted(tags.name()), Quoted(&tagger.name));
    let members = a_few(&shown);
    let message = format!(
        "the tag {tag} on `{ty}` in {subgraph} also shows what other subgraphs add: {members}"
    );
    let mut diagnostic = Diagnostic::new(&codes::INCLUDED_BY_ANOTHER_SUBGRAPH, message)
        .at(tags.location(), "this is on the merged type");
    for member in shown.iter().take(MOST_LABELS) {
        let label = format!(
            "{} has `{member}`, and did not tag it",
            Quoted(owner(member))
        );
        diagnostic = diagnostic.with_related(member.location(), label);
    }
    let help =
        format!("tag the fields in {subgraph} instead, or let each subgraph tag its own `{ty}`");
    Some(diagnostic.with_help(help))
}
