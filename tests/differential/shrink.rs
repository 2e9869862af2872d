//! Takes parts out of a graph for as long as it keeps its difference.

use std::collections::BTreeMap;

use tagcut::Source;
use tagcut::syntax::ast::{Definition, Directives, InputValueDefinition};
use tagcut::syntax::{Document, Span};

use crate::Graph;

/// Text to remove: the subgraph's position, and the span.
type Cut = Vec<(usize, Span)>;

pub(crate) fn shrink(mut graph: Graph, mut differs: impl FnMut(&Graph) -> bool) -> Graph {
    loop {
        let size = |graph: &Graph| graph.iter().map(|(_, sdl)| sdl.len()).sum::<usize>();
        let (before, mut next) = (size(&graph), 0);
        while let Some(cut) = cuts(&graph).get(next) {
            let smaller = apply(&graph, cut);
            if differs(&smaller) {
                graph = smaller
            } else {
                next += 1
            }
        }
        if size(&graph) == before {
            return graph;
        }
    }
}

fn apply(graph: &Graph, cut: &Cut) -> Graph {
    let mut smaller = graph.clone();
    cut.iter()
        .rev()
        .for_each(|&(position, span)| smaller[position].1.replace_range(span.range(), ""));
    for (_, sdl) in &mut smaller {
        let tidy = sdl
            .replace("( )", "")
            .replace("( , ", "(")
            .replace(" ,  )", " )");
        *sdl = tidy
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
            .map(|line| format!("{line}\n"))
            .collect();
    }
    smaller.retain(|(_, sdl)| !sdl.is_empty());
    smaller
}

/// Whole subgraphs, then one thing from every subgraph that has it, then each by itself.
fn cuts(graph: &Graph) -> Vec<Cut> {
    let mut by_name = BTreeMap::<_, Cut>::new();
    for (position, (_, sdl)) in graph.iter().enumerate() {
        let document = Document::parse_schema(Source::new("", sdl.as_str()));
        parts(&document)
            .into_iter()
            .for_each(|(name, span)| by_name.entry(name).or_default().push((position, span)));
    }
    let subgraphs = graph
        .iter()
        .enumerate()
        .map(|(position, (_, sdl))| vec![(position, Span::new(0, sdl.len() as u32))]);
    let singles: Vec<_> = by_name
        .values()
        .filter(|cut| cut.len() > 1)
        .flatten()
        .map(|&part| vec![part])
        .collect();
    subgraphs
        .chain(by_name.into_values())
        .chain(singles)
        .collect()
}

/// Each with its depth and a name that it shares with its versions in other subgraphs.
fn parts(document: &Document) -> Vec<((usize, String), Span)> {
    let mut parts = Vec::new();
    let mut add =
        |depth, name: String, span, directives: Directives<'_>, description: Option<Span>| {
            parts.extend(
                directives.map(|directive| ((4, directive.text().to_owned()), directive.span())),
            );
            parts.extend(description.map(|span| ((4, "description".to_owned()), span)));
            parts.push(((depth, name), span));
        };
    let mut others = Vec::new();
    for definition in document.definitions() {
        let Definition::Type(ty) = definition else {
            others.push((
                (0, document.source().slice(definition.span()).to_owned()),
                definition.span(),
            ));
            continue;
        };
        add(
            0,
            ty.name().to_string(),
            ty.span(),
            ty.directives(),
            ty.description().map(|it| it.span()),
        );
        let mut inputs: Vec<InputValueDefinition<'_>> = ty.input_fields().collect();
        for field in ty.fields() {
            add(
                1,
                format!("{}.{}", ty.name(), field.name()),
                field.span(),
                field.directives(),
                field.description().map(|it| it.span()),
            );
            others.push(((2, field.name().to_string()), field.span()));
            inputs.extend(field.arguments());
        }
        inputs.into_iter().for_each(|it| {
            add(
                3,
                it.name().to_string(),
                it.span(),
                it.directives(),
                it.description().map(|it| it.span()),
            )
        });
        ty.enum_values().for_each(|it| {
            add(
                3,
                it.name().to_string(),
                it.span(),
                it.directives(),
                it.description().map(|it| it.span()),
            )
        });
        let before = [ty.name()].into_iter().chain(ty.interfaces());
        let is_only = ty.interfaces().len() == 1;
        let interfaces = before.zip(ty.interfaces()).skip(usize::from(!is_only));
        let members = ty.union_members().zip(ty.union_members().skip(1));
        others.extend(interfaces.chain(members).map(|(before, name)| {
            (
                (3, format!("& {name}")),
                Span::new(before.span().end(), name.span().end()),
            )
        }));
    }
    parts.extend(others);
    parts.sort_by_key(|&(_, span)| span);
    parts
}
