//! The one way from text to a valid schema: parse, read the links, build, and validate.

use tagcut_diagnostics::internal::Help;
use tagcut_diagnostics::{Diagnostic, Diagnostics, Policy, Source};
use tagcut_schema::Schema;
use tagcut_syntax::{Document, ParseOptions};
use tagcut_validator::internal::validate_or_return;
use tagcut_validator::{Conventions, Valid};

use crate::{Dialect, Federation};

/// What a schema is loaded as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Standalone,
    /// A subgraph that will be composed with others.
    Part,
    /// An API schema that tagcut printed. It is supplied with nothing, and may lack a query root.
    Printed,
}

/// How to read the sources of one schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pipeline {
    pub purpose: Purpose,
    /// `None` detects it.
    pub dialect: Option<Dialect>,
    pub syntax: ParseOptions,
    pub merges_modules: bool,
}

/// All that could be made of some sources. It may have lost a tag to an error, so no contract can be
/// cut from it.
#[derive(Debug)]
pub struct Draft {
    pub schema: Schema,
    pub federation: Federation,
    purpose: Purpose,
}

/// A draft that is not valid, for an editor.
#[derive(Debug)]
pub struct Rejected {
    pub draft: Draft,
    pub diagnostics: Diagnostics,
}

impl Pipeline {
    pub fn draft(
        self,
        sources: impl IntoIterator<Item = Source>,
        preludes: impl IntoIterator<Item = Source>,
    ) -> Draft {
        let parse = |source| Document::parse_schema_with(source, self.syntax);
        let documents: Vec<_> = sources.into_iter().map(parse).collect();
        let preludes: Vec<_> = preludes.into_iter().map(parse).collect();
        let federation = Federation::detect(documents.iter().chain(&preludes), self.dialect);

        let mut builder = Schema::builder().merge_modules(self.merges_modules);
        if self.purpose == Purpose::Part {
            builder = builder.for_composition();
        }
        for document in documents {
            builder = builder.document(document);
        }
        for prelude in preludes {
            builder = builder.prelude(prelude);
        }
        if self.purpose != Purpose::Printed {
            builder = federation.supply(builder);
        }
        Draft {
            schema: builder.build(),
            federation,
            purpose: self.purpose,
        }
    }
}

impl Draft {
    /// `review` may add to the diagnostics and waive some, before the policy judges them.
    pub fn validate(
        self,
        policy: &Policy,
        review: &dyn Fn(&Schema, &mut Vec<Diagnostic>),
    ) -> Result<(Valid<Schema>, Federation), Box<Rejected>> {
        let Self {
            schema,
            federation,
            purpose,
        } = self;
        let rules = Rules {
            federation: &federation,
            purpose,
            review,
        };
        match validate_or_return(schema, &rules, policy) {
            Ok(valid) => Ok((valid, federation)),
            Err(rejected) => {
                let (schema, diagnostics) = *rejected;
                Err(Box::new(Rejected {
                    draft: Self {
                        schema,
                        federation,
                        purpose,
                    },
                    diagnostics,
                }))
            }
        }
    }
}

struct Rules<'a> {
    federation: &'a Federation,
    purpose: Purpose,
    review: &'a dyn Fn(&Schema, &mut Vec<Diagnostic>),
}

impl Conventions for Rules<'_> {
    fn requires_query_root(&self) -> bool {
        self.purpose != Purpose::Printed && self.federation.requires_query_root()
    }

    fn waives_definition(&self, directive: &str) -> bool {
        // A server may know the directives of another specification, but a composer does not.
        let is_for_a_composer =
            self.purpose == Purpose::Part && self.federation.linked_name(directive).is_some();
        !is_for_a_composer && self.federation.waives_definition(directive)
    }

    fn waives_uses(&self, directive: &str) -> bool {
        self.federation.waives_uses(directive)
    }

    fn advice_for_undefined(&self, name: &str) -> Option<Help> {
        self.federation.advice_for_undefined(name)
    }

    fn check(&self, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
        if self.purpose != Purpose::Printed {
            self.federation.check(schema, diagnostics);
        }
        (self.review)(schema, diagnostics);
    }
}
