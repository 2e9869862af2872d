use tagcut::Tag;
use tagcut::schema::ElementKind;

use crate::args::{self, Format};
use crate::failure::Outcome;
use crate::output;
use crate::project::Project;
use tagcut_render::internal::json;
use tagcut_render::internal::text::line;

/// Each kind with its heading and its name in JSON.
const COLUMNS: [(ElementKind, &str, &str); 7] = [
    (ElementKind::Type, "types", "types"),
    (ElementKind::Field, "fields", "fields"),
    (ElementKind::Argument, "arguments", "arguments"),
    (ElementKind::InputField, "input fields", "inputFields"),
    (ElementKind::EnumValue, "enum values", "enumValues"),
    (ElementKind::TaggedMember, "tagged members", "taggedMembers"),
    (ElementKind::Directive, "directives", "directives"),
];

/// The later columns are shown only when they count something.
const ALWAYS_SHOWN: usize = 5;

pub(super) fn run(project: &mut Project<'_>, args: &args::Tags) -> Outcome {
    let schema = project.load(&args.schema.paths)?;
    let tags: Vec<_> = schema.tags().collect();
    output::print(&match project.common.format {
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
    let mut object = serde_json::Map::from_iter([("tag".to_owned(), tag.name().into())]);
    object.extend(COLUMNS.map(|(kind, _, key)| (key.to_owned(), count(tag, kind).into())));
    json::line(&object)
}

fn as_table(tags: &[Tag<'_>]) -> String {
    let is_shown = |&(position, (kind, ..)): &(usize, (ElementKind, &str, &str))| {
        position < ALWAYS_SHOWN || tags.iter().any(|&tag| count(tag, kind) > 0)
    };
    let columns: Vec<_> = COLUMNS
        .into_iter()
        .enumerate()
        .filter(is_shown)
        .map(|(_, column)| column)
        .collect();
    // Quotes show the spaces that make two tags differ.
    let shown = |name: &str| {
        line(&if name.is_empty() || name.trim() != name {
            format!("\"{name}\"")
        } else {
            name.to_owned()
        })
    };
    let width = tags
        .iter()
        .map(|tag| shown(tag.name()).chars().count())
        .max()
        .unwrap_or(0)
        .max("tag".len());
    let mut table = format!("{:width$}", "tag");
    table.extend(columns.iter().map(|(_, heading, _)| format!("  {heading}")));
    for &tag in tags {
        table += &format!("\n{:width$}", shown(tag.name()));
        table.extend(
            columns
                .iter()
                .map(|&(kind, heading, _)| format!("  {:>1$}", count(tag, kind), heading.len())),
        );
    }
    table + "\n"
}
