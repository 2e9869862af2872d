//! <https://spec.graphql.org/September2025/#sec-Input-Objects.Type-Validation>

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_schema::{Element, ElementKind, Type, TypeKind};
use tagcut_syntax::ast::{self, Value, ValueKind};

use crate::context::Context;
use crate::finite::{nested_type, takes_one_member, without_finite_value};
use crate::uses::Scope;
use crate::{codes, cycles};

pub(super) fn check<'a>(context: &mut Context<'a>, ty: Type<'a>) {
    if !ty.is_one_of() {
        return;
    }
    if let Some(applied) = one_of_from_an_extension(ty) {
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
            let diagnostic = diagnostic.with_help("remove the default");
            // Any other default would give every value a second field.
            context.report(if default.is_null() {
                let allow = Help::from("or ").turn_on(Setting::Allow("ONE_OF_FIELD_DEFAULT"));
                diagnostic.with_advice(allow.text(", if your server prints it"))
            } else {
                diagnostic.binding()
            });
        }
    }
}

/// The `@oneOf` of an extension, unless the definition has one too.
fn one_of_from_an_extension(ty: Type<'_>) -> Option<ast::Directive<'_>> {
    if one_of_on(ty.syntax()).is_some() {
        return None;
    }
    ty.extensions().find_map(one_of_on)
}

fn one_of_on(part: ast::TypeDefinition<'_>) -> Option<ast::Directive<'_>> {
    part.directives()
        .find(|directive| directive.name().text() == "oneOf")
}

/// Rule 3, extended to `@oneOf` as in graphql-js: every input type has a value that ends.
pub(super) fn check_cycles(context: &mut Context<'_>) {
    let mut nesting = Vec::new();
    for ty in context.schema.types() {
        let is_input = matches!(ty.kind(), TypeKind::InputObject | TypeKind::Tagged);
        // An error may have cost an incomplete type its way out.
        if is_input && ty.is_complete() && ty.members().any(|member| nested_type(member).is_some())
        {
            nesting.push(ty);
        }
    }
    let endless = without_finite_value(&nesting, |_| true);
    let is_endless: FxHashSet<_> = endless.iter().copied().collect();
    let starts: Vec<_> = endless.into_iter().map(Element::from).collect();
    let found = cycles::find(&starts, |element, next| {
        if element.kind() == ElementKind::Type {
            next.extend(element.members());
        } else if let Some(nested) = nested_type(element)
            && is_endless.contains(&nested)
        {
            next.push(*nested);
        }
    });
    for cycle in found {
        report_cycle(context, &cycle);
    }
}

/// `cycle` starts with a type, and has types and their fields in turn.
fn report_cycle(context: &mut Context<'_>, cycle: &[Element<'_>]) {
    let mut fields = Vec::new();
    let mut has_a_choice = false;
    for &step in cycle {
        match step.as_type() {
            Some(ty) => has_a_choice |= takes_one_member(ty),
            None => fields.push(step),
        }
    }
    let [first, rest @ ..] = &fields[..] else {
        return;
    };
    let (code, help) = if has_a_choice {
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
    let message = format!("every value of `{}` must contain another one", cycle[0]);
    let diagnostic = Diagnostic::new(code, message).at(first.location(), "through this");
    context.report(cycles::with_steps(diagnostic, rest).with_help(help));
}

/// <https://spec.graphql.org/September2025/#InputObjectDefaultValueHasCycle()>
pub(super) fn check_default_cycles(context: &mut Context<'_>) {
    let mut starts = Vec::new();
    let mut by_type = FxHashMap::<_, Vec<_>>::default();
    for ty in context.schema.types() {
        if ty.kind() != TypeKind::InputObject {
            continue;
        }
        for field in ty.members() {
            if has_object_default(field) {
                starts.push(field);
                by_type.entry(*ty).or_default().push(field);
            }
        }
    }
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
        let location = match first.default_value() {
            Some(default) => default.location(),
            None => first.location(),
        };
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

/// Adds the fields whose defaults `value` falls back on. A type stands for all its fields, which
/// keeps `{}` cheap.
fn implied_defaults<'a>(
    value: Value<'a>,
    ty: Type<'a>,
    by_type: &FxHashMap<Element<'a>, Vec<Element<'a>>>,
    implied: &mut Vec<Element<'a>>,
) {
    match value.kind() {
        ValueKind::List(items) => {
            for item in items {
                implied_defaults(item, ty, by_type, implied);
            }
        }
        ValueKind::Object(fields) if ty.kind() == TypeKind::InputObject => {
            let mut given = FxHashSet::default();
            for field in fields {
                let Some(member) = ty.member(field.name().text()) else {
                    continue;
                };
                if has_object_default(member) {
                    given.insert(member);
                }
                if let Some(nested) = member.named_type() {
                    implied_defaults(field.value(), nested, by_type, implied);
                }
            }
            if given.is_empty() {
                implied.push(*ty);
            } else if let Some(with_defaults) = by_type.get(&*ty) {
                implied.extend(with_defaults.iter().filter(|field| !given.contains(field)));
            }
        }
        _ => {}
    }
}
