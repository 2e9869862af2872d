//! What modules repeat, so that it is laid out once.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Span;
use tagcut_syntax::ast;

use super::shapes::directive_text;

/// Something, and the number of the document that it is in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct In<T> {
    pub document: u32,
    pub item: T,
}

/// What laying out the members must know of the copies. It is empty unless modules are merged.
#[derive(Default)]
pub(super) struct Repeats<'a> {
    /// The names and directives to pass over, by where they start.
    skipped: FxHashSet<In<u32>>,
    /// By where a member's name starts, the directives of its other copies.
    of_copies: FxHashMap<In<u32>, Vec<In<ast::Directives<'a>>>>,
}

/// An item of a list that copies may repeat: a directive, a mention or a root.
pub(super) struct Listed {
    /// The same for items that mean the same.
    pub text: String,
    pub span: Span,
}

/// The items that earlier copies of a list have.
#[derive(Default)]
pub(super) struct Earlier(FxHashSet<String>);

impl<'a> Repeats<'a> {
    #[inline]
    pub(super) fn skips(&self, document: u32, span: impl FnOnce() -> Span) -> bool {
        !self.skipped.is_empty() && self.skipped.contains(&start_of(document, span()))
    }

    #[inline]
    pub(super) fn take_copies(
        &mut self,
        document: u32,
        name: ast::Name<'a>,
    ) -> Option<Vec<In<ast::Directives<'a>>>> {
        if self.of_copies.is_empty() {
            return None;
        }
        self.of_copies.remove(&start_of(document, name.span()))
    }

    /// Skips a copy of a member, and hands its directives to the one that is laid out.
    pub(super) fn add_copy(
        &mut self,
        first: In<ast::Name<'a>>,
        copy: In<ast::Name<'a>>,
        directives: ast::Directives<'a>,
    ) {
        self.skipped
            .insert(start_of(copy.document, copy.item.span()));
        let of_first = self
            .of_copies
            .entry(start_of(first.document, first.item.span()))
            .or_default();
        of_first.push(In {
            document: copy.document,
            item: directives,
        });
    }

    /// Skips what an earlier copy has too. What one copy has twice is left to be reported.
    pub(super) fn skip_repeated(
        &mut self,
        earlier: &mut Earlier,
        document: u32,
        items: impl Iterator<Item = Listed>,
    ) {
        let mut new = Vec::new();
        for Listed { text, span } in items {
            if earlier.0.contains(&text) {
                self.skipped.insert(start_of(document, span));
            } else {
                new.push(text);
            }
        }
        earlier.0.extend(new);
    }

    pub(super) fn skip_repeated_directives(
        &mut self,
        earlier: &mut Earlier,
        document: u32,
        directives: ast::Directives<'a>,
    ) {
        let items = directives.map(|directive| Listed {
            text: directive_text(directive),
            span: directive.span(),
        });
        self.skip_repeated(earlier, document, items);
    }
}

#[inline]
fn start_of(document: u32, span: Span) -> In<u32> {
    In {
        document,
        item: span.start(),
    }
}
