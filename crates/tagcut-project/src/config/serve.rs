//! The table `[serve]`. `docs/proxy.md` describes its keys.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

pub use super::file::HideUnreachable;

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct ServeTable {
    pub upstream: Option<String>,
    pub upstream_ca: Option<PathBuf>,
    pub keep_host: bool,
    pub listen: Option<String>,
    pub admin: Option<String>,
    pub threads: Option<NonZeroUsize>,
    pub watch: Option<bool>,
    pub compress: Option<bool>,
    pub introspection: Option<bool>,
    pub introspection_needs_login: bool,
    pub messages: Option<MessagesName>,
    pub error_extensions: Option<Vec<String>>,
    pub extensions: Vec<String>,
    pub limits: LimitsTable,
    pub keys: KeysTable,
    pub tls: Option<TlsTable>,
    pub jwt: Option<JwtTable>,
    pub routes: Vec<Spanned<RouteTable>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MessagesName {
    None,
    Fields,
    All,
}

/// None of them may be zero, which would refuse everything.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct LimitsTable {
    pub request_bytes: Option<NonZeroUsize>,
    pub upload_bytes: Option<NonZeroUsize>,
    pub response_bytes: Option<NonZeroUsize>,
    pub tokens: Option<NonZeroUsize>,
    pub depth: Option<NonZeroUsize>,
    pub fields: Option<NonZeroUsize>,
    pub variable_depth: Option<NonZeroUsize>,
    pub batch: Option<NonZeroUsize>,
    pub subscriptions: Option<NonZeroUsize>,
    pub connections: Option<NonZeroU32>,
    pub cache_bytes: Option<NonZeroUsize>,
    pub client_seconds: Option<NonZeroU32>,
    pub server_seconds: Option<NonZeroU32>,
}

/// For the contracts of keys.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct KeysTable {
    pub cache: Option<NonZeroUsize>,
    pub hide_unreachable: HideUnreachable,
    pub cascade: bool,
    pub include_referenced: bool,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TlsTable {
    pub certificate: PathBuf,
    pub key: PathBuf,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct JwtTable {
    pub jwks: String,
    pub issuer: String,
    pub audience: String,
    pub algorithms: Option<Vec<String>>,
    pub refresh_seconds: Option<NonZeroU32>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct RouteTable {
    pub path: Option<String>,
    pub listen: Option<String>,
    pub contract: Option<String>,
    pub contract_claim: Option<String>,
    pub contract_header: Option<String>,
    pub key_header: Option<String>,
    pub contracts: Option<Vec<String>>,
    pub fallback: Option<String>,
}

impl RouteTable {
    pub const DEFAULT_PATH: &str = "/graphql";

    pub fn path(&self) -> &str {
        self.path.as_deref().unwrap_or(Self::DEFAULT_PATH)
    }
}

impl ServeTable {
    /// What is wrong with one of its routes.
    pub(super) fn fault_of(
        &self,
        written: &Spanned<RouteTable>,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        let route = written.get_ref();
        let ways = [
            &route.contract,
            &route.contract_claim,
            &route.contract_header,
            &route.key_header,
        ];
        let chooses_by_name = route.contract_claim.is_some() || route.contract_header.is_some();
        let has_its_place =
            |other: &RouteTable| other.path() == route.path() && other.listen == route.listen;
        let mut earlier = self
            .routes
            .iter()
            .take_while(|other| other.span() != written.span());
        let mut names = route
            .contract
            .iter()
            .chain(&route.fallback)
            .chain(route.contracts.iter().flatten());

        let fault = if ways.iter().filter(|way| way.is_some()).count() != 1 {
            "a route needs exactly one of `contract`, `contract-claim`, `contract-header` and `key-header`"
        } else if let Some(name) = names.find(|name| !is_defined(name)) {
            return Some(format!(
                "this route names `{name}`, but there is no `[contracts.{name}]`"
            ));
        } else if !route.path().starts_with('/') {
            "a route's `path` starts with `/`"
        } else if route.contracts.is_some() && !chooses_by_name {
            "`contracts` goes only with `contract-claim` or `contract-header`"
        } else if route.fallback.is_some() && route.contract.is_some() {
            "a route with one `contract` has no use for a `fallback`"
        } else if route.contract_claim.is_some() && self.jwt.is_none() {
            "`contract-claim` needs `[serve.jwt]`, to verify the tokens"
        } else if earlier.any(|other| has_its_place(other.get_ref())) {
            "an earlier route has the same path and address"
        } else {
            return None;
        };
        Some(fault.to_owned())
    }
}
