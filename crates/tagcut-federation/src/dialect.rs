use rustc_hash::FxHashMap;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Origin, Schema};
use tagcut_syntax::ast::{Definition, DirectiveDefinition, Directives, Name, TypeDefinition};
use tagcut_syntax::{Document, Quoted};

use crate::codes;
use crate::link::{Links, Spec};

/// Which kind of schema some documents are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// An ordinary schema. `@tag`, `@inaccessible` and `@link` need no definition.
    Plain,
    /// One service of a federated graph. Federation's directives need no definition, `extend` needs
    /// no base, and no root is required.
    Subgraph,
    /// The composed schema of a federated graph, which defines all that it uses.
    Supergraph,
}

tagcut_diagnostics::named_values!(Dialect {
    Plain = "plain",
    Subgraph = "subgraph",
    Supergraph = "supergraph"
});

/// The directives that give away a subgraph of Federation 1, which has no link.
const TELLTALES: [&str; 5] = ["key", "extends", "external", "requires", "provides"];

pub(crate) fn detect(documents: &[&Document], links: &Links) -> Dialect {
    if links.to(Spec::Join).is_some() {
        return Dialect::Supergraph;
    }
    if links.to(Spec::Federation).is_some() {
        return Dialect::Subgraph;
    }
    let mut telltales: Vec<_> = TELLTALES
        .into_iter()
        .filter(|name| links.source_of_directive(name).is_none())
        .collect();
    // A schema that defines one of them differently means something else by it.
    for definition in documents.iter().flat_map(|document| document.definitions()) {
        if let Definition::Directive(own) = definition
            && !has_federation_signature(own)
        {
            telltales.retain(|name| *name != own.name().text());
        }
    }
    let mut types = documents.iter().flat_map(|document| types_of(document));
    if types.clone().any(has_amplifys_key) {
        telltales.retain(|name| *name != "key");
    }
    let has_telltale =
        |mut applied: Directives<'_>| applied.any(|it| telltales.contains(&it.name().text()));
    let is_subgraph = types.any(|ty| {
        has_telltale(ty.directives()) || ty.fields().any(|it| has_telltale(it.directives()))
    });
    if is_subgraph {
        Dialect::Subgraph
    } else {
        Dialect::Plain
    }
}

/// Amplify's `@key(name:, fields: [...])` makes an index of a `@model`.
fn has_amplifys_key(ty: TypeDefinition<'_>) -> bool {
    let is_a_model = || ty.directives().any(|it| it.name().text() == "model");
    let mut keys = ty.directives().filter(|it| it.name().text() == "key");
    keys.any(|key| {
        let names_an_index = key.argument("name").is_some() || key.argument("queryField").is_some();
        let has_a_list = key
            .argument("fields")
            .is_some_and(|fields| fields.text().starts_with('['));
        names_an_index || (has_a_list && is_a_model())
    })
}

fn has_federation_signature(definition: DirectiveDefinition<'_>) -> bool {
    let (required, optional) = match definition.name().text() {
        "key" => (Some("fields"), Some("resolvable")),
        "requires" | "provides" => (Some("fields"), None),
        "external" => (None, Some("reason")),
        _ => (None, None),
    };
    let mut has_required = required.is_none();
    for argument in definition.arguments() {
        let name = Some(argument.name().text());
        let is_known = name == required || name == optional;
        if !is_known || argument.ty().wrapping().is_list() {
            return false;
        }
        has_required |= name == required;
    }
    let is_executable = definition
        .locations()
        .any(|(location, _)| location.is_executable());
    has_required && !is_executable
}

fn types_of(document: &Document) -> impl Iterator<Item = TypeDefinition<'_>> + Clone {
    document
        .definitions()
        .filter_map(|definition| match definition {
            Definition::Type(ty) => Some(ty),
            _ => None,
        })
}

/// Something that one subgraph does once, done in two files.
struct Repetition {
    first: Location,
    second: Location,
    /// What both files do, as in "links federation".
    action: String,
}

