//! What Apollo Federation adds to a schema: `@link`, the subgraph and supergraph dialects, and
//! their rules.
//!
//! [`Federation::detect`] reads the documents' links. The result then supplies definitions to the
//! schema's builder, gives the validator its [`Conventions`], and tells which directives are `@tag`
//! and `@inaccessible`.
//!
//! ```
//! use tagcut_diagnostics::Policy;
//! use tagcut_federation::{Dialect, Federation, Role};
//! use tagcut_schema::Schema;
//! use tagcut_syntax::{Document, Source};
//!
//! let document = Document::parse_schema(Source::new("users.graphql", r#"
//!     extend schema @link(
//!       url: "https://specs.apollo.dev/federation/v2.3",
//!       import: ["@key", {name: "@tag", as: "@audience"}]
//!     )
//!     type User @key(fields: "id") @audience(name: "public") { id: ID! }
//! "#));
//! let federation = Federation::detect([&document], None);
//! assert_eq!(federation.dialect(), Dialect::Subgraph);
//! assert_eq!(federation.role_of("audience"), Role::Tag);
//!
//! let schema = federation.supply(Schema::builder().document(document)).build();
//! assert!(tagcut_validator::validate(schema, &federation, &Policy::new()).is_ok());
//! ```

#[doc(hidden)]
mod access;
mod appsync;
pub mod codes;
mod cosmo;
mod detached;
mod dialect;
mod grafbase;
mod importing;
mod link;
mod machinery;
mod mark;
#[doc(hidden)]
mod pipeline;
mod roles;
mod specification;
mod subgraph;
mod supply;
mod tag_uses;

use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::{Help, Setting, Wording};
use tagcut_schema::Schema;
use tagcut_syntax::Document;
use tagcut_validator::Conventions;

pub use dialect::Dialect;
use link::{Links, Spec};
#[doc(hidden)]
pub use roles::Role;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::access::{Access, MOST_ALTERNATIVES, Requirement, items};
    pub use crate::appsync::PRELUDE as APPSYNC_PRELUDE;
    pub use crate::cosmo::cosmo_prelude;
    pub use crate::dialect::how_to_compose;
    pub use crate::link::LinkedName;
    pub use crate::machinery::name_in_supergraph;
    pub use crate::pipeline::{Draft, Pipeline, Purpose, Rejected};
    pub use crate::subgraph::{
        Facts, FieldSetFacts, FromContext, KeyFacts, Selected, Step, invalid_label, read_subgraphs,
    };
}

/// The dialect of some documents and the specifications that they link.
#[derive(Debug)]
pub struct Federation {
    dialect: Dialect,
    links: Links,
    /// Whether Grafbase composed this supergraph.
    is_from_grafbase: bool,
    /// Which of `tag` and `inaccessible` a supergraph defines.
    own_marks: Vec<&'static str>,
}

impl Federation {
    /// Reads the links of one schema's documents. Without a `dialect`, it is told from the links
    /// and directives.
    pub fn detect<'a>(
        documents: impl IntoIterator<Item = &'a Document>,
        dialect: Option<Dialect>,
    ) -> Self {
        let documents: Vec<_> = documents.into_iter().collect();
        let mut links = Links::read(&documents);
        let may_be_supergraph = dialect.is_none_or(|dialect| dialect == Dialect::Supergraph);
        let is_from_grafbase = may_be_supergraph && grafbase::detect(&documents, &mut links);
        let dialect = dialect.unwrap_or_else(|| dialect::detect(&documents, &links));
        let own_marks = if dialect == Dialect::Supergraph {
            roles::defined_marks(&documents)
        } else {
            Vec::new()
        };
        Self {
            dialect,
            links,
            is_from_grafbase,
            own_marks,
        }
    }

    /// The dialect.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Whether this is a subgraph or supergraph of Federation 1.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn is_version_1(&self) -> bool {
        match self.dialect {
            Dialect::Plain => false,
            Dialect::Subgraph => self
                .links
                .to(Spec::Federation)
                .is_none_or(|link| link.version.major < 2),
            Dialect::Supergraph => self
                .links
                .to(Spec::Join)
                .is_some_and(|link| link.version.is(0, 1)),
        }
    }

    fn defines_all_it_uses(&self) -> bool {
        self.dialect == Dialect::Supergraph && !self.is_from_grafbase
    }
}

impl Conventions for Federation {
    fn requires_query_root(&self) -> bool {
        self.dialect != Dialect::Subgraph
    }

    fn waives_definition(&self, directive: &str) -> bool {
        // The import has its own error.
        if self.links.is_import_refused(directive) {
            return true;
        }
        if self.is_from_grafbase && grafbase::needs_no_definition(directive) {
            return true;
        }
        if self.defines_all_it_uses() {
            return false;
        }
        let source = self.links.source_of_directive(directive);
        source.is_some_and(|(link, _)| link.spec.is_foreign())
    }

    fn waives_uses(&self, directive: &str) -> bool {
        self.is_from_grafbase && grafbase::is_machinery(directive)
    }

    fn help_for_undefined(&self, name: &str) -> Option<String> {
        Some(self.advice_for_undefined(name)?.worded(Wording::Rust))
    }

    fn advice_for_undefined(&self, name: &str) -> Option<Help> {
        let as_cosmos =
            || Help::from("for a subgraph of Cosmo, ").turn_on(Setting::Prelude(Some("cosmo")));
        let is_linked = self.links.to(Spec::Federation).is_some();
        let is_cosmos = self.dialect != Dialect::Supergraph && cosmo::defines(name, is_linked);
        match self.how_to_supply(name) {
            Some(help) if is_cosmos => Some(help.text("; ").then(as_cosmos())),
            Some(help) => Some(help),
            None if is_cosmos => Some(as_cosmos()),
            None => appsync::help_for_undefined(name),
        }
    }

    fn check(&self, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
        if self.dialect == Dialect::Subgraph
            && let Some(separate) = dialect::separate_subgraphs(schema, &self.links)
        {
            // Every other finding would come from reading them as one.
            *diagnostics = vec![separate];
            return;
        }
        diagnostics.extend(self.links.faults(self.dialect));
        tag_uses::check(self, schema, diagnostics);
        if self.dialect == Dialect::Subgraph {
            subgraph::check(self, schema, diagnostics);
        }
    }
}
