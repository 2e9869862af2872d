//! Builds the arena in phases: gather each definition's parts, lay out the members, find the roots, make the indexes.

mod built_in;
mod gather;
mod indexes;
mod members;
mod modules;
mod roots;

use std::sync::Arc;

use smol_str::SmolStr;
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_syntax::Document;

use crate::ids::Stamp;
use crate::names::Names;
use crate::{Origin, Schema, tagged};

const RECENT_DIRECTIVES: usize = 16;

/// Collects the documents of a [`Schema`].
#[derive(Debug, Default)]
#[must_use]
pub struct SchemaBuilder {
    documents: Vec<Document>,
    preludes: Vec<Document>,
    extensions_need_no_base: bool,
    merges_modules: bool,
    is_composed: bool,
}

impl SchemaBuilder {
    /// Adds one of the schema's own documents. Their order is the schema's source order.
    pub fn document(mut self, document: Document) -> Self {
        self.documents.push(document);
        self
    }

    /// Adds definitions that count only if the schema and earlier preludes have none of that name.
    pub fn prelude(mut self, document: Document) -> Self {
        self.preludes.push(document);
        self
    }

    /// Lets `extend` introduce a type, as it does in a federation subgraph.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn extensions_need_no_base(mut self, enabled: bool) -> Self {
        self.extensions_need_no_base = enabled;
        self
    }

    /// Joins the documents as modules: a type may be repeated or extended without a base, and an empty one is dropped.
    pub fn merge_modules(mut self, enabled: bool) -> Self {
        self.merges_modules = enabled;
        self
    }

    /// Saves memory, for one of many subgraphs. Introspection's types are left out unless a document names one.
    #[doc(hidden)]
    pub fn for_composition(mut self) -> Self {
        self.is_composed = true;
        self
    }

    /// Merges the documents. What cannot be merged is left out, and reported in [`Schema::diagnostics`].
    pub fn build(self) -> Schema {
        let has_introspection = !self.is_composed
            || self
                .documents
                .iter()
                .chain(&self.preludes)
                .any(built_in::may_name_introspection);
        let mut documents = vec![(built_in::document(has_introspection), Origin::BuiltIn)];
        documents.extend(
            self.documents
                .into_iter()
                .map(|document| (document.into(), Origin::Schema)),
        );
        documents.extend(
            self.preludes
                .into_iter()
                .map(|document| (document.into(), Origin::Prelude)),
        );

        let definitions: usize = documents
            .iter()
            .map(|(document, _)| document.definitions().len())
            .sum();
        let skipped_words = documents
            .iter()
            .flat_map(|(document, _)| possibly_defined(document))
            .collect();
        let schema = Schema {
            stamp: Stamp::next(),
            names: Names::with_capacity(definitions * 3),
            skipped_words,
            merges_modules: self.merges_modules,
            ..Schema::default()
        };
        let mut builder = Builder {
            documents: &documents,
            schema,
            last_use: Vec::new(),
            recent_directives: Default::default(),
            repeats: Default::default(),
            placeholders: Default::default(),
        };
        if self.merges_modules {
            builder.placeholders = builder.placeholders();
        }
        let gathered = builder.gather(self.extensions_need_no_base || self.merges_modules);
        if self.merges_modules {
            builder.find_repeats(&gathered);
        }
        builder.lay_out(&gathered);
        builder.find_roots();
        builder.make_indexes();

        let mut schema = builder.schema;
        schema.documents = documents;
        if self.is_composed {
            schema.elements.shrink_to_fit();
            schema.applied.shrink_to_fit();
            schema.names.shrink();
        }
        schema.tagged_obstacles = tagged::find_obstacles(&schema);
        schema
    }
}

struct Builder<'a> {
    documents: &'a [(Arc<Document>, Origin)],
    /// Without its documents, which are borrowed until the end.
    schema: Schema,
    /// Per name, the latest member that has it.
    last_use: Vec<u32>,
    /// By the length of its name, the last directive that was looked up, and its definition.
    recent_directives: [(&'a str, u32); RECENT_DIRECTIVES],
    repeats: modules::Repeats<'a>,
    /// The empty types of modules, which are left out.
    placeholders: rustc_hash::FxHashSet<&'a str>,
}

const TRY_MERGING: &str = "if the files are modules that a server joins, pass `--merge`";

impl<'a> Builder<'a> {
    fn numbered_documents(&self) -> impl Iterator<Item = (u32, &'a Document, Origin)> + use<'a> {
        (0..)
            .zip(self.documents)
            .map(|(number, (document, origin))| (number, &**document, *origin))
    }

    fn document(&self, number: u32) -> &'a Document {
        &self.documents[number as usize].0
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.schema.merge_diagnostics.push(diagnostic);
    }
}

/// The words in skipped text that stand where the name of a definition might: not after a `:`, as a type in use does.
fn possibly_defined(document: &Document) -> impl Iterator<Item = SmolStr> {
    let pieces = document
        .skipped()
        .iter()
        .flat_map(|&span| document.source().slice(span).split(':').enumerate());
    pieces.flat_map(|(position, piece)| {
        let words =
            piece.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
        words
            .filter(|word| !word.is_empty())
            .skip(usize::from(position > 0))
            .map(SmolStr::new)
    })
}

#[cold]
fn duplicate(code: &'static Code, message: String, again: Location, first: Location) -> Diagnostic {
    Diagnostic::new(code, message)
        .at(again, "again here")
        .with_related(first, "first here")
}
