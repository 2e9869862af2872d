//! The server decides which sites may read its answers. The proxy's own answers, such as refusals,
//! get the same headers, or a browser would hide them.

use hyper::HeaderMap;
use hyper::header::{
    ACCESS_CONTROL_ALLOW_CREDENTIALS, ACCESS_CONTROL_ALLOW_ORIGIN, ACCESS_CONTROL_EXPOSE_HEADERS,
    HeaderValue, VARY,
};
use std::time::{Duration, Instant};
use tagcut_enforce::internal::Cache;

const LIFETIME: Duration = Duration::from_secs(60);
const CACHE_BYTES: usize = 1 << 20;
const BYTES_OF_AN_ENTRY: usize = 1 << 10;

/// What the server's preflights have said, by the origin that they were for.
pub(crate) struct CorsCache(Cache<Vec<u8>, (Instant, HeaderMap)>);

impl Default for CorsCache {
    fn default() -> Self {
        Self(Cache::new(CACHE_BYTES))
    }
}

impl CorsCache {
    pub(crate) fn get(&self, origin: &HeaderValue) -> Option<HeaderMap> {
        let (since, headers) = self.0.get(origin.as_bytes())?;
        (since.elapsed() < LIFETIME).then_some(headers)
    }

    /// Returns the headers that an answer to this origin needs.
    pub(crate) fn learn(&self, origin: &HeaderValue, preflight: &HeaderMap) -> HeaderMap {
        let mut headers = HeaderMap::new();
        for name in [
            ACCESS_CONTROL_ALLOW_ORIGIN,
            ACCESS_CONTROL_ALLOW_CREDENTIALS,
            ACCESS_CONTROL_EXPOSE_HEADERS,
        ] {
            // A copy, since the value itself keeps the whole buffer of its connection alive.
            let value = preflight
                .get(&name)
                .map(|value| HeaderValue::from_bytes(value.as_bytes()));
            if let Some(Ok(value)) = value {
                headers.insert(name, value);
            }
        }
        headers.insert(VARY, HeaderValue::from_static("origin"));
        let weight = 2 * origin.len() + BYTES_OF_AN_ENTRY;
        self.0.insert(
            origin.as_bytes().to_vec(),
            (Instant::now(), headers.clone()),
            weight,
        );
        headers
    }
}
