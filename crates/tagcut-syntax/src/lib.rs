//! A lossless GraphQL parser for schemas, operations and federation's field sets.
//!
//! Parsing always gives a [`Document`]. It owns its source, and holds what could be read along with
//! every syntax error. Nodes are read through the small `Copy` types in [`ast`].
//!
//! ```
//! use tagcut_syntax::ast::Definition;
//! use tagcut_syntax::{Document, Source, TokenKind};
//!
//! let text = "type Query { price: [Int!] # cents\n }";
//! let document = Document::parse_schema(Source::new("shop.graphql", text));
//! assert!(document.diagnostics().is_empty());
//!
//! let Some(Definition::Type(query)) = document.definitions().next() else {
//!     panic!("expected a type")
//! };
//! let price = query.fields().next().unwrap();
//! assert_eq!(format!("{}: {}", price.name(), price.ty()), "price: [Int!]");
//!
//! // Any node yields its tokens, comments included.
//! let comment = query.tokens().find(|token| token.kind() == TokenKind::Comment).unwrap();
//! assert_eq!(document.source().slice(comment.span()), "# cents");
//! ```

pub mod ast;
pub mod codes;
mod document;
mod edits;
mod enclosing;
mod keyword;
mod options;
mod parser;
mod quote;
mod records;

pub use document::Document;
pub use edits::Edits;
pub use options::{MAX_NESTING, ParseOptions};
pub use quote::Quoted;
pub use tagcut_diagnostics::{Diagnostic, Location, Source, Span};
pub use tagcut_lexer::{Token, TokenKind};

/// Whether `text` is a GraphQL name and nothing else.
pub fn is_name(text: &str) -> bool {
    let Some(token) = tagcut_lexer::Lexer::new(text).next() else {
        return false;
    };
    token.kind() == TokenKind::Name && token.span().range().end == text.len()
}