/// The error for files that are plainly subgraphs of their own, not parts of one.
pub(crate) fn separate_subgraphs(schema: &Schema, links: &Links) -> Option<Diagnostic> {
    if let Some(repetition) = linked_twice(links) {
        return Some(report_separate(repetition));
    }
    if schema.merges_modules() {
        return None;
    }
    let diagnostic = report_separate(shared_between_files(schema)?);
    Some(
        diagnostic.with_advice(
            Help::from("if they are modules of one subgraph, ").turn_on(Setting::Merge),
        ),
    )
}

fn report_separate(
    Repetition {
        first,
        second,
        action,
    }: Repetition,
) -> Diagnostic {
    let first_name = first.source().name();
    let second_name = second.source().name();
    let message = format!("`{first_name}` and `{second_name}` are separate subgraphs");
    let help = how_to_compose([first_name, second_name]);
    Diagnostic::new(&codes::SEPARATE_SUBGRAPHS, message)
        .at(second, format!("this file {action}"))
        .with_related(first, "and so does this one")
        .with_help(help)
}

/// A help line with the config that has these files as subgraphs.
pub fn how_to_compose<'a>(files: impl IntoIterator<Item = &'a str>) -> String {
    let entries: Vec<_> = files.into_iter().map(config_entry).collect();
    format!(
        "to compose the subgraphs, give tagcut your `supergraph.yaml`, or list each subgraph in \
         tagcut.toml: {}",
        entries.join(", ")
    )
}

/// The subgraph is named after the last part of the path that tells it from others.
fn config_entry(file: &str) -> String {
    let is_telling = |part: &&str| !matches!(*part, "" | "schema" | "src" | "graphql" | "index");
    let mut stems = file
        .rsplit(['/', '\\'])
        .map(|part| part.split('.').next().unwrap_or(part));
    let name = stems.find(is_telling).unwrap_or("main");
    let key = name.replace(|it: char| !it.is_ascii_alphanumeric(), "-");
    format!("`subgraphs.{key}.schema = [{}]`", Quoted(file))
}

fn linked_twice(links: &Links) -> Option<Repetition> {
    let mut places = links
        .iter()
        .filter(|link| link.spec == Spec::Federation)
        .map(|link| &link.url_location);
    let first = places.next()?;
    let second = places.find(|other| other.source() != first.source())?;
    Some(Repetition {
        first: first.clone(),
        second: second.clone(),
        action: "links federation".to_owned(),
    })
}

/// Within one subgraph, only one file defines `Query`, or has any given field of an entity.
fn shared_between_files<'a>(schema: &'a Schema) -> Option<Repetition> {
    let own: Vec<_> = schema
        .documents()
        .filter(|(_, origin)| *origin == Origin::Schema)
        .collect();
    if own.len() < 2 {
        return None;
    }
    let mut first_seen = FxHashMap::default();
    for (number, &(document, _)) in own.iter().enumerate() {
        for ty in types_of(document) {
            let is_entity = ty
                .directives()
                .any(|directive| directive.name().text() == "key");
            let is_own_query =
                ty.name().text() == "Query" && !ty.is_extension() && ty.directives().len() == 0;
            // The member is empty for the type itself.
            let mut repeats = |member: &'a str, name: Name<'a>| {
                let (first_number, first) = *first_seen
                    .entry((ty.name().text(), member))
                    .or_insert((number, name));
                if first_number == number {
                    return None;
                }
                let dot = if member.is_empty() { "" } else { "." };
                Some(Repetition {
                    first: first.location(),
                    second: name.location(),
                    action: format!("defines `{}{dot}{member}`", ty.name()),
                })
            };
            if is_entity {
                for field in ty.fields() {
                    if let Some(repetition) = repeats(field.name().text(), field.name()) {
                        return Some(repetition);
                    }
                }
            }
            if is_own_query && let Some(repetition) = repeats("", ty.name()) {
                return Some(repetition);
            }
        }
    }
    None
}
