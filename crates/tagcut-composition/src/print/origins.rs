//! Maps the text of a supergraph back to the subgraphs.

use tagcut_diagnostics::{Location, Span};

/// Pieces of the text, in order and apart, each with where a subgraph has it.
#[derive(Default)]
pub(super) struct Origins(Vec<(Span, Location)>);

impl Origins {
    pub(super) fn add(&mut self, start: usize, end: usize, origin: Location) {
        self.0.push((Span::new(start as u32, end as u32), origin));
    }

    /// The origin of the piece that `span` starts in. For a part of a piece, the same words there if they can be found.
    pub(super) fn find(&self, text: &str, span: Span) -> Option<Location> {
        let (piece, origin) = self.0.get(self.0.partition_point(|(piece, _)| piece.end() <= span.start()))?;
        if piece.start() > span.start() {
            return None;
        }
        let (printed, written) = (text.get(piece.range())?, origin.source().slice(origin.span()));
        let words = text.get(span.range()).filter(|_| span.end() <= piece.end() && span != *piece);
        let offset = match words {
            Some(_) if printed == written => Some((span.start() - piece.start()) as usize),
            words => words.and_then(|words| written.find(words)),
        };
        let start = offset.map(|offset| origin.span().start() + offset as u32);
        Some(start.map_or(origin.clone(), |start| {
            origin.source().location(Span::new(start, start + span.end() - span.start()))
        }))
    }
}
