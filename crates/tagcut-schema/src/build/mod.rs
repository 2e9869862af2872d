//! Builds the arena in phases: gather each definition's parts, lay out the members, find the roots,
//! make the indexes.

mod built_in;
mod gather;
mod indexes;
mod members;
mod modules;
mod parts;
mod repeats;
mod roots;
mod shapes;
mod state;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use tagcut_syntax::Document;

use crate::ids::Stamp;
use crate::names::Names;
use crate::{Origin, Schema, tagged};
use state::Builder;

/// Collects the documents of a [`Schema`].
#[derive(Debug, Default)]
#[must_use]
pub struct SchemaBuilder {
    documents: Vec<Document>,
    preludes: Vec<Document>,
    extensions_need_no_base: bool,
    merges_modules: bool,
    is_composed: bool,
    has_subgraph_roots: bool,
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

    /// Joins the documents as modules: a type may be repeated or extended without a base, and an
    /// empty one is dropped.
    pub fn merge_modules(mut self, enabled: bool) -> Self {
        self.merges_modules = enabled;
        self
    }

    /// Saves memory, for one of many subgraphs. Introspection's types are left out unless a
    /// document names one.
    #[doc(hidden)]
    pub fn for_composition(mut self) -> Self {
        self.is_composed = true;
        self
    }

    /// Finds the roots as federation does: an object type with a root's default name is that root,
    /// unless `schema` names another, and a type of another kind never is.
    #[doc(hidden)]
    pub fn subgraph_roots(mut self, enabled: bool) -> Self {
        self.has_subgraph_roots = enabled;
        self
    }

    /// Merges the documents. What cannot be merged is left out, and reported in
    /// [`Schema::diagnostics`].
    pub fn build(self) -> Schema {
        let mut given = self.documents.iter().chain(&self.preludes);
        let has_introspection = !self.is_composed || given.any(built_in::may_name_introspection);
        let mut documents = vec![(built_in::document(has_introspection), Origin::BuiltIn)];
        for document in self.documents {
            documents.push((Arc::new(document), Origin::Schema));
        }
        for document in self.preludes {
            documents.push((Arc::new(document), Origin::Prelude));
        }

        let mut definition_count = 0;
        let mut skipped_words = FxHashSet::default();
        for (document, _) in &documents {
            definition_count += document.definitions().len();
            add_possibly_defined(document, &mut skipped_words);
        }
        let schema = Schema {
            stamp: Stamp::next(),
            names: Names::with_capacity(definition_count * 3),
            skipped_words,
            merges_modules: self.merges_modules,
            ..Schema::default()
        };
        let mut builder = Builder::new(&documents, schema);
        if self.merges_modules {
            builder.placeholders = builder.placeholders();
        }
        let gathered = builder.gather(
            definition_count,
            self.extensions_need_no_base || self.merges_modules,
        );
        if self.merges_modules {
            builder.find_repeats(&gathered);
        }
        builder.lay_out(&gathered);
        builder.find_roots(self.has_subgraph_roots);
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

/// Adds the words in skipped text that stand where the name of a definition might: not after a `:`,
/// as a type in use does.
fn add_possibly_defined(document: &Document, found: &mut FxHashSet<SmolStr>) {
    for &span in document.skipped() {
        for (position, piece) in document.source().slice(span).split(':').enumerate() {
            let mut words = piece
                .split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
                .filter(|word| !word.is_empty());
            let follows_a_colon = position > 0;
            if follows_a_colon {
                words.next();
            }
            found.extend(words.map(SmolStr::new));
        }
    }
}
