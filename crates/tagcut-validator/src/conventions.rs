//! How a dialect of GraphQL changes the rules.

use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::Help;
use tagcut_schema::Schema;

/// What a dialect of GraphQL adds to the specification's rules, or waives.
pub trait Conventions {
    /// Whether a schema must have a query root.
    fn requires_query_root(&self) -> bool {
        true
    }

    /// Whether a directive of this name, given without its `@`, may be used without a definition.
    fn waives_definition(&self, _directive: &str) -> bool {
        false
    }

    /// Whether the uses of a directive go unchecked against its definition, since a generator
    /// writes both.
    fn waives_uses(&self, _directive: &str) -> bool {
        false
    }

    /// How to get a definition for an undefined name. The name of a directive starts with `@`.
    fn help_for_undefined(&self, _name: &str) -> Option<String> {
        None
    }

    /// The same, where the help may name an option.
    #[doc(hidden)]
    fn advice_for_undefined(&self, name: &str) -> Option<Help> {
        self.help_for_undefined(name).map(Help::from)
    }

    /// Checks further rules. `diagnostics` holds what the specification's rules found.
    ///
    /// Taking one out waives it, unless it is a syntax error or a definition that could not be
    /// merged.
    fn check(&self, _schema: &Schema, _diagnostics: &mut Vec<Diagnostic>) {}
}

/// The specification's rules and no others.
#[derive(Clone, Copy, Debug, Default)]
pub struct Standard;

impl Conventions for Standard {}
