//! <https://graphql.github.io/graphql-over-http/draft/#sec-Accept>, and the types for streams.

use hyper::HeaderMap;
use hyper::header::{ACCEPT, ACCEPT_ENCODING, CONTENT_TYPE, HeaderName, HeaderValue};

use super::{GRAPHQL_JSON, JSON};

/// How a stream sets its results apart.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Framing {
    /// Server-sent events.
    Events,
    /// Apollo's multipart form for subscriptions, with each result as a `payload`.
    Payloads,
    /// Multipart, with each result as it is.
    Parts,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Accepted {
    pub json: bool,
    /// Whether it prefers `application/graphql-response+json`, under which a refusal is status 400.
    pub is_strict: bool,
    pub framing: Option<Framing>,
}

impl Accepted {
    pub(crate) fn read(headers: &HeaderMap) -> Self {
        let mut accepted = Self::default();
        let mut best_json = 0.0;
        let mut is_empty = true;
        for (name, quality, item) in weighed(headers, ACCEPT) {
            is_empty = false;
            let is = |other: &str| quality > 0.0 && name.eq_ignore_ascii_case(other);
            let is_strict = is("application/graphql-response+json");
            if is_strict || is("application/json") || is("application/*") || is("*/*") {
                if quality > best_json {
                    best_json = quality;
                    accepted.is_strict = is_strict;
                }
            } else if is("text/event-stream") {
                accepted.framing.get_or_insert(Framing::Events);
            } else if is("multipart/mixed") {
                let has_payloads = parameter(item, "subscriptionSpec").is_some();
                accepted.framing.get_or_insert(if has_payloads {
                    Framing::Payloads
                } else {
                    Framing::Parts
                });
            }
        }
        accepted.json = is_empty || best_json > 0.0;
        accepted
    }

    pub(crate) fn json_type(self) -> HeaderValue {
        if self.is_strict {
            GRAPHQL_JSON.clone()
        } else {
            JSON.clone()
        }
    }

    /// The server is asked as the client has asked, so that its statuses mean the same.
    pub(crate) fn for_server(self) -> HeaderValue {
        if self.is_strict {
            return HeaderValue::from_static(
                "application/graphql-response+json, application/json;q=0.9",
            );
        }
        HeaderValue::from_static("application/json")
    }
}

pub(crate) fn accepts_gzip(headers: &HeaderMap) -> bool {
    weighed(headers, ACCEPT_ENCODING)
        .any(|(name, quality, _)| quality > 0.0 && name.eq_ignore_ascii_case("gzip"))
}

/// The name of a body's type, and the whole header. Both are empty if there is none.
pub(crate) fn media_type(headers: &HeaderMap) -> (&str, &str) {
    let whole = headers
        .get(CONTENT_TYPE)
        .and_then(|it| it.to_str().ok())
        .unwrap_or_default();
    (whole.split(';').next().unwrap_or_default().trim(), whole)
}

/// A parameter of a media type, such as its `charset`.
pub(crate) fn parameter<'a>(media_type: &'a str, name: &str) -> Option<&'a str> {
    let mut parameters = media_type
        .split(';')
        .skip(1)
        .filter_map(|it| it.split_once('='));
    let (_, value) = parameters.find(|(own, _)| own.trim().eq_ignore_ascii_case(name))?;
    Some(value.trim().trim_matches('"'))
}

/// The name, the quality and the whole text of each item of a header.
fn weighed(headers: &HeaderMap, name: HeaderName) -> impl Iterator<Item = (&str, f32, &str)> {
    let values = headers
        .get_all(name)
        .into_iter()
        .filter_map(|value| value.to_str().ok());
    let items = values
        .flat_map(|value| value.split(','))
        .filter(|item| !item.trim().is_empty());
    items.map(|item| {
        let quality = parameter(item, "q")
            .and_then(|it| it.parse().ok())
            .unwrap_or(1.0);
        (
            item.split(';').next().unwrap_or_default().trim(),
            quality,
            item,
        )
    })
}
