//! Collects edits to the several sources of one schema.

use std::borrow::Cow;

use tagcut_diagnostics::{Location, Source};
use tagcut_schema::{Origin, Schema};
use tagcut_syntax::{Edits, Span};

#[derive(Default)]
pub(super) struct Editor<'a> {
    edited: Vec<EditedSource<'a>>,
}

struct EditedSource<'a> {
    source: Source,
    edits: Edits<'a>,
}

impl<'a> Editor<'a> {
    pub(super) fn insert(&mut self, source: &Source, offset: u32, text: impl Into<Cow<'a, str>>) {
        self.edits_of(source)
            .replace(Span::new(offset, offset), text);
    }

    pub(super) fn insert_after(&mut self, location: &Location, text: String) {
        self.insert(location.source(), location.span().end(), text);
    }

    pub(super) fn replace(&mut self, location: &Location, text: impl Into<Cow<'a, str>>) {
        self.edits_of(location.source())
            .replace(location.span(), text);
    }

    /// The edited texts of the schema's own documents, joined.
    pub(super) fn apply(mut self, schema: &Schema) -> String {
        let mut joined: Option<String> = None;
        for (document, origin) in schema.documents() {
            if origin != Origin::Schema {
                continue;
            }
            let source = document.source();
            let text = std::mem::take(self.edits_of(source))
                .apply(source)
                .expect("marks go between tokens, and only whole URLs are replaced");
            joined = Some(match joined {
                Some(before) => before + "\n" + &text,
                None => text,
            });
        }
        joined.unwrap_or_default()
    }

    fn edits_of(&mut self, source: &Source) -> &mut Edits<'a> {
        // Most edits are to the same source as the one before.
        let position = match self.edited.iter().rposition(|it| it.source == *source) {
            Some(position) => position,
            None => {
                self.edited.push(EditedSource {
                    source: source.clone(),
                    edits: Edits::new(),
                });
                self.edited.len() - 1
            }
        };
        &mut self.edited[position].edits
    }
}
