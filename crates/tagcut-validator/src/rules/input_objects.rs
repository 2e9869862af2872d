//! <https://spec.graphql.org/September2025/#sec-Input-Objects.Type-Validation>

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, ElementKind, Type, TypeKind};
use tagcut_syntax::ast::{Value, ValueKind};

use crate::context::Context;
use crate::finite::{nested_type, takes_one_member, without_finite_value};
use crate::uses::Scope;
use crate::{codes, cycles};

pub(super) fn check<'a>(context: &mut Context<'a>, ty: Type<'a>) {
    if !ty.is_one_of() {
        return;
    }
    let is_one_of =
        |directive: &tagcut_syntax::ast::Directive<'_>| directive.name().text() == "oneOf";
    if !ty
        .syntax()
        .directives()
        .any(|directive| is_one_of(&directive))
        && let Some(applied) = ty
            .extensions()
            .flat_map(|extension| extension.directives())
            .find(is_one_of)
    {
        let diagnostic = Diagnostic::new(
            &codes::ONE_OF_IN_EXTENSION,
            format!("an extension makes `{ty}` a `@oneOf` input"),
        )
        .at(applied.location(), "")
        .with_related(ty.location(), "move `@oneOf` to the definition");
        return context.report(diagnostic);
    }
    for field in ty.input_fields() {
        if field.ty().is_non_null() {
            let message = format!("`{field}` is non-null, but `{ty}` is a `@oneOf` input");
            let diagnostic = Diagnostic::new(&codes::ONE_OF_FIELD_NON_NULL, message)
                .at(field.syntax().ty().location(), "");
            context.report(
                diagnostic
                    .with_help("remove the last `!`; the one field that is given is never null"),
            );
        }
        if let Some(default) = field.default_value() {
            let message = format!("`{field}` has a default, but `{ty}` is a `@oneOf` input");
            let diagnostic =
                Diagnostic::new(&codes::ONE_OF_FIELD_DEFAULT, message).at(default.location(), "");
            context.report(diagnostic.with_help("remove the default"));
        }
    }
}

/// Rule 3, extended to `@oneOf` as in graphql-js: every input type has a value that ends.
pub(super) fn check_cycles(context: &mut Context<'_>) {
    let inputs = context
        .schema
        .types()
        .filter(|ty| matches!(ty.kind(), TypeKind::InputObject | TypeKind::Tagged));
    let nesting = inputs
        .filter(|ty| ty.is_complete() && ty.members().any(|member| nested_type(member).is_some()));
    let endless = without_finite_value(&nesting.collect::<Vec<_>>(), |_| true);
    let is_endless: FxHashSet<_> = endless.iter().copied().collect();
    let starts: Vec<_> = endless.into_iter().map(Element::from).collect();
    let found = cycles::find(&starts, |element, next| match element.kind() {
        ElementKind::Type => next.extend(element.members()),
        _ => next.extend(
            nested_type(element)
                .filter(|ty| is_endless.contains(ty))
                .map(Element::from),
        ),
    });
    for cycle in found {
        let fields: Vec<_> = cycle
            .iter()
            .copied()
            .filter(|step| step.kind() != ElementKind::Type)
            .collect();
        let (code, help) = if cycle
            .iter()
            .filter_map(|step| step.as_type())
            .any(takes_one_member)
        {
            (
                &codes::UNINHABITABLE_INPUT,
                "add a member that does not lead back, or make one a list",
            )
        } else {
            (
                &codes::INPUT_CYCLE,
                "make one of these fields nullable, or a list",
            )
        };
        let [first, rest @ ..] = &fields[..] else {
            continue;
        };
        let diagnostic = Diagnostic::new(
            code,
            format!("every value of `{}` must contain another one", cycle[0]),
        );
        context.report(
            cycles::with_steps(diagnostic.at(first.location(), "through this"), rest)
                .with_help(help),
        );
    }
}

/// <https://spec.graphql.org/September2025/#InputObjectDefaultValueHasCycle()>
pub(super) fn check_default_cycles(context: &mut Context<'_>) {
    let inputs = context
        .schema
        .types()
        .filter(|ty| ty.kind() == TypeKind::InputObject);
    let starts: Vec<_> = inputs
        .flat_map(|ty| ty.members())
        .filter(|&field| has_object_default(field))
        .collect();
    let mut by_type = FxHashMap::<_, Vec<_>>::default();
    starts
        .iter()
        .for_each(|&field| by_type.entry(field.definition()).or_default().push(field));
    let found = cycles::find(&starts, |element, next| {
        match (element.default_value(), element.named_type()) {
            (Some(default), Some(ty)) => implied_defaults(default, ty, &by_type, next),
            _ => next.extend(by_type.get(&element).into_iter().flatten()),
        }
    });
    for mut cycle in found {
        cycle.retain(|step| step.kind() != ElementKind::Type);
        let [first, rest @ ..] = &cycle[..] else {
            continue;
        };
        let location = first
            .default_value()
            .map_or_else(|| first.location(), Value::location);
        let diagnostic = Diagnostic::new(
            &codes::DEFAULT_VALUE_CYCLE,
            format!("the default of `{first}` needs itself"),
        )
        .at(location, "a field that is left out here takes its default");
        context.report(
            cycles::with_steps(diagnostic, rest)
                .with_help("give that field a value, such as `null`"),
        );
    }
}

fn has_object_default(field: Element<'_>) -> bool {
    field.default_value().is_some()
        && field
            .named_type()
            .is_some_and(|ty| ty.kind() == TypeKind::InputObject)
}

/// Adds the fields whose defaults `value` falls back on. A type stands for all its fields, which keeps `{}` cheap.
fn implied_defaults<'a>(
    value: Value<'a>,
    ty: Type<'a>,
    by_type: &FxHashMap<Element<'a>, Vec<Element<'a>>>,
    implied: &mut Vec<Element<'a>>,
) {
    match value.kind() {
        ValueKind::List(items) => {
            items.for_each(|item| implied_defaults(item, ty, by_type, implied))
        }
        ValueKind::Object(fields) if ty.kind() == TypeKind::InputObject => {
            let mut given = FxHashSet::default();
            for field in fields {
                let Some(member) = ty.member(field.name().text()) else {
                    continue;
                };
                given.extend(Some(member).filter(|&member| has_object_default(member)));
                member
                    .named_type()
                    .into_iter()
                    .for_each(|nested| implied_defaults(field.value(), nested, by_type, implied));
            }
            if given.is_empty() {
                implied.push(*ty);
            } else {
                implied.extend(
                    by_type
                        .get(&*ty)
                        .into_iter()
                        .flatten()
                        .filter(|field| !given.contains(field)),
                );
            }
        }
        _ => {}
    }
}
