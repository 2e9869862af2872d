use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Origin, Schema};
use tagcut_syntax::ast::{Definition, DirectiveDefinition, Directives, TypeDefinition};
use tagcut_syntax::{Document, Quoted};

use crate::codes;
use crate::link::{Links, Spec};

/// Which kind of schema some documents are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// An ordinary schema. `@tag`, `@inaccessible` and `@link` need no definition.
    Plain,
    /// One service of a federated graph. Federation's directives need no definition, `extend` needs no base, and no
    /// root is required.
    Subgraph,
    /// The composed schema of a federated graph, which defines all that it uses.
    Supergraph,
}

tagcut_diagnostics::named_values!(Dialect { Plain = "plain", Subgraph = "subgraph", Supergraph = "supergraph" });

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
    for definition in documents.iter().flat_map(|document| document.definitions()) {
        if let Definition::Directive(own) = definition
            && !has_federation_signature(own)
        {
            telltales.retain(|name| *name != own.name().text());
        }
    }
    if documents
        .iter()
        .flat_map(|document| types_of(document))
        .any(has_amplifys_key)
    {
        telltales.retain(|name| *name != "key");
    }
    let has_telltale =
        |mut applied: Directives<'_>| applied.any(|it| telltales.contains(&it.name().text()));
    let mut types = documents.iter().flat_map(|document| types_of(document));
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
    ty.directives()
        .filter(|it| it.name().text() == "key")
        .any(|key| {
            let has_a_list = key
                .argument("fields")
                .is_some_and(|fields| fields.text().starts_with('['));
            key.argument("name")
                .or(key.argument("queryField"))
                .is_some()
                || (has_a_list && is_a_model())
        })
}

fn has_federation_signature(definition: DirectiveDefinition<'_>) -> bool {
    let (required, optional) = match definition.name().text() {
        "key" => (Some("fields"), Some("resolvable")),
        "requires" | "provides" => (Some("fields"), None),
        "external" => (None, Some("reason")),
        _ => (None, None),
    };
    let mut names = definition
        .arguments()
        .map(|argument| Some(argument.name().text()));
    definition
        .arguments()
        .all(|argument| !argument.ty().wrapping().is_list())
        && definition
            .locations()
            .all(|(location, _)| !location.is_executable())
        && names
            .clone()
            .all(|name| name == required || name == optional)
        && (required.is_none() || names.any(|name| name == required))
}

fn types_of(document: &Document) -> impl Iterator<Item = TypeDefinition<'_>> {
    document
        .definitions()
        .filter_map(|definition| match definition {
            Definition::Type(ty) => Some(ty),
            _ => None,
        })
}

/// The error for files that are plainly subgraphs of their own, not parts of one.
pub(crate) fn separate_subgraphs(schema: &Schema, links: &Links) -> Option<Diagnostic> {
    let (first, second, evidence) = (linked_twice(links)
        .map(|(a, b)| (a, b, "links federation".to_owned())))
    .or_else(|| shared_between_files(schema).filter(|_| !schema.merges_modules()))?;
    let [first_name, second_name] = [&first, &second].map(|at| at.source().name().to_owned());
    let message = format!("`{first_name}` and `{second_name}` are separate subgraphs");
    let diagnostic = Diagnostic::new(&codes::SEPARATE_SUBGRAPHS, message)
        .at(second, format!("this file {evidence}"))
        .with_related(first, "and so does this one")
        .with_help(how_to_compose([first_name.as_str(), second_name.as_str()]));
    Some(match linked_twice(links) {
        Some(_) => diagnostic,
        None => diagnostic.with_help("if they are modules of one subgraph, pass `--merge`"),
    })
}

/// A help line with the config that has these files as subgraphs.
pub fn how_to_compose<'a>(files: impl IntoIterator<Item = &'a str>) -> String {
    let entry = |file: &str| {
        let is_telling = |part: &&str| {
            !part.is_empty() && !matches!(*part, "schema" | "src" | "graphql" | "index")
        };
        let name = file
            .rsplit(['/', '\\'])
            .map(|part| part.split('.').next().unwrap_or(part))
            .find(is_telling)
            .unwrap_or("main");
        let key: String = name
            .chars()
            .map(|it| if it.is_ascii_alphanumeric() { it } else { '-' })
            .collect();
        format!("`subgraphs.{key}.schema = [{}]`", Quoted(file))
    };
    let entries: Vec<_> = files.into_iter().map(entry).collect();
    format!(
        "to compose the subgraphs, give tagcut your `supergraph.yaml`, or list each subgraph in tagcut.toml: {}",
        entries.join(", ")
    )
}

fn linked_twice(links: &Links) -> Option<(Location, Location)> {
    let mut places = links
        .iter()
        .filter(|link| link.spec == Spec::Federation)
        .map(|link| &link.url_location);
    let first = places.next()?;
    Some((
        first.clone(),
        places
            .find(|other| other.source() != first.source())?
            .clone(),
    ))
}

/// Within one subgraph, only one file defines `Query`, or has any given field of an entity.
fn shared_between_files(schema: &Schema) -> Option<(Location, Location, String)> {
    let own: Vec<_> = schema
        .documents()
        .filter(|(_, origin)| *origin == Origin::Schema)
        .collect();
    let mut first_seen = FxHashMap::default();
    for (number, &(document, _)) in own.iter().enumerate().filter(|_| own.len() > 1) {
        for ty in types_of(document) {
            let is_entity = ty
                .directives()
                .any(|directive| directive.name().text() == "key");
            let is_own_query =
                ty.name().text() == "Query" && !ty.is_extension() && ty.directives().len() == 0;
            let fields = ty
                .fields()
                .filter(|_| is_entity)
                .map(|field| (field.name().text(), field.name()));
            for (member, name) in fields.chain(is_own_query.then_some(("", ty.name()))) {
                let (first_number, first) = *first_seen
                    .entry((ty.name().text(), member))
                    .or_insert((number, name));
                if first_number != number {
                    let dot = if member.is_empty() { "" } else { "." };
                    return Some((
                        first.location(),
                        name.location(),
                        format!("defines `{}{dot}{member}`", ty.name()),
                    ));
                }
            }
        }
    }
    None
}
