//! Which headers pass. End-to-end ones do, unless they describe the old body or could make the server
//! run something else than what was checked.

use hyper::HeaderMap;
use hyper::header::{CACHE_CONTROL, CONNECTION, HOST, HeaderName, HeaderValue, VARY};

static FORWARDED_FOR: HeaderName = HeaderName::from_static("x-forwarded-for");
static FORWARDED_HOST: HeaderName = HeaderName::from_static("x-forwarded-host");

pub(crate) fn for_server(
    of_client: &HeaderMap,
    host: &HeaderValue,
    peer: &HeaderValue,
) -> HeaderMap {
    const ADDED: usize = 6;
    let mut headers = HeaderMap::with_capacity(of_client.len() + ADDED);
    headers.insert(HOST, host.clone());
    let of_this_hop = of_this_hop(of_client);
    for (name, value) in of_client {
        // CGI and its heirs read `_` as `-`.
        let plain_name = name
            .as_str()
            .contains('_')
            .then(|| name.as_str().replace('_', "-"));
        let plain_name = plain_name.as_deref().unwrap_or(name.as_str());
        let is_dropped = is_of_the_hop_or_body(plain_name)
            || steers_the_server(plain_name)
            || name == FORWARDED_FOR;
        if !is_dropped && !of_this_hop.contains(name) {
            headers.append(name, value.clone());
        }
    }
    if let Some(asked) = of_client.get(HOST) {
        headers
            .entry(&FORWARDED_HOST)
            .or_insert_with(|| asked.clone());
    }
    headers.insert(&FORWARDED_FOR, with_peer(of_client, peer));
    headers
}

fn with_peer(of_client: &HeaderMap, peer: &HeaderValue) -> HeaderValue {
    let mut hops: Vec<_> = of_client
        .get_all(&FORWARDED_FOR)
        .iter()
        .map(HeaderValue::as_bytes)
        .collect();
    if hops.is_empty() {
        return peer.clone();
    }
    hops.push(peer.as_bytes());
    HeaderValue::from_bytes(&hops.join(&b", "[..])).unwrap_or_else(|_| peer.clone())
}

pub(crate) fn for_client(mut headers: HeaderMap) -> HeaderMap {
    let mut dropped = of_this_hop(&headers);
    let is_dropped = |name: &&HeaderName| {
        let name = name.as_str();
        // An entity tag would let a client test guesses at what was screened out.
        is_of_the_hop_or_body(name)
            || matches!(name, "etag" | "accept-ranges" | "location" | "alt-svc")
    };
    dropped.extend(headers.keys().filter(is_dropped).cloned());
    for name in dropped {
        headers.remove(name);
    }
    headers
}

/// For an answer that depends on `deciding`. Some shared caches ignore `Vary`, so it is private too.
pub(crate) fn keep_from_shared_caches(headers: &mut HeaderMap, deciding: &HeaderName) {
    headers.append(VARY, deciding.clone().into());
    let values = headers
        .get_all(CACHE_CONTROL)
        .iter()
        .filter_map(|value| value.to_str().ok());
    let mut kept = vec!["private".to_owned()];
    for directive in values.flat_map(|value| value.split(',')) {
        let directive = directive.trim().to_ascii_lowercase();
        if !["public", "private", "s-maxage"]
            .iter()
            .any(|shared| directive.starts_with(shared))
        {
            kept.push(directive);
        }
    }
    let is_for_a_cdn = |name: &&HeaderName| {
        name.as_str().ends_with("-cache-control")
            || matches!(
                name.as_str(),
                "surrogate-control" | "edge-control" | "x-accel-expires"
            )
    };
    for name in headers
        .keys()
        .filter(is_for_a_cdn)
        .cloned()
        .collect::<Vec<_>>()
    {
        headers.remove(name);
    }
    let private = HeaderValue::from_static("private");
    headers.insert(CACHE_CONTROL, kept.join(", ").parse().unwrap_or(private));
}

/// The headers that `Connection` names.
fn of_this_hop(headers: &HeaderMap) -> Vec<HeaderName> {
    let values = headers
        .get_all(CONNECTION)
        .iter()
        .filter(|value| *value != "keep-alive");
    let names = values
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split(','));
    names.filter_map(|name| name.trim().parse().ok()).collect()
}

#[rustfmt::skip]
fn is_of_the_hop_or_body(name: &str) -> bool {
    name.starts_with("sec-websocket-") || matches!(
        name,
        "connection" | "keep-alive" | "proxy-authenticate" | "proxy-authorization"
            | "proxy-connection" | "te" | "trailer" | "transfer-encoding" | "upgrade"
            | "http2-settings" | "content-length" | "content-type" | "content-encoding"
            | "content-range" | "content-location" | "content-md5" | "content-digest"
            | "repr-digest" | "digest"
    )
}

#[rustfmt::skip]
fn steers_the_server(name: &str) -> bool {
    matches!(
        name,
        "host" | "accept" | "accept-encoding" | "accept-charset" | "expect" | "range" | "if-range"
            | "if-match" | "if-none-match" | "if-modified-since" | "if-unmodified-since"
            | "x-http-method" | "x-http-method-override" | "x-method-override" | "x-original-method"
            | "x-forwarded-method" | "x-original-url" | "x-original-uri" | "x-rewrite-url"
            | "x-forwarded-uri" | "x-forwarded-path" | "x-forwarded-prefix" | "x-http-destinationurl"
            | "x-graphql-event-stream-token" | "proxy"
    )
}
