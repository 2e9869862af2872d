//! Checks client operations against a contract, by the Validation section of the September 2025
//! specification.
//!
//! ```
//! use tagcut::{Filter, Loader, Source};
//!
//! let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
//! let schema = Loader::new().source(Source::new("staff.graphql", text)).load()?;
//! let contract = schema.contract(&Filter::new().exclude(["internal"]))?;
//!
//! let operations = [Source::new("pay.graphql", "{ name salary }")];
//! let found = tagcut_operations::check(&contract, operations);
//! assert_eq!(found[0].message(), "`Query.salary` exists, but is hidden");
//! # Ok::<(), tagcut::Diagnostics>(())
//! ```

mod checker;
mod client;
mod client_syntax;
pub mod codes;
mod document;
mod findings;
mod fragment_index;
mod fragment_variables;
mod model;
mod operations;
mod rules;
mod usage;

use tagcut_contract::Contract;
use tagcut_diagnostics::{Diagnostic, Source};

pub use operations::Operations;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::client::{Client, Compiler, CompilersSchema};
    pub use crate::document::{ClientDocument, Habitat, Import, shared_fragment_names};
    pub use crate::usage::{Usage, User, Users};

    /// Operations from documents that are not all plain files.
    pub fn from_documents(documents: Vec<ClientDocument>) -> crate::Operations {
        crate::Operations::from_documents(documents)
    }
}

/// Every fault of the documents, in their order, before any policy is applied.
///
/// This is [`Operations::parse`] and [`Operations::check`] in one call.
///
/// The findings say what is hidden and why, so they are for the schema's owners. To answer a
/// client, use [`check_untrusted`].
pub fn check(contract: &Contract, documents: impl IntoIterator<Item = Source>) -> Vec<Diagnostic> {
    Operations::parse(documents).check(contract)
}

/// Like [`check`], for findings that go back to a client. They are the same as if nothing hidden
/// existed.
///
/// ```
/// use tagcut::{Filter, Loader, Source};
///
/// let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
/// let schema = Loader::new().source(Source::new("staff.graphql", text)).load()?;
/// let contract = schema.contract(&Filter::new().exclude(["internal"]))?;
///
/// let request = Source::new("request", "{ salary }");
/// let found = tagcut_operations::check_untrusted(&contract, [request]);
/// assert_eq!(found[0].message(), "`Query` has no field `salary`");
/// # Ok::<(), tagcut::Diagnostics>(())
/// ```
pub fn check_untrusted(
    contract: &Contract,
    documents: impl IntoIterator<Item = Source>,
) -> Vec<Diagnostic> {
    Operations::parse(documents).check_untrusted(contract)
}
