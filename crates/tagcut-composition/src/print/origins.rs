//! Maps the text of a supergraph back to the subgraphs.

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::{Location, Span};
use tagcut_schema::ElementId;

use crate::model::Version;

/// Where a subgraph has a piece. Most are names and types, whose places are looked up only if they
/// are asked for.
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
    pieces: Vec<Piece>,
}

struct Piece {
    span: Span,
    origin: Origin,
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
        let span = Span::new(start as u32, end as u32);
        self.pieces.push(Piece { span, origin });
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

    /// The name inside a type, whose lists and `!` may have been merged with those of other subgraphs.
    fn locate_name(&self, origin: &Origin) -> Option<Location> {
        let Origin::Type(graph, id) = *origin else {
            return None;
        };
        Some(
            self.subgraphs[graph as usize]
                .element(id)
                .type_syntax()?
                .name()
                .location(),
        )
    }

    /// The origin of the piece that `span` starts in. A part of a piece has its own place there
    /// only if the piece was printed as it was written.
    pub(super) fn find(&self, text: &str, span: Span) -> Option<Location> {
        let position = self
            .pieces
            .partition_point(|piece| piece.span.end() <= span.start());
        let piece = self.pieces.get(position)?;
        if piece.span.start() > span.start() {
            return None;
        }
        let origin = self.locate(&piece.origin)?;
        let printed = text.get(piece.span.range())?;
        let written = origin.source().slice(origin.span());
        let is_a_part = span.end() <= piece.span.end() && span != piece.span;
        if !is_a_part {
            return Some(origin);
        }
        if printed != written {
            return Some(self.locate_name(&piece.origin).unwrap_or(origin));
        }
        let offset = span.start() - piece.span.start();
        let start = origin.span().start() + offset;
        let end = start + span.end() - span.start();
        Some(origin.source().location(Span::new(start, end)))
    }
}
