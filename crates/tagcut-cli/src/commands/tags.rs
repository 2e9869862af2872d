use serde_json::json;
use tagcut::schema::{Element, ElementKind};
use tagcut::syntax::Quoted;
use tagcut::{Diagnostic, Location, Tag, TaggedSchema};
use tagcut_project::internal::{Outcome, Workspace};
use tagcut_render::internal::json::{self, Place};
use tagcut_render::internal::text::{a_few, line};

use crate::args::{self, Format};
use crate::output;

struct Column {
    kind: ElementKind,
    heading: &'static str,
    /// In JSON.
    key: &'static str,
}

const fn column(kind: ElementKind, heading: &'static str, key: &'static str) -> Column {
    Column { kind, heading, key }
}

const COLUMNS: [Column; 7] = [
    column(ElementKind::Type, "types", "types"),
    column(ElementKind::Field, "fields", "fields"),
    column(ElementKind::Argument, "arguments", "arguments"),
    column(ElementKind::InputField, "input fields", "inputFields"),
    column(ElementKind::EnumValue, "enum values", "enumValues"),
    column(ElementKind::TaggedMember, "tagged members", "taggedMembers"),
    column(ElementKind::Directive, "directives", "directives"),
];

/// The later columns are shown only when they count something.
const ALWAYS_SHOWN: usize = 5;

pub(super) fn run(workspace: &mut Workspace, args: &args::Tags, format: Format) -> Outcome {
    let schema = workspace.load()?;
    let mut tags: Vec<_> = schema.tags().collect();
    if !args.tags.is_empty() {
        workspace.warn(&workspace.policy()?, unknown(&args.tags, &tags))?;
        tags.retain(|tag| args.tags.iter().any(|name| name == tag.name()));
    }
    let lists = args.list || !args.tags.is_empty();
    let listed = lists.then_some(&schema);
    output::print(&match format {
        Format::Json => tags.iter().map(|&tag| as_json(tag, listed)).collect(),
        _ if schema.tags().len() == 0 => "no element has a tag\n".to_owned(),
        _ if lists => tags.iter().map(|&tag| as_list(&schema, tag)).collect(),
        _ => as_table(&tags),
    })
}

fn unknown(wanted: &[String], tags: &[Tag<'_>]) -> Vec<Diagnostic> {
    let names: Vec<_> = tags.iter().map(|tag| tag.name()).collect();
    let mut warnings = Vec::new();
    for name in wanted.iter().filter(|name| !names.contains(&name.as_str())) {
        let message = format!("no element has the tag {}", Quoted(name));
        let mut warning = Diagnostic::new(&tagcut::internal::UNKNOWN_TAG, message);
        if !names.is_empty() {
            warning = warning.with_help(format!("the schema has {}", a_few(&names)));
        }
        warnings.push(warning);
    }
    warnings
}

fn place(schema: &TaggedSchema, element: Element<'_>, tag: Tag<'_>) -> Location {
    let written = schema.place_of_tag(element, tag.name());
    written.unwrap_or_else(|| element.location().original())
}

fn as_list(schema: &TaggedSchema, tag: Tag<'_>) -> String {
    let mut list = shown_name(tag) + "\n";
    for element in tag.elements() {
        list += &line(&format!("  {}: {element}", place(schema, element, tag)));
        list.push('\n');
    }
    list
}

fn count(tag: Tag<'_>, kind: ElementKind) -> usize {
    tag.elements()
        .filter(|element| element.kind() == kind)
        .count()
}

/// With the elements, if their schema is given.
fn as_json(tag: Tag<'_>, listed: Option<&TaggedSchema>) -> String {
    let mut object = serde_json::Map::new();
    object.insert("tag".to_owned(), tag.name().into());
    for column in &COLUMNS {
        object.insert(column.key.to_owned(), count(tag, column.kind).into());
    }
    if let Some(schema) = listed {
        let describe = |element: Element<'_>| {
            json!({
                "coordinate": element.to_string(),
                "kind": element.kind().noun(),
                "location": Place::new(&place(schema, element, tag)),
            })
        };
        object.insert(
            "elements".to_owned(),
            tag.elements().map(describe).collect(),
        );
    }
    json::line(&object)
}

fn as_table(tags: &[Tag<'_>]) -> String {
    let mut columns = Vec::new();
    for (position, column) in COLUMNS.iter().enumerate() {
        if position < ALWAYS_SHOWN || tags.iter().any(|&tag| count(tag, column.kind) > 0) {
            columns.push(column);
        }
    }
    let longest = tags
        .iter()
        .map(|&tag| shown_name(tag).chars().count())
        .max();
    let width = longest.unwrap_or(0).max("tag".len());

    let mut table = format!("{:width$}", "tag");
    for column in &columns {
        table += &format!("  {}", column.heading);
    }
    for &tag in tags {
        table += &format!("\n{:width$}", shown_name(tag));
        for column in &columns {
            table += &format!("  {:>1$}", count(tag, column.kind), column.heading.len());
        }
    }
    table + "\n"
}

/// Quotes show the spaces that make two tags differ.
fn shown_name(tag: Tag<'_>) -> String {
    let name = tag.name();
    if name.is_empty() || name.trim() != name {
        line(&format!("\"{name}\""))
    } else {
        line(name)
    }
}
