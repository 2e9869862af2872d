//! The engine: a valid schema and a filter in; what is hidden, and why, out.
//!
//! The `tagcut` crate loads a [`TaggedSchema`] in one call. This is the long way:
//!
//! ```
//! use tagcut_contract::{Filter, TaggedSchema};
//! use tagcut_diagnostics::Policy;
//! use tagcut_federation::Federation;
//! use tagcut_schema::Schema;
//! use tagcut_syntax::{Document, Source};
//!
//! let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
//! let document = Document::parse_schema(Source::new("staff.graphql", text));
//! let federation = Federation::detect([&document], None);
//! let schema = federation.supply(Schema::builder().document(document)).build();
//! let schema = tagcut_validator::validate(schema, &federation, &Policy::new())?;
//! let schema = TaggedSchema::new(schema, federation);
//!
//! let contract = schema.contract(&Filter::new().exclude(["internal"]))?;
//! assert_eq!(contract.to_sdl(), "type Query {\n  name: String\n}\n");
//! # Ok::<(), tagcut_diagnostics::Diagnostics>(())
//! ```

pub mod codes;
mod conflict;
mod contract;
mod cut;
mod declared;
mod engine;
mod evaluation;
mod explain;
mod filter;
#[doc(hidden)]
mod guards;
mod inaccessible;
mod index;
mod key;
mod ledger;
#[doc(hidden)]
mod marking;
mod marks;
mod names;
#[doc(hidden)]
mod provenance;
#[doc(hidden)]
mod retagging;
mod supergraph;
mod tagged_schema;

pub use contract::Contract;
pub use evaluation::Evaluation;
pub use explain::{Reason, ReasonKind};
pub use filter::{Filter, Unreachable};
pub use supergraph::Supergraph;
pub use tagged_schema::{Tag, TaggedSchema};

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use tagcut_federation::Dialect;

    pub use crate::filter::Use;
    pub use crate::guards::IncludedTags;
    pub use crate::ledger::{lost_in_generating, undeclared_tags, written_tags};
    pub use crate::marking::Marking;
    pub use crate::names::{Pattern, PatternSet};
    pub use crate::provenance::{Declaration, Part, Provenance, Written};
    pub use crate::retagging::{Obstacle, Retagging, SourceEdits};
}
