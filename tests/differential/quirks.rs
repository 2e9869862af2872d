//! Recognizes the differences from Apollo that `docs/composition.md` lists.

use tagcut::Source;
use tagcut::syntax::Document;
use tagcut::syntax::ast::{Definition, TypeDefinition};

use crate::graphs::{Graph, SubgraphText};

/// A fault that is refused on a query is one on a mutation too.
pub(crate) fn without_mutations(graph: &Graph) -> Graph {
    let mut changed = graph.clone();
    for subgraph in &mut changed {
        subgraph.sdl = as_queries(&subgraph.sdl);
    }
    changed
}

fn as_queries(sdl: &str) -> String {
    let root = if sdl.contains("query: Root") {
        "extend type Root"
    } else {
        "extend type Query"
    };
    // An extension cannot have a description, whether that is on the same line or before it.
    let mut lines = Vec::new();
    for line in sdl.lines() {
        let start = line.find("type Mutation").unwrap_or(0);
        lines.push(&line[start..]);
    }
    lines
        .join("\n")
        .replace("\"\"\"\n  Two.\ntype Mutation", "type Mutation")
        .replace(" mutation: Mutation", "")
        .replace("type Mutation", root)
}

/// Whether each line that differs is of a field that only interface objects give, and differs only
/// in its marks.
pub(crate) fn has_only_more_marks(differences: &[String]) -> bool {
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    for line in differences {
        ours.extend(line.strip_prefix("+ "));
        theirs.extend(line.strip_prefix("- "));
    }
    ours.len() == theirs.len()
        && ours
            .iter()
            .zip(theirs)
            .all(|(ours, theirs)| adds_only_marks(ours, theirs))
}

fn adds_only_marks(ours: &str, theirs: &str) -> bool {
    let ours: Vec<_> = ours.split(" @").collect();
    let theirs: Vec<_> = theirs.split(" @").collect();
    // A field that only interface objects give has a `@join__field` without a graph.
    ours.contains(&"join__field")
        && theirs.iter().all(|part| ours.contains(part))
        && ours
            .iter()
            .all(|part| theirs.contains(part) || is_mark(part))
}

fn is_mark(directive: &str) -> bool {
    directive.contains("tag(") || directive.contains("inaccessible")
}

/// Whether `@override` takes every field of some type away from a subgraph.
pub(crate) fn has_an_emptied_type(graph: &Graph) -> bool {
    let mut documents = Vec::new();
    for SubgraphText { name, sdl } in graph {
        documents.push(Document::parse_schema(Source::new(name, sdl)));
    }
    let all_types: Vec<_> = documents.iter().flat_map(types).collect();
    for document in &documents {
        for ty in types(document) {
            let taken = taken_fields(&all_types, document.source().name(), ty.name().text());
            if ty.fields().len() > 0
                && ty
                    .fields()
                    .all(|field| taken.contains(&field.name().text()))
            {
                return true;
            }
        }
    }
    false
}

/// The fields of a type that are overridden from a subgraph.
fn taken_fields<'a>(all_types: &[TypeDefinition<'a>], subgraph: &str, ty: &str) -> Vec<&'a str> {
    let directive = format!("override(from: \"{subgraph}\")");
    let mut taken = Vec::new();
    for version in all_types.iter().filter(|other| other.name().text() == ty) {
        for field in version.fields() {
            if field.text().contains(&directive) {
                taken.push(field.name().text());
            }
        }
    }
    taken
}

fn types(document: &Document) -> Vec<TypeDefinition<'_>> {
    let mut types = Vec::new();
    for definition in document.definitions() {
        if let Definition::Type(ty) = definition {
            types.push(ty);
        }
    }
    types
}
