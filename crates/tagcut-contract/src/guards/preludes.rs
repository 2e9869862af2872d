//! Warns of types that escape the filter because a prelude or a link has them.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::{Federation, Role};
use tagcut_schema::{Element, Origin, Type, TypeKind};
use tagcut_syntax::ast::{Definition, Directive, Directives, TypeDefinition, Value};

use crate::index::Class;
use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let schema = &evaluation.schema;
    if evaluation.filter.has_include_list() {
        let on_demand = schema
            .index()
            .on_demand
            .iter()
            .filter_map(|&id| schema.element(id).as_type());
        diagnostics.extend(on_demand.filter_map(|ty| shown_without_a_tag(evaluation, ty)));
    }
    let preludes = schema
        .documents()
        .filter(|(_, origin)| *origin == Origin::Prelude);
    for definition in preludes.flat_map(|(document, _)| document.definitions()) {
        let Definition::Type(of_prelude) = definition else {
            continue;
        };
        let in_force = schema
            .type_named(of_prelude.name().text())
            .filter(|&ty| evaluation.shows(ty));
        let replacement = in_force.filter(|ty| {
            !of_prelude.is_extension() && ty.location() != of_prelude.name().location()
        });
        diagnostics.extend(replacement.and_then(|ty| replaced(evaluation, ty, of_prelude)));
    }
}

fn shown_without_a_tag(evaluation: &Evaluation, ty: Type<'_>) -> Option<Diagnostic> {
    let index = evaluation.schema.index();
    let is_exempt = |&field: &Element<'_>| {
        matches!(index.class(field), Class::Follows | Class::Linked)
            && evaluation.shows(field)
            && !evaluation.verdicts.marks(field).is_included()
    };
    ty.members()
        .find(is_exempt)
        .filter(|_| matches!(ty.kind(), TypeKind::Object | TypeKind::Interface))?;
    let (origin, help) = match index.class(ty) {
        Class::Linked => (
            "link",
            "if it is your own type, take it out of the link's imports or namespace",
        ),
        _ => (
            "prelude",
            "tag the fields to show in the prelude, or the whole type there",
        ),
    };
    let message =
        format!("`{ty}` has no included tag, but is shown whole since it comes from a {origin}");
    let reason = evaluation.reason(*ty);
    let diagnostic = Diagnostic::new(&codes::UNTAGGED_TYPE_SHOWN, message).at(ty.location(), "");
    let diagnostic = diagnostic.with_help(help);
    Some(match reason.next() {
        Some(referrer) => diagnostic.with_related(referrer.location(), reason.to_string()),
        None => diagnostic,
    })
}

/// The directives on each part of a prelude's type, with the counterpart of that part in `ty`.
fn counterparts<'a>(
    ty: Type<'a>,
    of_prelude: TypeDefinition<'a>,
) -> Vec<(Option<Element<'a>>, Directives<'a>)> {
    let mut pairs = vec![(Some(*ty), of_prelude.directives())];
    for field in of_prelude.fields() {
        let own = ty.member(field.name().text());
        pairs.push((own, field.directives()));
        pairs.extend(field.arguments().map(|it| {
            (
                own.and_then(|own| own.member(it.name().text())),
                it.directives(),
            )
        }));
    }
    pairs.extend(
        of_prelude
            .input_fields()
            .map(|it| (ty.member(it.name().text()), it.directives())),
    );
    pairs.extend(
        of_prelude
            .enum_values()
            .map(|it| (ty.member(it.name().text()), it.directives())),
    );
    pairs
}

fn replaced<'a>(
    evaluation: &Evaluation,
    ty: Type<'a>,
    of_prelude: TypeDefinition<'a>,
) -> Option<Diagnostic> {
    let marks = Marks {
        evaluation,
        federation: evaluation.schema.federation(),
    };
    let pairs = counterparts(ty, of_prelude);
    let shown = pairs.iter().filter_map(|(own, directives)| {
        Some((
            own.filter(|&own| evaluation.shows(own))?,
            directives.clone(),
        ))
    });

    let was_hidden = shown
        .clone()
        .find_map(|(own, mut directives)| Some((own, directives.find(|&it| marks.hides(it))?)));
    let was_left_out = || {
        let is_included_whole = marks.including(of_prelude.directives()).is_some();
        let only_included = pairs
            .iter()
            .find_map(|(_, directives)| marks.including(directives.clone()))?;
        let mut members = shown
            .clone()
            .filter(|(own, _)| own.parent() == Some(*ty) && !is_included_whole);
        members
            .find(|(_, directives)| marks.including(directives.clone()).is_none())
            .map(|(own, _)| (own, only_included))
    };
    let (shown, mark) = was_hidden.or_else(was_left_out)?;
    let message =
        format!("`{shown}` is shown, since `{ty}` replaces the prelude's type with all its tags");
    let diagnostic = Diagnostic::new(&codes::REPLACED_TAGGED_TYPE, message)
        .at(ty.location(), "this definition wins")
        .with_related(mark.location(), "this does not count")
        .with_help(format!(
            "repeat the tags here, or write `extend {} {ty}` with only what it adds",
            ty.kind()
        ));
    Some(diagnostic)
}

/// Reads directives that are no part of the schema.
struct Marks<'a> {
    evaluation: &'a Evaluation,
    federation: &'a Federation,
}

impl Marks<'_> {
    fn hides(&self, directive: Directive<'_>) -> bool {
        self.federation.role_of(directive.name().text()) == Role::Inaccessible
            || self.is_tag_in(directive, &self.evaluation.filter.excluded)
    }

    fn including<'d>(&self, mut directives: Directives<'d>) -> Option<Directive<'d>> {
        directives.find(|&directive| self.is_tag_in(directive, &self.evaluation.filter.included))
    }

    fn is_tag_in(&self, directive: Directive<'_>, list: &[smol_str::SmolStr]) -> bool {
        let name = directive.argument("name").and_then(Value::as_string);
        self.federation.role_of(directive.name().text()) == Role::Tag
            && name.is_some_and(|name| list.iter().any(|tag| tag.as_str() == name.value()))
    }
}
