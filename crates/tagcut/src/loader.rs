use std::collections::BTreeSet;
use std::sync::Arc;

use tagcut_composition::{Composition, Subgraph, internal as composition};
use tagcut_contract::TaggedSchema;
use tagcut_contract::internal::undeclared_tags;
use tagcut_diagnostics::{Diagnostic, Diagnostics, Policy, Source};
use tagcut_federation::Dialect;
use tagcut_federation::internal::{APPSYNC_PRELUDE, Draft, Pipeline, cosmo_prelude};
use tagcut_introspection::internal::Introspected;
use tagcut_syntax::ParseOptions;

use crate::imports;

/// Parses, merges and validates the sources of one schema, or composes subgraphs into one.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    sources: Vec<Source>,
    subgraphs: Vec<Subgraph>,
    preludes: Vec<Source>,
    has_cosmo_prelude: bool,
    merges_modules: bool,
    skips_cleanup: bool,
    earlier: Option<composition::LoadedSubgraphs>,
    dialect: Option<Dialect>,
    options: ParseOptions,
    policy: Policy,
    declared_tags: Option<Arc<BTreeSet<String>>>,
    /// `None` unless the caller has followed the imports.
    missing_imports: Option<Vec<Diagnostic>>,
}

impl Loader {
    /// A loader with no sources, which detects the dialect.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds SDL or an introspection result. The order of the sources is the order of the printed
    /// schema.
    pub fn source(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }

    /// Adds a subgraph, in place of sources. The schema is then the supergraph of all that are
    /// added.
    pub fn subgraph(mut self, subgraph: Subgraph) -> Self {
        self.subgraphs.push(subgraph);
        self
    }

    /// Adds definitions that a platform leaves out. The schema's own win, and a type is printed
    /// only if it is used.
    pub fn prelude(mut self, source: Source) -> Self {
        self.preludes.push(source);
        self
    }

    /// Adds the `AWS*` scalars and `@aws_*` directives of AWS AppSync as a prelude.
    pub fn appsync_prelude(self) -> Self {
        self.prelude(Source::new("<appsync prelude>", APPSYNC_PRELUDE))
    }

    /// Lets subgraphs use the directives of Federation 2 and of WunderGraph Cosmo without a link or
    /// a definition.
    pub fn cosmo_prelude(mut self) -> Self {
        self.has_cosmo_prelude = true;
        self
    }

    /// Joins the sources as modules: a type may be repeated or extended without a base, and an
    /// empty one is dropped.
    ///
    /// Every copy's tags count, and copies that disagree are an error.
    pub fn merge(mut self, enabled: bool) -> Self {
        self.merges_modules = enabled;
        self
    }

