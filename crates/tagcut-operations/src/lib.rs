//! Checks client operations against a contract, by the Validation section of the September 2025 specification.
//!
//! ```
//! use tagcut::{Filter, Loader, Source};
//!
//! let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
//! let schema = Loader::new().source(Source::new("staff.graphql", text)).load()?;
//! let contract = schema.contract(&Filter::new().exclude(["internal"]))?;
//!
//! let found = tagcut_operations::check(&contract, [Source::new("pay.graphql", "{ name salary }")]);
//! assert_eq!(found[0].message(), "`Query.salary` exists, but is hidden");
//! # Ok::<(), tagcut::Diagnostics>(())
//! ```

mod checker;
pub mod codes;
mod definitions;
mod fragments;
mod merging;
mod selections;
mod subscriptions;
mod variables;

use tagcut_contract::Contract;
use tagcut_diagnostics::{Diagnostic, Source};
use tagcut_syntax::Document;

use checker::{Checker, Reader};

/// Every fault of the documents, in their order, before any policy is applied.
///
/// Each source is a document of its own, except that it may spread the fragments of the others.
///
/// The findings say what is hidden and why, so they are for the schema's owners. To answer a client, use
/// [`check_untrusted`].
pub fn check(contract: &Contract, documents: impl IntoIterator<Item = Source>) -> Vec<Diagnostic> {
    check_for(Reader::Owner, contract, documents)
}

/// Like [`check`], for findings that go back to a client. They are the same as if nothing hidden existed.
///
/// ```
/// use tagcut::{Filter, Loader, Source};
///
/// let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
/// let schema = Loader::new().source(Source::new("staff.graphql", text)).load()?;
/// let contract = schema.contract(&Filter::new().exclude(["internal"]))?;
///
/// let found = tagcut_operations::check_untrusted(&contract, [Source::new("request", "{ salary }")]);
/// assert_eq!(found[0].message(), "`Query` has no field `salary`");
/// # Ok::<(), tagcut::Diagnostics>(())
/// ```
pub fn check_untrusted(contract: &Contract, documents: impl IntoIterator<Item = Source>) -> Vec<Diagnostic> {
    check_for(Reader::Client, contract, documents)
}

fn check_for(reader: Reader, contract: &Contract, documents: impl IntoIterator<Item = Source>) -> Vec<Diagnostic> {
    let documents: Vec<_> = documents.into_iter().map(Document::parse_operations).collect();
    let mut checker = Checker::new(contract, &documents, reader);
    checker.gather_definitions();
    checker.check_selections();
    checker.check_fragment_uses();
    checker.check_variable_uses();
    checker.check_subscriptions();
    checker.check_merging();
    checker.finish()
}
