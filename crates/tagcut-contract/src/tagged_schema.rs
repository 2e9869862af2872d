use std::collections::BTreeSet;
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::{Dialect, Federation};
use tagcut_schema::{Element, Schema, Unasked};
use tagcut_validator::Valid;

use crate::index::{Index, TagUses};
use crate::provenance::Provenance;

/// A valid schema, ready to have any number of contracts cut from it. Dereferences to its
/// [`Schema`].
///
/// It is immutable, `Send + Sync` and cheap to clone.
#[derive(Clone)]
pub struct TaggedSchema {
    pub(crate) shared: Arc<Shared>,
    /// The name of a source that was an introspection result.
    pub(crate) introspected: Option<Arc<str>>,
    pub(crate) unasked: Unasked,
    pub(crate) provenance: Option<Arc<dyn Provenance>>,
    pub(crate) declared: Option<Arc<BTreeSet<String>>>,
}

pub(crate) struct Shared {
    schema: Valid<Schema>,
    federation: Federation,
    /// Made on first use, which a run that only validates never has.
    index: OnceLock<Index>,
}

impl TaggedSchema {
    /// Pairs a schema with the [`Federation`] that it was built and validated with.
    pub fn new(schema: Valid<Schema>, federation: Federation) -> Self {
        Self {
            shared: Arc::new(Shared {
                schema,
                federation,
                index: OnceLock::new(),
            }),
            introspected: None,
            unasked: Unasked::default(),
            provenance: None,
            declared: None,
        }
    }

    /// Records that a source of the schema was an introspection result. Its tags are lost, so
    /// filters with tags fail.
    #[must_use]
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn introspected_from(self, source_name: &str) -> Self {
        Self {
            introspected: Some(source_name.into()),
            ..self
        }
    }

    /// Records what the query of that result left out.
    #[doc(hidden)]
    #[must_use]
    pub fn without_knowledge_of(self, unasked: Unasked) -> Self {
        Self { unasked, ..self }
    }

    /// `None` unless it is from an introspection result.
    #[doc(hidden)]
    pub fn unasked(&self) -> Option<Unasked> {
        self.introspected.is_some().then_some(self.unasked)
    }

    /// Whether this is a plain schema, a subgraph or a supergraph.
    pub fn dialect(&self) -> Dialect {
        self.federation().dialect()
    }

    /// The warnings from loading the schema.
    pub fn warnings(&self) -> &[Diagnostic] {
        match &self.provenance {
            Some(provenance) => provenance.warnings(),
            None => self.shared.schema.warnings(),
        }
    }

    /// The elements that make up the API when nothing is hidden: not built-ins, federation's own
    /// definitions, or directives that clients cannot use.
    pub fn api_elements(&self) -> impl Iterator<Item = Element<'_>> + Clone {
        let index = self.index();
        self.elements()
            .filter(move |&element| index.is_api(element))
    }

    /// The tags that elements carry, sorted by name.
    pub fn tags(&self) -> impl ExactSizeIterator<Item = Tag<'_>> + Clone {
        self.index()
            .tags
            .by_name
            .iter()
            .map(move |uses| Tag { schema: self, uses })
    }

    /// The links and dialect that it was built with.
    #[doc(hidden)]
    pub fn federation(&self) -> &Federation {
        &self.shared.federation
    }

    pub(crate) fn index(&self) -> &Index {
        self.shared
            .index
            .get_or_init(|| Index::new(self, self.federation()))
    }
}

impl Deref for TaggedSchema {
    type Target = Schema;

    #[inline]
    fn deref(&self) -> &Schema {
        &self.shared.schema
    }
}

impl fmt::Debug for TaggedSchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}

/// A tag name, and where it is used.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    schema: &'a Schema,
    uses: &'a TagUses,
}

impl<'a> Tag<'a> {
    /// The name.
    pub fn name(self) -> &'a str {
        &self.uses.name
    }

    /// The elements that carry the tag themselves, not those that inherit it.
    pub fn elements(self) -> impl ExactSizeIterator<Item = Element<'a>> + Clone + use<'a> {
        self.uses
            .elements
            .iter()
            .map(move |&id| self.schema.element(id))
    }
}

impl fmt::Debug for Tag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tag").field(&self.name()).finish()
    }
}
