//! Maps the text of a supergraph back to the subgraphs.

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::{Location, Span};
use tagcut_schema::ElementId;

use crate::model::Version;

/// Where a subgraph has a piece. Most are names and types, whose places are looked up only if they are asked for.
pub(super) enum Origin {
    Name(u32, ElementId),
    Type(u32, ElementId),
    At(Location),
}

impl Origin {
    pub(super) fn name(version: Version<'_>) -> Self {
        Self::Name(version.graph as u32, version.element.id())
    }

    pub(super) fn ty(version: Version<'_>) -> Self {
        Self::Type(version.graph as u32, version.element.id())
    }
}

impl From<Location> for Origin {
    fn from(location: Location) -> Self {
        Self::At(location)
    }
}

/// Pieces of the text, in order and apart, each with its origin.
pub(super) struct Origins {
    subgraphs: Vec<TaggedSchema>,
    pieces: Vec<(Span, Origin)>,
}

impl Origins {
    pub(super) fn new(subgraphs: Vec<TaggedSchema>) -> Self {
        let elements: usize = subgraphs.iter().map(|schema| schema.elements().len()).sum();
        Self {
            subgraphs,
            pieces: Vec::with_capacity(2 * elements),
        }
    }

    pub(super) fn add(&mut self, start: usize, end: usize, origin: Origin) {
        self.pieces
            .push((Span::new(start as u32, end as u32), origin));
    }

    fn locate(&self, origin: &Origin) -> Option<Location> {
        match *origin {
            Origin::Name(graph, id) => Some(self.subgraphs[graph as usize].element(id).location()),
            Origin::Type(graph, id) => Some(
                self.subgraphs[graph as usize]
                    .element(id)
                    .type_syntax()?
                    .location(),
            ),
            Origin::At(ref location) => Some(location.clone()),
        }
    }

    /// The origin of the piece that `span` starts in. For a part of a piece, the same words there if they can be found.
    pub(super) fn find(&self, text: &str, span: Span) -> Option<Location> {
        let (piece, origin) = self.pieces.get(
            self.pieces
                .partition_point(|(piece, _)| piece.end() <= span.start()),
        )?;
        if piece.start() > span.start() {
            return None;
        }
        let origin = self.locate(origin)?;
        let (printed, written) = (
            text.get(piece.range())?,
            origin.source().slice(origin.span()),
        );
        let words = text
            .get(span.range())
            .filter(|_| span.end() <= piece.end() && span != *piece);
        let offset = match words {
            Some(_) if printed == written => Some((span.start() - piece.start()) as usize),
            words => words.and_then(|words| written.find(words)),
        };
        let start = offset.map(|offset| origin.span().start() + offset as u32);
        Some(start.map_or(origin.clone(), |start| {
            origin
                .source()
                .location(Span::new(start, start + span.end() - span.start()))
        }))
    }
}
