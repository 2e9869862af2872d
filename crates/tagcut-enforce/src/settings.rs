//! How much a client may ask for, and how much of the server's own words it gets.

/// A request past one of these is refused, before the work that it would cause is done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Of a document, without white space and comments.
    pub tokens: usize,
    /// Of fields inside fields.
    pub depth: usize,
    /// Of an operation, once its fragments are expanded.
    pub fields: usize,
    /// Of lists and objects in a variable.
    pub variable_depth: usize,
    /// Of an answer, with any introspection in it.
    pub response_bytes: usize,
    /// Of the operations that are kept, so that each is checked once.
    pub cache_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            tokens: 50_000,
            depth: 40,
            fields: 20_000,
            variable_depth: 32,
            response_bytes: 64 << 20,
            cache_bytes: 32 << 20,
        }
    }
}

/// What clients get besides data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disclosure {
    /// Whether `__schema` and `__type` are answered. The default is that they are.
    pub introspection: bool,
    /// Which of the server's error messages pass.
    pub messages: Messages,
    /// The members of an error's `extensions` that pass. The default is `code`.
    pub error_extensions: Vec<String>,
    /// The members of a response's `extensions` that pass. The default is none, since traces and
    /// query plans name types.
    pub extensions: Vec<String>,
}

impl Default for Disclosure {
    fn default() -> Self {
        Self {
            introspection: true,
            messages: Messages::OfFields,
            error_extensions: vec!["code".to_owned()],
            extensions: Vec::new(),
        }
    }
}

/// Which of a server's error messages pass. One about a hidden object never does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Messages {
    /// None of them.
    None,
    /// Those of resolvers, but not those about a whole request, which may suggest hidden names.
    OfFields,
    /// Both kinds.
    All,
}
