//! What the parser accepts.

/// How deep list types, values and selection sets may each nest. Deeper input is a syntax error.
pub const MAX_NESTING: usize = 128;

/// Switches for syntax outside the specification.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct ParseOptions {
    pub(crate) tagged_types: bool,
}

impl ParseOptions {
    /// Standard GraphQL.
    pub fn new() -> Self {
        Self::default()
    }

    /// Accepts `tagged` and `extend tagged`, from a proposal that `@oneOf` superseded.
    pub fn tagged_types(mut self, enabled: bool) -> Self {
        self.tagged_types = enabled;
        self
    }
}
