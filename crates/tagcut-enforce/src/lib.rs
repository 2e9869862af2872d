//! Holds requests and responses to a contract, so that a client cannot tell a server from one that
//! has only the contract. It does no I/O, so any gateway can link it.
//!
//! ```
//! use tagcut::{Filter, Loader, Source};
//! use tagcut_enforce::{Enforcer, Request};
//!
//! let sdl = r#"
//!     type Query { tier: Tier margin: Int @tag(name: "internal") }
//!     enum Tier { FREE STAFF @tag(name: "internal") }"#;
//! let schema = Loader::new().source(Source::new("schema.graphql", sdl)).load()?;
//! let enforcer = Enforcer::new(&schema.contract(&Filter::new().exclude(["internal"]))?)?;
//!
//! let refusal = enforcer.check(&Request::new("{ margin }")).unwrap_err();
//! assert!(refusal.to_json().contains("`Query` has no field `margin`"));
//!
//! let checked = enforcer.check(&Request::from_json(r#"{"query": "{ tier }"}"#)?)?;
//! assert_eq!(checked.to_json(), r#"{"query":"query{tier}"}"#);
//!
//! // Send that to the server, unless `checked.answer()` has the answer. Then:
//! let screened = checked.screen(br#"{"data": {"tier": "STAFF"}}"#)?;
//! assert!(screened.json().starts_with(r#"{"data":{"tier":null},"errors":"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cache;
mod checked;
mod enforcer;
mod introspection;
mod json;
mod operation;
mod plan;
mod print;
mod reason;
mod refusal;
mod request;
mod screen;
mod served;
mod settings;
mod variables;

pub use checked::Checked;
pub use enforcer::Enforcer;
pub use reason::Reason;
pub use refusal::{Refusal, RefusalKind};
pub use request::Request;
pub use screen::{BadResponse, Screened};
pub use settings::{Disclosure, Limits, Messages};
pub use tagcut_schema::OperationKind;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cache::Cache;
    pub use crate::json::{items, members, quoted, string};
    pub use crate::refusal::error_json;
}

/// Runs the example of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/serving.md")]
struct Manual;
