//! Finds the documents in one file of a client.

use std::path::Path;
use std::sync::Arc;

use tagcut::syntax::Document;
use tagcut::{Source, Span};
use tagcut_embedded::internal::{Imported, Module, Program, link, read_modules};

use super::Question;
use crate::desk::{is_code, is_graphql};
use crate::mentions::{Mention, Scope, mentions_in};

pub(super) struct ClientText {
    pub source: Source,
    /// In its file.
    pub span: Span,
}

/// No import is followed, so that every place is in the file itself.
struct OneFile;

impl Program for OneFile {
    fn import(&mut self, _: &Module, _: &str) -> Option<Imported> {
        None
    }
}

impl Question<'_> {
    pub(super) fn mentions_in_client(
        &self,
        file: &Path,
        source: &Source,
        scope: &Scope<'_>,
    ) -> Vec<Mention> {
        let mut mentions = Vec::new();
        for text in self.client_texts(file, source) {
            let document = Document::parse_operations(text.source);
            mentions.extend(mentions_in(&document, scope, None));
        }
        mentions
    }

    /// The whole of a file of GraphQL, or the literals of one of code.
    pub(super) fn client_texts(&self, file: &Path, source: &Source) -> Vec<ClientText> {
        let mut texts = Vec::new();
        if is_graphql(file) {
            texts.push(ClientText {
                source: source.clone(),
                span: Span::new(0, source.text().len() as u32),
            });
        } else if is_code(file) {
            let modules = read_modules(std::slice::from_ref(source));
            let modules: Vec<_> = modules.into_iter().map(Arc::new).collect();
            let tags = &self.analysis.config.document_tags;
            for linked in link(&modules, tags, &mut OneFile).documents {
                texts.push(ClientText {
                    source: linked.embedded.source().clone(),
                    span: linked.embedded.location().span(),
                });
            }
            texts.sort_by_key(|text| text.span);
        }
        texts
    }
}
