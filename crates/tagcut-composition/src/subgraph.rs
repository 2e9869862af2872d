use tagcut_diagnostics::{Location, Source};

/// One service of a federated graph: its name, where a router reaches it, and its schema.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Subgraph {
    name: String,
    url: String,
    sources: Vec<Source>,
    pub(crate) named_at: Option<Location>,
}

impl Subgraph {
    /// A subgraph with no sources yet. `@override(from:)` refers to it by `name`.
    pub fn new(name: impl Into<String>, url: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            url: url.into(),
            sources: Vec::new(),
            named_at: None,
        }
    }

    /// Adds SDL. All the sources make one schema.
    pub fn source(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }

    /// Records where a config names it.
    #[doc(hidden)]
    pub fn named_at(mut self, location: Location) -> Self {
        self.named_at = Some(location);
        self
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The URL that a router sends its requests to.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The sources, in the order that they were added.
    pub fn sources(&self) -> impl ExactSizeIterator<Item = &Source> + Clone {
        self.sources.iter()
    }
}
