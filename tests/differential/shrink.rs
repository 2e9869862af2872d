//! Takes parts out of a graph for as long as it keeps its difference.

use std::collections::BTreeMap;

use tagcut::Source;
use tagcut::syntax::ast::{Definition, Directives, Name, StringValue, TypeDefinition};
use tagcut::syntax::{Document, Span};

use crate::graphs::Graph;

/// What is removed in one try, in the order of the text.
type Cut = Vec<Piece>;

#[derive(Clone, Copy)]
struct Piece {
    /// Its position in the graph.
    subgraph: usize,
    span: Span,
}

/// In the order that they are tried, the largest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Definition,
    Field,
    /// The fields of one name, in whichever type.
    Namesakes,
    /// An argument, an input field, an enum value, an interface or a member of a union.
    Detail,
    /// A directive or a description.
    Decoration,
}

struct Part {
    level: Level,
    /// It shares this with its versions in other subgraphs.
    name: String,
    span: Span,
}

pub(crate) fn shrink(mut graph: Graph, mut differs: impl FnMut(&Graph) -> bool) -> Graph {
    loop {
        let before = size(&graph);
        let mut next = 0;
        while let Some(cut) = cuts(&graph).get(next) {
            let smaller = apply(&graph, cut);
            if differs(&smaller) {
                graph = smaller;
            } else {
                next += 1;
            }
        }
        if size(&graph) == before {
            return graph;
        }
    }
}

fn size(graph: &Graph) -> usize {
    graph.iter().map(|subgraph| subgraph.sdl.len()).sum()
}

fn apply(graph: &Graph, cut: &Cut) -> Graph {
    let mut smaller = graph.clone();
    // From the end, so that the spans before it stay right.
    for piece in cut.iter().rev() {
        let sdl = &mut smaller[piece.subgraph].sdl;
        sdl.replace_range(piece.span.range(), "");
    }
    for subgraph in &mut smaller {
        subgraph.sdl = tidy(&subgraph.sdl);
    }
    smaller.retain(|subgraph| !subgraph.sdl.is_empty());
    smaller
}

/// Drops the brackets, commas and blank lines that a cut leaves behind.
fn tidy(sdl: &str) -> String {
    let sdl = sdl
        .replace("( )", "")
        .replace("( , ", "(")
        .replace(" ,  )", " )");
    let mut kept = String::new();
    for line in sdl.lines().map(str::trim_end) {
        if !line.is_empty() {
            kept += line;
            kept.push('\n');
        }
    }
    kept
}

/// Whole subgraphs, then one thing from every subgraph that has it, then each by itself.
fn cuts(graph: &Graph) -> Vec<Cut> {
    let mut cuts = Vec::new();
    let mut by_name = BTreeMap::<_, Cut>::new();
    for (subgraph, text) in graph.iter().enumerate() {
        let span = Span::new(0, text.sdl.len() as u32);
        cuts.push(vec![Piece { subgraph, span }]);
        let document = Document::parse_schema(Source::new("", &text.sdl));
        for Part { level, name, span } in parts(&document) {
            let cut = by_name.entry((level, name)).or_default();
            cut.push(Piece { subgraph, span });
        }
    }
    cuts.extend(by_name.values().cloned());
    for cut in by_name.into_values() {
        if cut.len() > 1 {
            cuts.extend(cut.into_iter().map(|piece| vec![piece]));
        }
    }
    cuts
}

/// In the order of the text.
fn parts(document: &Document) -> Vec<Part> {
    let mut parts = Parts(Vec::new());
    for definition in document.definitions() {
        if let Definition::Type(ty) = definition {
            parts.add_type(ty);
        } else {
            let span = definition.span();
            parts.add(Level::Definition, document.source().slice(span), span);
        }
    }
    parts.0.sort_by_key(|part| part.span);
    parts.0
}

struct Parts(Vec<Part>);

impl Parts {
    fn add_type(&mut self, ty: TypeDefinition<'_>) {
        self.add(Level::Definition, ty.name().text(), ty.span());
        self.add_decorations(ty.directives(), ty.description());
        let mut inputs: Vec<_> = ty.input_fields().collect();
        for field in ty.fields() {
            let coordinate = format!("{}.{}", ty.name(), field.name());
            self.add(Level::Field, &coordinate, field.span());
            self.add(Level::Namesakes, field.name().text(), field.span());
            self.add_decorations(field.directives(), field.description());
            inputs.extend(field.arguments());
        }
        for input in inputs {
            self.add(Level::Detail, input.name().text(), input.span());
            self.add_decorations(input.directives(), input.description());
        }
        for value in ty.enum_values() {
            self.add(Level::Detail, value.name().text(), value.span());
            self.add_decorations(value.directives(), value.description());
        }
        let mut interfaces: Vec<_> = ty.interfaces().collect();
        // An only interface goes together with `implements`, which follows the type's name.
        if interfaces.len() == 1 {
            interfaces.insert(0, ty.name());
        }
        self.add_all_but_the_first(&interfaces);
        self.add_all_but_the_first(&Vec::from_iter(ty.union_members()));
    }

    /// Each with the separator before it.
    fn add_all_but_the_first(&mut self, names: &[Name<'_>]) {
        for [before, name] in names.array_windows() {
            let span = Span::new(before.span().end(), name.span().end());
            self.add(Level::Detail, &format!("& {name}"), span);
        }
    }

    fn add_decorations(
        &mut self,
        directives: Directives<'_>,
        description: Option<StringValue<'_>>,
    ) {
        for directive in directives {
            self.add(Level::Decoration, directive.text(), directive.span());
        }
        if let Some(description) = description {
            self.add(Level::Decoration, "description", description.span());
        }
    }

    fn add(&mut self, level: Level, name: &str, span: Span) {
        let name = name.to_owned();
        self.0.push(Part { level, name, span });
    }
}
