//! The shape of an introspection result:
//! <https://spec.graphql.org/September2025/#sec-Schema-Introspection>
//!
//! When reading, whatever older servers and shorter queries leave out has a default.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

/// The reason of a `@deprecated` that gives none.
pub(crate) const DEFAULT_REASON: &str = "No longer supported";

pub(crate) type Text<'a> = Cow<'a, str>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an object")]
pub(crate) struct Schema<'a, Types = Vec<Type<'a>>> {
    pub description: Option<Text<'a>>,
    pub query_type: Option<Root<'a>>,
    pub mutation_type: Option<Root<'a>>,
    pub subscription_type: Option<Root<'a>>,
    pub types: Types,
    pub directives: Option<Vec<Directive<'a>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a root type")]
pub(crate) struct Root<'a> {
    pub name: Text<'a>,
    pub kind: Option<Kind>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub(crate) enum Kind {
    Scalar,
    Object,
    Interface,
    Union,
    Enum,
    InputObject,
    List,
    NonNull,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a type")]
pub(crate) struct Type<'a> {
    pub kind: Kind,
    pub name: Text<'a>,
    pub description: Option<Text<'a>>,
    #[serde(rename = "specifiedByURL", alias = "specifiedByUrl")]
    pub specified_by_url: Option<Text<'a>>,
    pub is_one_of: Option<bool>,
    pub fields: Option<Vec<Field<'a>>>,
    pub input_fields: Option<Vec<InputValue<'a>>>,
    pub interfaces: Option<Vec<TypeRef<'a>>>,
    pub enum_values: Option<Vec<EnumValue<'a>>>,
    pub possible_types: Option<Vec<TypeRef<'a>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a reference to a type")]
pub(crate) struct TypeRef<'a> {
    pub kind: Option<Kind>,
    pub name: Option<Text<'a>>,
    pub of_type: Option<Box<TypeRef<'a>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a field")]
pub(crate) struct Field<'a> {
    pub name: Text<'a>,
    pub description: Option<Text<'a>>,
    pub args: Option<Vec<InputValue<'a>>>,
    #[serde(rename = "type")]
    pub ty: TypeRef<'a>,
    pub is_deprecated: Option<bool>,
    pub deprecation_reason: Option<Text<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an argument or input field")]
pub(crate) struct InputValue<'a> {
    pub name: Text<'a>,
    pub description: Option<Text<'a>>,
    #[serde(rename = "type")]
    pub ty: TypeRef<'a>,
    pub default_value: Option<String>,
    pub is_deprecated: Option<bool>,
    pub deprecation_reason: Option<Text<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an enum value")]
pub(crate) struct EnumValue<'a> {
    pub name: Text<'a>,
    pub description: Option<Text<'a>>,
    pub is_deprecated: Option<bool>,
    pub deprecation_reason: Option<Text<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a directive")]
pub(crate) struct Directive<'a> {
    pub name: Text<'a>,
    pub description: Option<Text<'a>>,
    pub is_repeatable: Option<bool>,
    pub locations: Vec<Text<'a>>,
    pub args: Option<Vec<InputValue<'a>>>,
}
