use tagcut::Tag;
use tagcut::schema::ElementKind;
use tagcut_project::internal::{Outcome, Workspace};
use tagcut_render::internal::json;
use tagcut_render::internal::text::line;

use crate::args::Format;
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

pub(super) fn run(workspace: &mut Workspace, format: Format) -> Outcome {
    let schema = workspace.load()?;
    let tags: Vec<_> = schema.tags().collect();
    output::print(&match format {
        Format::Json => tags.iter().map(|&tag| as_json(tag)).collect(),
        _ if tags.is_empty() => "no element has a tag\n".to_owned(),
        _ => as_table(&tags),
    })
}

fn count(tag: Tag<'_>, kind: ElementKind) -> usize {
    tag.elements()
        .filter(|element| element.kind() == kind)
        .count()
}

fn as_json(tag: Tag<'_>) -> String {
    let mut object = serde_json::Map::new();
    object.insert("tag".to_owned(), tag.name().into());
    for column in &COLUMNS {
        object.insert(column.key.to_owned(), count(tag, column.kind).into());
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