    /// Sets the dialect instead of detecting it.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = Some(dialect);
        self
    }

    /// Accepts the experimental `tagged` types.
    pub fn tagged_types(mut self, enabled: bool) -> Self {
        self.options = self.options.tagged_types(enabled);
        self
    }

    /// Makes any other tag an error, in the schema and in its filters. These may be on nothing.
    pub fn declared_tags(mut self, tags: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.declared_tags = Some(Arc::new(tags.into_iter().map(Into::into).collect()));
        self
    }

    /// Sets which of the schema's faults are allowed, and which warnings are errors.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.policy = policy;
        self
    }

    /// Says that every `#import` has been followed, and gives the warnings for those that found
    /// nothing.
    #[doc(hidden)]
    pub fn with_imports_followed(mut self, missing: Vec<Diagnostic>) -> Self {
        self.missing_imports = Some(missing);
        self
    }

    /// Says that the process ends soon, so that what composing needed is not freed.
    #[doc(hidden)]
    pub fn without_cleanup(mut self) -> Self {
        self.skips_cleanup = true;
        self
    }

    /// Takes unchanged subgraphs from those that were loaded earlier, and leaves the others there.
    #[doc(hidden)]
    pub fn reusing(mut self, earlier: &composition::LoadedSubgraphs) -> Self {
        self.earlier = Some(earlier.clone());
        self
    }

    /// Loads the schema. Its warnings are in [`TaggedSchema::warnings`].
    ///
    /// # Errors
    ///
    /// Returns every error of an invalid schema, with its warnings.
    pub fn load(self) -> Result<TaggedSchema, Diagnostics> {
        if !self.subgraphs.is_empty() {
            return Ok(self.compose()?.schema().clone());
        }
        self.check_size()?;
        let mut results = Vec::new();
        let draft = self.draft(&mut results)?;
        let mut warnings = self.missing_imports();
        for result in &results {
            warnings.extend(result.warning.clone());
        }
        let add_warnings = |_: &_, found: &mut Vec<Diagnostic>| found.extend_from_slice(&warnings);
        let verdict = draft.validate(&self.policy, &add_warnings);
        let (schema, federation) = verdict.map_err(|rejected| rejected.diagnostics)?;
        let mut schema = TaggedSchema::new(schema, federation);
        for result in &results {
            schema = schema
                .introspected_from(&result.name)
                .without_knowledge_of(result.unasked);
        }
        self.with_declared_tags(schema)
    }

    /// Composes the subgraphs, as [`load`](Self::load) does, and keeps the supergraph's text too.
    ///
    /// ```
    /// use tagcut::{Loader, Source, Subgraph};
    ///
    /// let subgraph = |name: &str, sdl: &str| {
    ///     let source = Source::new(format!("{name}.graphql"), sdl);
    ///     Subgraph::new(name, format!("http://{name}/graphql")).source(source)
    /// };
    /// let catalog = r#"type Query { item: Item } type Item @key(fields: "id") { id: ID! }"#;
    /// let stock = r#"type Item @key(fields: "id") { id: ID! count: Int }"#;
    /// let composition = Loader::new()
    ///     .subgraph(subgraph("catalog", catalog))
    ///     .subgraph(subgraph("stock", stock))
    ///     .compose()?;
    /// assert!(composition.sdl().contains("count: Int @join__field(graph: STOCK)"));
    /// # Ok::<(), tagcut::Diagnostics>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Returns every error of the first phase that has any, with the warnings so far. A loader that
    /// has sources beside its subgraphs fails too, since they would belong to none.
    pub fn compose(self) -> Result<Composition, Diagnostics> {
        if let Some(stray) = self.sources.first() {
            let diagnostic = Diagnostic::new(
                &tagcut_composition::codes::UNSUPPORTED_FEATURE,
                format!("`{}` belongs to no subgraph", stray.name()),
            );
            return Err(diagnostic
                .with_help("add it to one with `Subgraph::source`")
                .into());
        }
        self.check_size()?;
        let composed =
            self.with_options(|options| composition::compose(&self.subgraphs, options))?;
        let schema = self.with_declared_tags(composed.schema().clone())?;
        Ok(composition::with_schema(composed, schema))
    }

    fn with_declared_tags(&self, schema: TaggedSchema) -> Result<TaggedSchema, Diagnostics> {
        let Some(declared) = &self.declared_tags else {
            return Ok(schema);
        };
        self.policy.judge(undeclared_tags(&schema, declared))?;
        Ok(schema.with_declared_tags(declared.clone()))
    }

    /// What can be made of the schema, or of each subgraph, whatever errors it has.
    #[doc(hidden)]
    pub fn drafts(&self) -> Vec<Draft> {
        if self.subgraphs.is_empty() {
            return Vec::from_iter(self.draft(&mut Vec::new()).ok());
        }
        self.with_options(|options| {
            self.subgraphs
                .iter()
                .map(|it| composition::draft(it, &options))
                .collect()
        })
    }

    fn with_options<T>(&self, work: impl FnOnce(composition::Options<'_>) -> T) -> T {
        work(composition::Options {
            preludes: &|subgraph: &Subgraph| self.preludes_for(subgraph.sources()),
            merges_modules: self.merges_modules,
            syntax: self.options,
            policy: &self.policy,
            warnings: &self.missing_imports(),
            skips_cleanup: self.skips_cleanup,
            earlier: self.earlier.as_ref(),
        })
    }

    /// Adds what else each introspection result has to say to `results`.
    fn draft(&self, results: &mut Vec<Introspected>) -> Result<Draft, Diagnostics> {
        let sources = as_sdl(&self.sources, results)?;
        let preludes = as_sdl(&self.preludes_for(self.sources.iter()), &mut Vec::new())?;
        let pipeline = Pipeline {
            dialect: self.dialect,
            syntax: self.options,
            merges_modules: self.merges_modules,
            ..Pipeline::default()
        };
        Ok(pipeline.draft(sources, preludes))
    }

    fn check_size(&self) -> Result<(), Diagnostics> {
        let sources = self
            .sources
            .iter()
            .chain(&self.preludes)
            .chain(self.subgraphs.iter().flat_map(Subgraph::sources));
        let bytes: usize = sources.map(|source| source.text().len()).sum();
        if bytes > Source::MAX_BYTES {
            let message = format!(
                "the schema is larger than the limit of {} MiB",
                Source::MAX_BYTES >> 20
            );
            return Err(Diagnostic::new(&tagcut_syntax::codes::INPUT_TOO_LARGE, message).into());
        }
        Ok(())
    }

    fn missing_imports(&self) -> Vec<Diagnostic> {
        if let Some(missing) = &self.missing_imports {
            return missing.clone();
        }
        let mut missing = Vec::new();
        // A subgraph can import only its own sources.
        for subgraph in &self.subgraphs {
            missing.extend(imports::not_among(subgraph.sources()));
        }
        missing.extend(imports::not_among(
            self.sources.iter().chain(&self.preludes),
        ));
        missing
    }

    fn preludes_for<'a>(&self, sources: impl Iterator<Item = &'a Source> + Clone) -> Vec<Source> {
        let mut preludes = self.preludes.clone();
        if self.has_cosmo_prelude {
            preludes.push(cosmo_prelude(sources));
        }
        preludes
    }
}

fn as_sdl(sources: &[Source], results: &mut Vec<Introspected>) -> Result<Vec<Source>, Diagnostics> {
    let mut texts = Vec::with_capacity(sources.len());
    for source in sources {
        if tagcut_introspection::is_json(source) {
            let result = tagcut_introspection::internal::read(source)?;
            texts.push(result.sdl.clone());
            results.push(result);
        } else {
            texts.push(source.clone());
        }
    }
    Ok(texts)
}
