//! Recognizes the differences from Apollo that `docs/composition.md` lists.

use tagcut::Source;
use tagcut::syntax::Document;
use tagcut::syntax::ast::Definition;

use crate::Graph;

/// A fault that is refused on a query is one on a mutation too.
pub(crate) fn without_mutations(graph: &Graph) -> Graph {
    let as_queries = |sdl: &str| {
        let root = if sdl.contains("query: Root") {
            "extend type Root"
        } else {
            "extend type Query"
        };
        let undescribed: Vec<_> = sdl
            .lines()
            .map(|line| {
                line.find("type Mutation")
                    .map_or(line, |start| &line[start..])
            })
            .collect();
        let sdl = undescribed
            .join("\n")
            .replace("\"\"\"\n  Two.\ntype Mutation", "type Mutation");
        sdl.replace(" mutation: Mutation", "")
            .replace("type Mutation", root)
    };
    graph
        .iter()
        .map(|(name, sdl)| (name.clone(), as_queries(sdl)))
        .collect()
}

/// Whether each line that differs is of a field that only interface objects give, and differs only in its marks.
pub(crate) fn has_only_more_marks(differences: &[String]) -> bool {
    let with_sign = |sign| {
        differences
            .iter()
            .filter_map(move |line| line.strip_prefix(sign))
    };
    let is_mark = |part: &&str| part.contains("tag(") || part.contains("inaccessible");
    let extends = |ours: &str, theirs: &str| {
        let (ours, theirs): (Vec<_>, Vec<_>) =
            (ours.split(" @").collect(), theirs.split(" @").collect());
        ours.contains(&"join__field")
            && theirs.iter().all(|it| ours.contains(it))
            && ours.iter().all(|it| theirs.contains(it) || is_mark(it))
    };
    with_sign("- ").count() == with_sign("+ ").count()
        && with_sign("+ ")
            .zip(with_sign("- "))
            .all(|(ours, theirs)| extends(ours, theirs))
}

pub(crate) fn has_an_emptied_type(graph: &Graph) -> bool {
    let documents: Vec<_> = graph
        .iter()
        .map(|(name, sdl)| Document::parse_schema(Source::new(name, sdl.as_str())))
        .collect();
    let types = |document| {
        Document::definitions(document).filter_map(|it| {
            if let Definition::Type(ty) = it {
                Some(ty)
            } else {
                None
            }
        })
    };
    let is_taken = |from: &str, ty: &str, field: &str| {
        let versions = documents
            .iter()
            .flat_map(types)
            .filter(|it| it.name().text() == ty)
            .flat_map(|it| it.fields());
        versions
            .filter(|it| it.name().text() == field)
            .any(|it| it.text().contains(&format!("override(from: \"{from}\")")))
    };
    documents.iter().any(|document| {
        let name = document.source().name();
        types(document).any(|ty| {
            ty.fields().len() > 0
                && ty
                    .fields()
                    .all(|it| is_taken(name, ty.name().text(), it.name().text()))
        })
    })
}
