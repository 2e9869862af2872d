//! Checks a schema against the Type System section of the September 2025 GraphQL specification.
//!
//! One run reports every fault, syntax errors included, and one mistake gives one error.
//!
//! ```
//! use tagcut_diagnostics::Policy;
//! use tagcut_schema::Schema;
//! use tagcut_syntax::{Document, Source};
//! use tagcut_validator::{Standard, validate};
//!
//! let source = Source::new("a.graphql", "type Query { name: Strng }");
//! let schema = Schema::builder().document(Document::parse_schema(source)).build();
//! let errors = validate(schema, &Standard, &Policy::new()).unwrap_err();
//! assert_eq!(errors[0].to_string(), "a.graphql:1:20: error[UNKNOWN_TYPE]: unknown type `Strng`");
//! assert_eq!(errors[0].help().next(), Some("did you mean `String`?"));
//! ```

pub mod codes;
mod context;
mod conventions;
mod cycles;
mod finite;
mod prose;
mod rules;
#[doc(hidden)]
#[cfg_attr(doc, deprecated = "for the other tagcut crates")]
pub mod uses;

use std::ops::Deref;

use tagcut_diagnostics::{Diagnostic, Diagnostics, Policy};
use tagcut_schema::Schema;

use context::Context;
pub use conventions::{Conventions, Standard};
pub use finite::without_finite_value;

/// Checks every rule.
///
/// # Errors
///
/// Returns all diagnostics in source order if, after `policy`, one of them is an error.
pub fn validate(
    schema: Schema,
    conventions: &dyn Conventions,
    policy: &Policy,
) -> Result<Valid<Schema>, Diagnostics> {
    internal::validate_or_return(schema, conventions, policy).map_err(|rejected| rejected.1)
}

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    use super::{Conventions, Diagnostics, Policy, Schema, Valid, judge};

    /// Like `validate`, but an invalid schema is handed back.
    pub fn validate_or_return(
        schema: Schema,
        conventions: &dyn Conventions,
        policy: &Policy,
    ) -> Result<Valid<Schema>, Box<(Schema, Diagnostics)>> {
        match judge(&schema, conventions, policy) {
            Ok(warnings) => Ok(Valid {
                inner: schema,
                warnings,
            }),
            Err(diagnostics) => Err(Box::new((schema, diagnostics))),
        }
    }
}

fn judge(
    schema: &Schema,
    conventions: &dyn Conventions,
    policy: &Policy,
) -> Result<Vec<Diagnostic>, Diagnostics> {
    let mut context = Context::new(schema, conventions);
    rules::check(&mut context);
    let warnings = policy.judge(context.finish())?;
    // Whatever the conventions waived, a schema that lost some of its text may have lost a tag.
    let losses = schema.diagnostics().filter(|fault| loses_text(fault));
    policy.judge(losses.cloned().collect())?;
    Ok(warnings)
}

fn loses_text(fault: &Diagnostic) -> bool {
    use tagcut_schema::codes as merging;
    let drops_a_definition = [
        &merging::DUPLICATE_TYPE,
        &merging::DUPLICATE_FIELD,
        &merging::DUPLICATE_ARGUMENT_DEFINITION,
        &merging::DUPLICATE_ENUM_VALUE,
        &merging::DUPLICATE_SCHEMA_DEFINITION,
        &merging::EXTENSION_KIND_MISMATCH,
    ];
    let is_of_syntax = !merging::ALL.contains(&fault.code());
    fault.is_error() && (is_of_syntax || drops_a_definition.contains(&fault.code()))
}

/// Something that passed validation. Only [`validate`] makes one.
#[derive(Debug)]
pub struct Valid<T> {
    inner: T,
    warnings: Vec<Diagnostic>,
}

impl<T> Valid<T> {
    /// The warnings of the validation, in source order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl<T> Deref for Valid<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.inner
    }
}
