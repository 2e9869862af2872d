//! A GraphQL schema as an arena: documents merged, extensions applied, names interned and built-ins
//! supplied.
//!
//! Every type, field, argument, input field, enum value and directive definition is an [`Element`]
//! with a dense [`ElementId`]. So a part of a schema is a set of bits, a [`Visibility`], and a
//! [`View`] prints that part.
//!
//! ```
//! use tagcut_schema::{Schema, View, Visibility};
//! use tagcut_syntax::{Document, Source};
//!
//! let text = "type Query { name: String } extend type Query { salary: Int }";
//! let document = Document::parse_schema(Source::new("a.graphql", text));
//! let schema = Schema::builder().document(document).build();
//! let salary = schema.element_at("Query.salary").unwrap();
//!
//! let visibility = Visibility::new(&schema, |element| element != salary);
//! assert_eq!(View::new(&schema, &visibility).to_sdl(), "type Query {\n  name: String\n}\n");
//! ```
//!
//! A [`Schema`] is built from any input. Pass it to `tagcut-validator` before you trust it.

mod api;
mod applied;
mod arena;
mod build;
pub mod codes;
mod coordinate;
mod element;
mod ids;
mod kinds;
mod names;
mod print;
mod reader_types;
mod readers;
mod records;
mod schema;
mod tagged;
mod type_ref;
mod view;

pub use api::{Api, ApiElement};
pub use arena::Schema;
pub use build::SchemaBuilder;
pub use ids::{DirectiveId, ElementId, EnumValueId, FieldId, InputValueId, NameId, TypeId};
pub use kinds::{ElementKind, Origin};
pub use reader_types::{
    AppliedDirective, Directive, Element, EnumValue, Field, InputValue, Type, TypeMention, TypeRef,
};
pub use tagcut_syntax::ast::{DirectiveLocation, OperationKind, TypeKind};
#[doc(hidden)]
pub use tagged::TaggedUses;
#[doc(hidden)]
pub use view::Visibility;
pub use view::{Unasked, View};
