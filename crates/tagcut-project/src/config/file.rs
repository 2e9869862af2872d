//! The shape of `tagcut.toml`. Users store these files, so a key can be added but never changed or removed.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, de};
use tagcut::{Dialect, Unreachable};
use toml::Spanned;

use super::serve::ServeTable;
use crate::review::Condition;

pub(super) type List = Vec<Spanned<String>>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ConfigFile {
    pub schema: List,
    pub subgraphs: BTreeMap<Spanned<String>, SubgraphTable>,
    pub supergraph: Option<Spanned<String>>,
    pub prelude: List,
    pub tags: Option<List>,
    pub document_tags: List,
    pub dialect: Option<DialectName>,
    pub experimental: Vec<Experiment>,
    pub strict: bool,
    pub merge: bool,
    pub allow: List,
    pub deny: List,
    pub contracts: BTreeMap<Spanned<String>, ContractTable>,
    pub serve: ServeTable,
}

#[derive(Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table such as [contracts.public]"
)]
pub(super) struct ContractTable {
    pub include: Option<Spanned<List>>,
    pub exclude: List,
    pub show: Option<Spanned<List>>,
    pub hide: List,
    pub show_used: Option<Spanned<List>>,
    pub accept: List,
    pub accept_exposed: List,
    pub accept_when: Vec<Condition>,
    pub hide_unreachable: HideUnreachable,
    pub cascade: bool,
    pub include_referenced: bool,
    pub keep_directive: List,
    pub lower_tagged: bool,
    pub allow: List,
    pub deny: List,
    pub api: Option<Spanned<String>>,
    pub supergraph: Option<Spanned<String>>,
    pub introspection: Option<Spanned<String>>,
    pub operations: List,
}

#[derive(Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "a table such as [subgraphs.catalog]"
)]
pub(super) struct SubgraphTable {
    pub url: Option<Spanned<String>>,
    pub schema: List,
    /// Of any shape, since serde's error for a wrong one would quote a secret.
    pub headers: Option<Spanned<toml::Value>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum DialectName {
    Auto,
    Plain,
    Subgraph,
    Supergraph,
}

impl DialectName {
    pub(super) fn dialect(self) -> Option<Dialect> {
        match self {
            Self::Auto => None,
            Self::Plain => Some(Dialect::Plain),
            Self::Subgraph => Some(Dialect::Subgraph),
            Self::Supergraph => Some(Dialect::Supergraph),
        }
    }
}

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Experiment {
    TaggedTypes,
}

#[derive(Clone, Copy, Default)]
pub struct HideUnreachable(pub Unreachable);

impl<'de> Deserialize<'de> for HideUnreachable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match toml::Value::deserialize(deserializer)? {
            toml::Value::Boolean(false) => Ok(Self(Unreachable::Keep)),
            toml::Value::Boolean(true) => Ok(Self(Unreachable::Hide)),
            toml::Value::String(mode) if mode == "strict" => Ok(Self(Unreachable::HideStrictly)),
            _ => Err(de::Error::custom(r#"expected true, false or "strict""#)),
        }
    }
}
