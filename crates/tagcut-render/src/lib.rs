//! Writes diagnostics for people, for programs, for GitHub Actions, for code scanning or for a pull
//! request.
//!
//! ```
//! use tagcut_diagnostics::{Diagnostic, Source, Span, codes};
//! use tagcut_render::{Findings, Format};
//!
//! codes! {
//!     /// A name is written in capitals.
//!     SHOUTING: Warning, "type QUERY";
//! }
//!
//! let name = Source::new("schema.graphql", "type QUERY").location(Span::new(5, 10));
//! let mut findings = Findings::new();
//! findings.add([Diagnostic::new(&SHOUTING, "`QUERY` is loud").at(name, "here")]);
//! let text = findings.render(Format::Human);
//! assert!(text.starts_with("warning[SHOUTING]: `QUERY` is loud\n"));
//! ```

mod excerpt;
mod finding;
mod findings;
mod folding;
mod github;
mod human;
mod inert;
mod json;
mod markdown;
mod merging;
mod places;
mod sarif;
mod text;

pub use findings::{Findings, Format};

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::places::Places;

    pub mod json {
        pub use crate::json::{Place, line};
    }

    pub mod text {
        pub use crate::inert::inert;
        pub use crate::text::line;
        pub use tagcut_diagnostics::internal::{a_few, counted};
    }
}
