//! Warns of types that escape the filter because a prelude or a link has them.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::{Federation, Role};
use tagcut_schema::{Element, Origin, Type, TypeKind};
use tagcut_syntax::ast::{Definition, Directive, Directives, TypeDefinition, Value};

use crate::index::{Class, types_among};
use crate::{Evaluation, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let schema = &evaluation.schema;
    if evaluation.filter.has_include_list() {
        for ty in types_among(schema, &schema.index().on_demand) {
            diagnostics.extend(shown_without_a_tag(evaluation, ty));
        }
    }
    for (document, origin) in schema.documents() {
        if origin != Origin::Prelude {
            continue;
        }
        for definition in document.definitions() {
            if let Definition::Type(of_prelude) = definition
                && let Some(ty) = visible_replacement(evaluation, of_prelude)
            {
                diagnostics.extend(replaced(evaluation, ty, of_prelude));
            }
        }
    }
}

/// The type that is in force instead of a prelude's definition.
fn visible_replacement<'a>(
    evaluation: &'a Evaluation,
    of_prelude: TypeDefinition<'a>,
) -> Option<Type<'a>> {
    let name = of_prelude.name();
    let ty = evaluation.schema.type_named(name.text())?;
    let replaces_it = !of_prelude.is_extension() && ty.location() != name.location();
    (replaces_it && evaluation.shows(ty)).then_some(ty)
}

fn shown_without_a_tag(evaluation: &Evaluation, ty: Type<'_>) -> Option<Diagnostic> {
    let index = evaluation.schema.index();
    let has_fields = matches!(ty.kind(), TypeKind::Object | TypeKind::Interface);
    if !has_fields
        || !ty
            .members()
            .any(|field| is_shown_by_exemption(evaluation, field))
    {
        return None;
    }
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

fn is_shown_by_exemption(evaluation: &Evaluation, field: Element<'_>) -> bool {
    let needs_no_tag = matches!(
        evaluation.schema.index().class(field),
        Class::Follows | Class::Linked
    );
    needs_no_tag && evaluation.shows(field) && !evaluation.verdicts.marks(field).is_included()
}

/// A prelude's type, or one of its members or arguments.
struct ReplacedPart<'a> {
    directives: Directives<'a>,
    /// What has its place in the type that replaces it.
    counterpart: Option<Element<'a>>,
}

fn replaced_parts<'a>(ty: Type<'a>, of_prelude: TypeDefinition<'a>) -> Vec<ReplacedPart<'a>> {
    let mut parts = Vec::new();
    let mut add = |directives, counterpart| {
        parts.push(ReplacedPart {
            directives,
            counterpart,
        });
    };
    add(of_prelude.directives(), Some(*ty));
    for field in of_prelude.fields() {
        let own = ty.member(field.name().text());
        add(field.directives(), own);
        for argument in field.arguments() {
            let own_argument = own.and_then(|own| own.member(argument.name().text()));
            add(argument.directives(), own_argument);
        }
    }
    for field in of_prelude.input_fields() {
        add(field.directives(), ty.member(field.name().text()));
    }
    for value in of_prelude.enum_values() {
        add(value.directives(), ty.member(value.name().text()));
    }
    parts
}

/// Something visible that a directive of the prelude would have hidden.
struct Escape<'a> {
    shown: Element<'a>,
    mark: Directive<'a>,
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
    let parts = replaced_parts(ty, of_prelude);
    let Escape { shown, mark } = match marks.was_hidden(&parts) {
        Some(escape) => escape,
        // An included tag on the prelude's type left nothing out.
        None if marks.including(of_prelude.directives()).is_some() => return None,
        None => marks.was_left_out(ty, &parts)?,
    };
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
    /// The first visible part that the prelude excludes or makes inaccessible.
    fn was_hidden<'p>(&self, parts: &[ReplacedPart<'p>]) -> Option<Escape<'p>> {
        for part in parts {
            if let Some(shown) = part.counterpart
                && self.evaluation.shows(shown)
                && let Some(mark) = part
                    .directives
                    .clone()
                    .find(|&directive| self.hides(directive))
            {
                return Some(Escape { shown, mark });
            }
        }
        None
    }

    /// The first visible member without an included tag, if the prelude gives another part one.
    fn was_left_out<'p>(&self, ty: Type<'p>, parts: &[ReplacedPart<'p>]) -> Option<Escape<'p>> {
        let mark = parts
            .iter()
            .find_map(|part| self.including(part.directives.clone()))?;
        for part in parts {
            let Some(shown) = part.counterpart else {
                continue;
            };
            let is_visible_member = self.evaluation.shows(shown) && shown.parent() == Some(*ty);
            if is_visible_member && self.including(part.directives.clone()).is_none() {
                return Some(Escape { shown, mark });
            }
        }
        None
    }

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
