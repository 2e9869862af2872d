//! What the phases of building share.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_syntax::{Document, ast};

use super::repeats::{In, Repeats};
use crate::records::Node;
use crate::{Origin, Schema};

pub(super) const RECENT_DIRECTIVES: usize = 16;

pub(super) fn try_merging() -> Help {
    Help::from("if the files are modules that a server joins, ").turn_on(Setting::Merge)
}

pub(super) struct Builder<'a> {
    documents: &'a [(Arc<Document>, Origin)],
    /// Without its documents, which are borrowed until the end.
    pub schema: Schema,
    /// Per name, the latest member that has it.
    pub last_use: Vec<u32>,
    /// By the length of its name, the last directive that was looked up.
    pub recent_directives: [RecentDirective<'a>; RECENT_DIRECTIVES],
    pub repeats: Repeats<'a>,
    /// The empty types of modules, which are left out.
    pub placeholders: FxHashSet<&'a str>,
}

#[derive(Default)]
pub(super) struct RecentDirective<'a> {
    pub name: &'a str,
    pub definition: u32,
}

impl<'a> Builder<'a> {
    pub(super) fn new(documents: &'a [(Arc<Document>, Origin)], schema: Schema) -> Self {
        Self {
            documents,
            schema,
            last_use: Vec::new(),
            recent_directives: Default::default(),
            repeats: Repeats::default(),
            placeholders: FxHashSet::default(),
        }
    }

    /// The documents with their numbers.
    pub(super) fn numbered_documents(&self) -> impl Iterator<Item = (u32, &'a Document)> + use<'a> {
        (0..).zip(self.documents.iter().map(|(document, _)| &**document))
    }

    pub(super) fn document(&self, number: u32) -> &'a Document {
        &self.documents[number as usize].0
    }

    pub(super) fn origin(&self, document: u32) -> Origin {
        self.documents[document as usize].1
    }

    #[inline]
    pub(super) fn syntax<N: ast::Node<'a>>(&self, node: Node) -> Option<N> {
        self.document(node.document).node(node.id)
    }

    /// The syntax of each node. It does not borrow the builder.
    pub(super) fn read<N: ast::Node<'a>, I: Iterator<Item = Node> + Clone>(
        &self,
        nodes: I,
    ) -> impl Iterator<Item = In<N>> + Clone + use<'a, N, I> {
        let documents = self.documents;
        nodes.filter_map(move |Node { document, id }| {
            let item = documents[document as usize].0.node(id)?;
            Some(In { document, item })
        })
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.schema.merge_diagnostics.push(diagnostic);
    }
}

#[cold]
pub(super) fn duplicate(
    code: &'static Code,
    message: String,
    again: Location,
    first: Location,
) -> Diagnostic {
    Diagnostic::new(code, message)
        .at(again, "again here")
        .with_related(first, "first here")
}
