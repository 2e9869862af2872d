//! Cuts audience-specific schemas, called contracts, out of one GraphQL schema or a set of
//! subgraphs.
//!
//! ```
//! use tagcut::{Filter, Loader, Source};
//!
//! let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
//! let schema = Loader::new().source(Source::new("staff.graphql", text)).load()?;
//!
//! let contract = schema.contract(&Filter::new().exclude(["internal"]))?;
//! assert_eq!(contract.to_sdl(), "type Query {\n  name: String\n}\n");
//!
//! let salary = schema.element_at("Query.salary").unwrap();
//! assert!(!contract.shows(salary));
//! let reason = contract.reason(salary).to_string();
//! assert_eq!(reason, r#"`Query.salary` has the excluded tag "internal""#);
//!
//! let query = contract.api().type_named("Query").unwrap();
//! assert_eq!(query.members().map(|field| field.name()).collect::<Vec<_>>(), ["name"]);
//! # Ok::<(), tagcut::Diagnostics>(())
//! ```
//!
//! A [`TaggedSchema`] is immutable and cheap to clone, so load it once and cut a contract per key
//! on any thread. The `gateway` example does that. Nothing here touches files, the terminal or the
//! environment.

pub mod codes;
mod imports;
mod loader;

pub use loader::Loader;
pub use tagcut_composition::{Composition, Subgraph};
pub use tagcut_contract::{
    Contract, Evaluation, Filter, Reason, ReasonKind, Supergraph, Tag, TaggedSchema, Unreachable,
};
pub use tagcut_diagnostics::{
    Code, Diagnostic, Diagnostics, Edit, Fix, Group, Label, Level, Location, NotAllowable, Policy,
    Position, Severity, Source, Span, UnknownName, codes,
};
/// Compares two contracts.
pub use tagcut_diff as diff;
pub use tagcut_federation::Dialect;
/// Checks client operations against a contract.
pub use tagcut_operations as operations;
/// Shows contracts side by side on an HTML page.
pub use tagcut_report as report;
/// Readers for the types, fields and other elements of a schema.
pub use tagcut_schema as schema;
/// The parser, and the nodes that the schema's readers return.
pub use tagcut_syntax as syntax;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use tagcut_composition::internal::LoadedSubgraphs;
    pub use tagcut_contract::codes::{UNDECLARED_TAG, UNKNOWN_TAG, UNMATCHED_PATTERN};
    pub use tagcut_contract::internal::{Marking, Pattern, PatternSet, written_tags};
    pub use tagcut_contract::internal::{Obstacle, Retagging, SourceEdits};
    pub use tagcut_diagnostics::internal::Wording;
    pub use tagcut_federation::internal::Draft;
    pub use tagcut_introspection::internal::{read as read_introspection, write_json};
    pub use tagcut_introspection::is_json;

    pub use crate::imports::{Import, imports};
}

/// A contract as the JSON result of an introspection query. Tagged types are lowered.
///
/// # Errors
///
/// See [`Contract::lower_tagged_types`].
pub fn introspection(contract: &Contract, policy: &Policy) -> Result<String, Diagnostics> {
    let lowered = contract.lower_tagged_types(policy)?;
    let api = lowered.as_ref().unwrap_or(contract).api();
    Ok(tagcut_introspection::to_json(api.into()))
}
