//! Texts that are the same for copies that mean the same, however they are written.

use tagcut_syntax::ast;

/// Whether two definitions of a directive say the same, down to the directives on their arguments.
pub(super) fn are_copies(a: ast::DirectiveDefinition<'_>, b: ast::DirectiveDefinition<'_>) -> bool {
    arguments_text(a.arguments()) == arguments_text(b.arguments())
        && a.is_repeatable() == b.is_repeatable()
        && location_bits(a) == location_bits(b)
        && directives_on_arguments(a) == directives_on_arguments(b)
        && a.directives()
            .map(directive_text)
            .eq(b.directives().map(directive_text))
}

/// A bit per location.
pub(super) fn location_bits(definition: ast::DirectiveDefinition<'_>) -> u32 {
    let mut bits = 0;
    for (location, _) in definition.locations() {
        bits |= 1 << location as u32;
    }
    bits
}

fn directives_on_arguments(definition: ast::DirectiveDefinition<'_>) -> Vec<String> {
    let mut texts = Vec::new();
    for argument in definition.arguments() {
        for directive in argument.directives() {
            texts.push(format!(
                "{} @{}",
                argument.name(),
                directive_text(directive)
            ));
        }
    }
    texts
}

pub(super) fn field_text(field: ast::FieldDefinition<'_>) -> String {
    let arguments = arguments_text(field.arguments());
    format!("{}{arguments}: {}", field.name(), field.ty())
}

pub(super) fn input_text(input: ast::InputValueDefinition<'_>) -> String {
    match input.default_value() {
        Some(default) => format!("{}: {} = {default}", input.name(), input.ty()),
        None => format!("{}: {}", input.name(), input.ty()),
    }
}

fn arguments_text<'a>(arguments: impl Iterator<Item = ast::InputValueDefinition<'a>>) -> String {
    let mut texts: Vec<_> = arguments.map(input_text).collect();
    texts.sort();
    if texts.is_empty() {
        String::new()
    } else {
        format!("({})", texts.join(", "))
    }
}

pub(super) fn directive_text(directive: ast::Directive<'_>) -> String {
    let mut arguments: Vec<_> = directive
        .arguments()
        .map(|argument| format!("{}: {}", argument.name(), argument.value()))
        .collect();
    arguments.sort();
    format!("{}({})", directive.name(), arguments.join(", "))
}
