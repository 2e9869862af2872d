//! What a schema says, one line for each thing, in one order and one layout.

use std::collections::BTreeSet;

use tagcut::Source;
use tagcut::syntax::Document;
use tagcut::syntax::ast::{
    Arguments, Definition, Directives, InputValueDefinition, StringValue, TypeDefinition, Value,
    ValueKind,
};

/// The arguments whose lists have no order.
const SETS: [&str; 3] = ["scopes", "policies", "import"];

/// The lines that only one of two schemas has.
pub(crate) fn differences(ours: &str, theirs: &str) -> Vec<String> {
    let (ours, theirs) = (facts(ours), facts(theirs));
    let only_ours = ours.difference(&theirs).map(|fact| format!("+ {fact}"));
    let only_theirs = theirs.difference(&ours).map(|fact| format!("- {fact}"));
    only_ours.chain(only_theirs).collect()
}

fn facts(sdl: &str) -> BTreeSet<String> {
    let document = Document::parse_schema(Source::new("schema", sdl));
    assert!(document.diagnostics().is_empty(), "{sdl}");
    let mut facts = BTreeSet::new();
    for definition in document.definitions() {
        match definition {
            Definition::Type(ty) => add_type(ty, &mut facts),
            Definition::Directive(directive) => {
                let name = format!("@{}", directive.name());
                let locations = sorted(directive.locations().map(|(it, _)| it.to_string()));
                let about = described(directive.description(), directive.directives());
                let repeats = directive.is_repeatable();
                facts.insert(format!("{name} on {locations}, repeats: {repeats} {about}"));
                facts.extend(directive.arguments().map(|it| input_value(&name, it)));
            }
            Definition::Schema(schema) => {
                for root in schema.roots() {
                    let (kind, name) = (root.kind().to_string(), root.type_name().text());
                    // A root with the usual name need not be written.
                    if !name.eq_ignore_ascii_case(&kind) {
                        facts.insert(format!("{kind}: {name}"));
                    }
                }
                facts.extend(applied(schema.directives()).map(|it| format!("schema {it}")));
            }
            _ => panic!("{sdl} is no schema"),
        }
    }
    facts
}

fn add_type(ty: TypeDefinition<'_>, facts: &mut BTreeSet<String>) {
    let name = ty.name().text();
    let mentions = sorted(
        ty.interfaces()
            .chain(ty.union_members())
            .map(|it| it.to_string()),
    );
    let about = described(ty.description(), ty.directives());
    facts.insert(format!("{:?} {name} [{mentions}] {about}", ty.kind()));
    for field in ty.fields() {
        let coordinate = format!("{name}.{}", field.name());
        let about = described(field.description(), field.directives());
        facts.insert(format!("{coordinate}: {} {about}", field.ty()));
        facts.extend(field.arguments().map(|it| input_value(&coordinate, it)));
    }
    facts.extend(ty.input_fields().map(|it| input_value(name, it)));
    for value in ty.enum_values() {
        let about = described(value.description(), value.directives());
        facts.insert(format!("{name}.{} {about}", value.name()));
    }
}

fn input_value(owner: &str, input: InputValueDefinition<'_>) -> String {
    let default = input.default_value().map(|it| value(it, false));
    let about = described(input.description(), input.directives());
    format!(
        "{owner}({}: {} = {default:?}) {about}",
        input.name(),
        input.ty()
    )
}

fn described(description: Option<StringValue<'_>>, directives: Directives<'_>) -> String {
    let description = description.map(words).unwrap_or_default();
    format!("{description:?} {}", sorted(applied(directives)))
}

fn applied(directives: Directives<'_>) -> impl Iterator<Item = String> {
    directives.map(|it| format!("@{}({})", it.name(), entries(it.arguments())))
}

fn entries(arguments: Arguments<'_>) -> String {
    sorted(arguments.map(|entry| {
        let name = entry.name().text();
        format!("{name}: {}", value(entry.value(), SETS.contains(&name)))
    }))
}

fn value(written: Value<'_>, is_a_set: bool) -> String {
    match written.kind() {
        ValueKind::String(string) => format!("{:?}", words(string)),
        ValueKind::Object(fields) => format!("{{{}}}", entries(fields)),
        ValueKind::List(items) => {
            let mut items: Vec<_> = items.map(|item| value(item, is_a_set)).collect();
            if is_a_set {
                items.sort();
            }
            format!("[{}]", items.join(", "))
        }
        _ => written.text().to_owned(),
    }
}

/// Printers lay field sets and descriptions out in different ways.
fn words(string: StringValue<'_>) -> String {
    string
        .value()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

fn sorted(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items.join(", ")
}
