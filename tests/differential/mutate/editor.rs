//! Finds places in a graph, and collects the changes of one edit.

use std::ops::Range;

use tagcut::Source;
use tagcut::syntax::ast::{
    Definition, Directive, FieldDefinition, TypeDefinition, TypeKind, ValueKind,
};
use tagcut::syntax::{Document, Span};

use crate::graphs::random::Random;
use crate::graphs::{Graph, SubgraphText};

/// Federation's directives, each with the minor version that brought it.
const SINCE: [(&str, u32); 19] = [
    ("key", 0),
    ("external", 0),
    ("requires", 0),
    ("provides", 0),
    ("extends", 0),
    ("tag", 0),
    ("shareable", 0),
    ("inaccessible", 0),
    ("override", 0),
    ("composeDirective", 1),
    ("interfaceObject", 3),
    ("authenticated", 5),
    ("requiresScopes", 5),
    ("policy", 6),
    ("context", 8),
    ("fromContext", 8),
    ("cost", 9),
    ("listSize", 9),
    ("cacheTag", 12),
];
const IN_FEDERATION_1: [&str; 6] = ["key", "external", "requires", "provides", "extends", "tag"];

#[derive(Clone, Copy)]
pub(super) struct TypeSite<'a> {
    /// The subgraph's position in the graph.
    pub subgraph: usize,
    pub ty: TypeDefinition<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct FieldSite<'a> {
    pub parent: TypeSite<'a>,
    pub field: FieldDefinition<'a>,
}

impl<'a> TypeSite<'a> {
    pub(super) fn name(self) -> &'a str {
        self.ty.name().text()
    }

    pub(super) fn has_field(self, name: &str) -> bool {
        self.ty.fields().any(|field| field.name().text() == name)
    }

    /// Where its directives start.
    pub(super) fn end_of_head(self) -> u32 {
        let last = self.ty.interfaces().last().unwrap_or(self.ty.name());
        last.span().end()
    }
}

struct Change {
    subgraph: usize,
    range: Range<usize>,
    text: String,
}

pub(super) struct Editor<'a> {
    pub graph: &'a Graph,
    pub documents: &'a [Document],
    pub random: &'a mut Random,
    pub added: Vec<SubgraphText>,
    changes: Vec<Change>,
}

pub(super) fn parse(graph: &Graph) -> Vec<Document> {
    let mut documents = Vec::new();
    for SubgraphText { name, sdl } in graph {
        documents.push(Document::parse_schema(Source::new(name, sdl)));
    }
    documents
}

impl<'a> Editor<'a> {
    pub(super) fn new(graph: &'a Graph, documents: &'a [Document], random: &'a mut Random) -> Self {
        Self {
            graph,
            documents,
            random,
            added: Vec::new(),
            changes: Vec::new(),
        }
    }

