use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::{Diagnostic, Diagnostics, Policy, Source};
use tagcut_federation::{Dialect, Federation};
use tagcut_schema::{Schema, SchemaBuilder};
use tagcut_syntax::{Document, ParseOptions};
use tagcut_validator::{Conventions, validate};

use crate::{appsync, imports};

/// Parses, merges and validates the sources of one schema.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    sources: Vec<Source>,
    preludes: Vec<Source>,
    dialect: Option<Dialect>,
    options: ParseOptions,
    policy: Policy,
    /// `None` unless the caller has followed the imports.
    missing_imports: Option<Vec<Diagnostic>>,
}

impl Loader {
    /// A loader with no sources, which detects the dialect.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds SDL or an introspection result. The order of the sources is the order of the printed schema.
    pub fn source(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }

    /// Adds definitions that a platform leaves out. The schema's own win, and a type is printed only if it is used.
    pub fn prelude(mut self, source: Source) -> Self {
        self.preludes.push(source);
        self
    }

    /// Adds the `AWS*` scalars and `@aws_*` directives of AWS AppSync as a prelude.
    pub fn appsync_prelude(self) -> Self {
        self.prelude(Source::new("<appsync prelude>", appsync::PRELUDE))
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

    /// Sets which of the schema's faults are allowed, and which warnings are errors.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.policy = policy;
        self
    }

    /// Says that every `#import` has been followed, and gives the warnings for those that found nothing.
    #[doc(hidden)]
    pub fn with_imports_followed(mut self, missing: Vec<Diagnostic>) -> Self {
        self.missing_imports = Some(missing);
        self
    }

    /// Loads the schema. Its warnings are in [`TaggedSchema::warnings`].
    ///
    /// # Errors
    ///
    /// Returns every error of an invalid schema, with its warnings.
    pub fn load(self) -> Result<TaggedSchema, Diagnostics> {
        if self.sources.iter().chain(&self.preludes).map(|source| source.text().len()).sum::<usize>()
            > Source::MAX_BYTES
        {
            let message = format!("the schema is larger than the limit of {} MiB", Source::MAX_BYTES >> 20);
            return Err(Diagnostic::new(&tagcut_syntax::codes::INPUT_TOO_LARGE, message).into());
        }
        let (documents, preludes) = (self.parse(&self.sources)?, self.parse(&self.preludes)?);
        let federation = Federation::detect(documents.iter().chain(&preludes), self.dialect);
        let builder = documents.into_iter().fold(Schema::builder(), SchemaBuilder::document);
        let builder = preludes.into_iter().fold(builder, SchemaBuilder::prelude);
        let missing_imports =
            self.missing_imports.unwrap_or_else(|| imports::not_among(self.sources.iter().chain(&self.preludes)));
        let conventions = Loading { federation: &federation, missing_imports };
        let schema = validate(federation.supply(builder).build(), &conventions, &self.policy)?;
        let schema = TaggedSchema::new(schema, federation);
        Ok(match self.sources.iter().find(|source| tagcut_introspection::is_json(source)) {
            Some(json) => schema.introspected_from(json.name()),
            None => schema,
        })
    }

    fn parse(&self, sources: &[Source]) -> Result<Vec<Document>, Diagnostics> {
        let parse = |source: &Source| {
            let sdl = if tagcut_introspection::is_json(source) {
                tagcut_introspection::to_sdl(source)?
            } else {
                source.clone()
            };
            Ok(Document::parse_schema_with(sdl, self.options))
        };
        sources.iter().map(parse).collect()
    }
}

/// The dialect's conventions, with what only the loader knows.
struct Loading<'a> {
    federation: &'a Federation,
    missing_imports: Vec<Diagnostic>,
}

impl Conventions for Loading<'_> {
    fn waives_uses(&self, directive: &str) -> bool {
        self.federation.waives_uses(directive)
    }
    fn requires_query_root(&self) -> bool {
        self.federation.requires_query_root()
    }

    fn waives_definition(&self, directive: &str) -> bool {
        self.federation.waives_definition(directive)
    }

    fn help_for_undefined(&self, name: &str) -> Option<String> {
        self.federation.help_for_undefined(name).or_else(|| appsync::help_for_undefined(name))
    }

    fn check(&self, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
        self.federation.check(schema, diagnostics);
        diagnostics.extend_from_slice(&self.missing_imports);
    }
}
