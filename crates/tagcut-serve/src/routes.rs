//! Which contract a request gets.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::SystemTime;

use hyper::header::{AUTHORIZATION, HeaderName};
use hyper::{HeaderMap, StatusCode};
use serde_json::Value;

use crate::audience::Audience;
use crate::http::Problem;
use crate::jwt::Verifier;
use crate::keys::{self, KeyedContracts};

pub(crate) struct Route {
    pub address: String,
    pub path: String,
    pub chooser: Chooser,
    /// Those that a claim or a header may name.
    pub named: HashMap<String, Arc<Audience>>,
    /// For a request that names none. It is the only one of a fixed route.
    pub fallback: Option<Arc<Audience>>,
}

pub(crate) enum Chooser {
    Fixed,
    Claim(String, Arc<Verifier>),
    Header(HeaderName),
    Key(HeaderName, Arc<KeyedContracts>),
}

/// A contract, for as long as the token that chose it lasts.
#[derive(Clone)]
pub(crate) struct Grant {
    pub audience: Arc<Audience>,
    pub expires: Option<SystemTime>,
}

impl Route {
    /// The header that an answer depends on.
    pub(crate) fn deciding_header(&self) -> Option<&HeaderName> {
        match &self.chooser {
            Chooser::Fixed => None,
            Chooser::Claim(..) => Some(const { &AUTHORIZATION }),
            Chooser::Header(name) | Chooser::Key(name, _) => Some(name),
        }
    }

    /// Those of all the contracts that it can choose.
    pub(crate) fn labels(&self) -> Vec<&str> {
        let mut labels: Vec<_> = self
            .named
            .values()
            .chain(&self.fallback)
            .map(|it| &*it.label)
            .collect();
        if matches!(self.chooser, Chooser::Key(..)) {
            labels.push(keys::LABEL);
        }
        labels
    }

    /// A browser cannot give a WebSocket any headers, so `credentials` may come from its first message.
    pub(crate) async fn choose(
        &self,
        headers: &HeaderMap,
        credentials: Option<&str>,
    ) -> Result<Grant, Problem> {
        let given = match self.deciding_header() {
            Some(name) => only_value(headers, name)?,
            None => None,
        };
        let mut expires = None;
        let audience = match (&self.chooser, given) {
            (Chooser::Header(_), Some(name)) => self.named(name)?,
            (Chooser::Key(_, contracts), Some(key)) => {
                contracts.audience(key).await.map_err(no_contract)?
            }
            (Chooser::Claim(claim, verifier), _) => {
                let Some(token) = given.or(credentials).and_then(bearer_token) else {
                    let audience = self.fallback.clone().ok_or_else(|| bad_token("NO_TOKEN"))?;
                    return Ok(Grant { audience, expires });
                };
                let verified = verifier.verify(token).await.map_err(bad_token)?;
                expires = Some(verified.expires);
                match find_claim(&verified.claims, claim) {
                    Value::Null => self.fallback()?,
                    Value::String(name) => self.named(name)?,
                    _ => return Err(no_contract("CLAIM_IS_NO_STRING")),
                }
            }
            _ => self.fallback()?,
        };
        Ok(Grant { audience, expires })
    }

    fn named(&self, name: &str) -> Result<Arc<Audience>, Problem> {
        self.named
            .get(name)
            .cloned()
            .ok_or_else(|| no_contract("UNKNOWN_CONTRACT"))
    }

    fn fallback(&self) -> Result<Arc<Audience>, Problem> {
        self.fallback
            .clone()
            .ok_or_else(|| no_contract("NO_CONTRACT_NAMED"))
    }
}

/// With two, one may be a client's that a proxy in front has added its own to.
fn only_value<'h>(headers: &'h HeaderMap, name: &HeaderName) -> Result<Option<&'h str>, Problem> {
    let mut values = headers.get_all(name).iter();
    let Some(first) = values.next() else {
        return Ok(None);
    };
    if values.next().is_some() {
        return Err(no_contract("REPEATED_HEADER"));
    }
    str::from_utf8(first.as_bytes())
        .map(Some)
        .map_err(|_| no_contract("UNREADABLE_HEADER"))
}

fn bearer_token(credentials: &str) -> Option<&str> {
    let (scheme, token) = credentials
        .trim()
        .split_once(' ')
        .unwrap_or((credentials.trim(), ""));
    scheme
        .eq_ignore_ascii_case("bearer")
        .then_some(token.trim())
}

/// A name with dots may be a URL, or else the path to a claim inside another.
fn find_claim<'c>(claims: &'c Value, name: &str) -> &'c Value {
    if let Some(claim) = claims.get(name) {
        return claim;
    }
    let mut claim = claims;
    for step in name.split('.') {
        claim = &claim[step];
    }
    claim
}

fn no_contract(reason: &'static str) -> Problem {
    Problem::new(
        StatusCode::FORBIDDEN,
        "FORBIDDEN",
        "this request is not allowed",
    )
    .because(reason)
}

fn bad_token(reason: &'static str) -> Problem {
    Problem::new(
        StatusCode::UNAUTHORIZED,
        "UNAUTHENTICATED",
        "a valid token is needed",
    )
    .because(reason)
}