    pub(super) fn types(&self) -> Vec<TypeSite<'a>> {
        let mut sites = Vec::new();
        for (subgraph, document) in self.documents.iter().enumerate() {
            for definition in document.definitions() {
                if let Definition::Type(ty) = definition {
                    sites.push(TypeSite { subgraph, ty });
                }
            }
        }
        sites
    }

    pub(super) fn fields(&self) -> Vec<FieldSite<'a>> {
        let mut sites = Vec::new();
        for parent in self.types() {
            sites.extend(parent.ty.fields().map(|field| FieldSite { parent, field }));
        }
        sites
    }

    pub(super) fn type_in(&self, subgraph: usize, name: &str) -> Option<TypeSite<'a>> {
        let mut sites = self.types().into_iter();
        sites.find(|site| site.subgraph == subgraph && site.name() == name)
    }

    pub(super) fn pick_subgraph(&mut self) -> usize {
        self.random.below(self.graph.len())
    }

    pub(super) fn pick_type(
        &mut self,
        fits: impl Fn(&TypeSite<'a>) -> bool,
    ) -> Option<TypeSite<'a>> {
        let sites = self.types().into_iter().filter(fits);
        self.random.pick_any(sites)
    }

    pub(super) fn pick_object(&mut self) -> Option<TypeSite<'a>> {
        self.pick_type(|site| site.ty.kind() == TypeKind::Object)
    }

    pub(super) fn pick_field(&mut self) -> Option<FieldSite<'a>> {
        let sites = self.fields();
        self.random.pick_any(sites)
    }

    /// The link to Federation 2.
    pub(super) fn link(&self, subgraph: usize) -> Option<Directive<'a>> {
        let mut directives = self.documents[subgraph].all_directives();
        directives.find(|directive| {
            let url = directive.argument("url");
            url.is_some_and(|url| url.text().contains("/federation/v2."))
        })
    }

    pub(super) fn replace(&mut self, subgraph: usize, span: Span, text: impl Into<String>) {
        self.changes.push(Change {
            subgraph,
            range: span.range(),
            text: text.into(),
        });
    }

    pub(super) fn insert(&mut self, subgraph: usize, offset: u32, text: &str) {
        self.replace(subgraph, Span::new(offset, offset), format!(" {text} "));
    }

    pub(super) fn append(&mut self, subgraph: usize, text: &str) {
        let end = self.graph[subgraph].sdl.len() as u32;
        self.replace(subgraph, Span::new(end, end), format!("\n{text}\n"));
    }

    pub(super) fn add_field(&mut self, site: TypeSite<'a>, text: &str) -> Option<()> {
        let first = site.ty.fields().next()?;
        let start = first.description().map_or(first.span(), |it| it.span());
        self.insert(site.subgraph, start.start(), text);
        Some(())
    }

    /// Lets a subgraph use one of federation's directives. `None` if Federation 1 lacks it.
    pub(super) fn import(&mut self, subgraph: usize, name: &str) -> Option<()> {
        let Some(&(_, since)) = SINCE.iter().find(|(known, _)| *known == name) else {
            return Some(());
        };
        let Some(link) = self.link(subgraph) else {
            return IN_FEDERATION_1.contains(&name).then_some(());
        };
        self.raise_version(subgraph, since);
        let item = format!("\"@{name}\"");
        let imports = link.argument("import")?;
        if !imports.text().contains(&item) && matches!(imports.kind(), ValueKind::List(_)) {
            self.insert(subgraph, imports.span().start() + 1, &item);
        }
        Some(())
    }

    pub(super) fn raise_version(&mut self, subgraph: usize, minor: u32) -> Option<()> {
        let url = self.link(subgraph)?.argument("url")?;
        let (_, own) = url.text().trim_matches('"').rsplit_once('.')?;
        if own.parse::<u32>().ok()? < minor {
            self.set_version(subgraph, minor)?;
        }
        Some(())
    }

    pub(super) fn set_version(&mut self, subgraph: usize, minor: u32) -> Option<()> {
        let url = self.link(subgraph)?.argument("url")?;
        let text = format!("\"https://specs.apollo.dev/federation/v2.{minor}\"");
        self.replace(subgraph, url.span(), text);
        Some(())
    }

    /// Writes a directive, such as `@cost(weight: 1)`, and imports it.
    pub(super) fn apply(&mut self, subgraph: usize, offset: u32, directive: &str) -> Option<()> {
        let name = directive[1..].split('(').next()?;
        self.import(subgraph, name)?;
        self.insert(subgraph, offset, directive);
        Some(())
    }

    /// The graph after the changes. Of those that replace the same text, one is made.
    pub(super) fn finish(mut self) -> Graph {
        let mut graph = self.graph.clone();
        let mut untouched: Vec<_> = graph.iter().map(|subgraph| subgraph.sdl.len()).collect();
        // From the end, so that the ranges before a change stay right.
        self.changes
            .sort_by_key(|change| (change.range.start, change.range.end));
        for change in self.changes.into_iter().rev() {
            if change.range.end <= untouched[change.subgraph] {
                untouched[change.subgraph] = change.range.start;
                let sdl = &mut graph[change.subgraph].sdl;
                sdl.replace_range(change.range, &change.text);
            }
        }
        graph.extend(self.added);
        graph.sort_by(|a, b| a.name.cmp(&b.name));
        graph
    }
}
