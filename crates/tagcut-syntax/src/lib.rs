//! A lossless GraphQL parser for schemas, operations and federation's field sets.
//!
//! Parsing always gives a [`Document`]. It owns its source, and holds what could be read along with every syntax
//! error. Nodes are read through the small `Copy` types in [`ast`].
//!
//! ```
//! use tagcut_syntax::ast::Definition;
//! use tagcut_syntax::{Document, Source};
//!
//! let document = Document::parse_schema(Source::new("shop.graphql", "type Query { price: [Int!] # cents\n }"));
//! assert!(document.diagnostics().is_empty());
//!
//! let Some(Definition::Type(query)) = document.definitions().next() else { panic!("expected a type") };
//! let price = query.fields().next().unwrap();
//! assert_eq!(format!("{}: {}", price.name(), price.ty()), "price: [Int!]");
//!
//! // Any node yields its tokens, comments included.
//! let comment = query.tokens().find(|token| token.kind() == tagcut_syntax::TokenKind::Comment).unwrap();
//! assert_eq!(document.source().slice(comment.span()), "# cents");
//! ```

pub mod ast;
pub mod codes;
mod document;
mod edits;
mod enclosing;
mod parser;
mod quote;
mod records;

pub use document::{Document, ParseOptions};
pub use edits::Edits;
pub use quote::Quoted;
pub use tagcut_diagnostics::{Diagnostic, Location, Source, Span};
pub use tagcut_lexer::{Token, TokenKind};

/// How deep list types, values and selection sets may each nest. Deeper input is a syntax error.
pub const MAX_NESTING: usize = 128;

/// Whether `text` is a GraphQL name and nothing else.
pub fn is_name(text: &str) -> bool {
    let token = tagcut_lexer::Lexer::new(text).next();
    token.is_some_and(|token| {
        token.kind() == TokenKind::Name && token.span().range().end == text.len()
    })
}
