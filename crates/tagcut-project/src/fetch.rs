//! HTTP requests to the URLs that a user has written, and to no other host.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rustls::pki_types::CertificateDer;
use ureq::http::{Method, Request, Response, Uri};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body};

use crate::failure::cause;

const TIME_LIMIT: Duration = Duration::from_secs(30);
const MOST_REDIRECTS: usize = 5;

pub fn is_url(text: &str) -> bool {
    let scheme = text.split_once("://").map_or("", |(scheme, _)| scheme);
    scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")
}

/// The URL that stands where a path may, if it is one.
pub(crate) fn url_of(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| is_url(text))
}

/// The system's certificate authorities, or those that `SSL_CERT_FILE` names.
pub fn trusted_roots() -> Vec<CertificateDer<'static>> {
    rustls_native_certs::load_native_certs().certs
}

/// One request. No error quotes a header or the body of an answer, since either may hold a secret.
pub struct Fetch<'a> {
    pub url: &'a str,
    pub headers: &'a [(String, String)],
    /// Makes it a POST.
    pub json: Option<&'a str>,
    pub most_bytes: usize,
}

impl Fetch<'_> {
    /// The body of a successful answer.
    pub fn send(&self) -> Result<Vec<u8>, String> {
        match self.send_for_any_status()? {
            (200..300, body) => Ok(body),
            (status, _) => Err(format!("the server answered with status {status}")),
        }
    }

    pub(crate) fn send_for_any_status(&self) -> Result<(u16, Vec<u8>), String> {
        let mut url: Uri = self.url.parse().map_err(|_| "it is not a valid URL")?;
        for _ in 0..=MOST_REDIRECTS {
            let mut response = self.send_to(&url)?;
            if response.status().is_redirection() {
                url = redirected(&url, &response)?;
                continue;
            }
            let body = response
                .body_mut()
                .with_config()
                .limit(self.most_bytes as u64);
            let body = body.read_to_vec().map_err(in_words)?;
            return Ok((response.status().as_u16(), body));
        }
        Err(format!("it redirects more than {MOST_REDIRECTS} times"))
    }

    fn send_to(&self, url: &Uri) -> Result<Response<Body>, String> {
        let mut request = Request::builder().uri(url);
        let mut of_json = vec!["accept"];
        if self.json.is_some() {
            request = request.method(Method::POST);
            of_json.push("content-type");
        }
        for name in of_json {
            let mut given = self.headers.iter();
            if !given.any(|(given, _)| given.eq_ignore_ascii_case(name)) {
                request = request.header(name, "application/json");
            }
        }
        for (name, value) in self.headers {
            request = request.header(name, value);
        }
        let bad_header = |_| "a header has a character that HTTP does not allow".to_owned();
        let response = match self.json {
            Some(json) => agent(url).run(request.body(json).map_err(bad_header)?),
            None => agent(url).run(request.body(()).map_err(bad_header)?),
        };
        response.map_err(in_words)
    }
}

/// It takes `HTTPS_PROXY`, `NO_PROXY` and the like from the environment.
fn agent(url: &Uri) -> Agent {
    let mut tls = TlsConfig::builder().unversioned_rustls_crypto_provider(Arc::new(
        rustls::crypto::aws_lc_rs::default_provider(),
    ));
    // Reading them takes longer than a request to a nearby server.
    let mut roots = Vec::new();
    if url.scheme_str() == Some("https") {
        roots.extend(
            trusted_roots()
                .iter()
                .map(|it| Certificate::from_der(it).to_owned()),
        );
    }
    tls = tls.root_certs(RootCerts::Specific(Arc::new(roots)));
    let mut config = Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("tagcut/", env!("CARGO_PKG_VERSION")))
        .timeout_global(Some(TIME_LIMIT))
        .max_redirects(0)
        .http_status_as_error(false);
    // A proxy's loopback is not this machine's.
    if matches!(url.host(), Some("localhost" | "127.0.0.1" | "[::1]")) {
        config = config.proxy(None);
    }
    config.build().into()
}

/// The headers are meant for the host that the user wrote, so a redirect must stay there.
fn redirected(from: &Uri, response: &Response<Body>) -> Result<Uri, String> {
    let location = response
        .headers()
        .get("location")
        .and_then(|it| it.to_str().ok());
    let to: Uri = location
        .and_then(|it| it.parse().ok())
        .ok_or("it redirects to no valid URL")?;
    let is_relative = to.authority().is_none() && !to.path().starts_with("//");
    if !is_relative && (to.scheme(), to.authority()) != (from.scheme(), from.authority()) {
        return Err(
            "it redirects to another host, port or scheme; if you trust that one, write its URL"
                .to_owned(),
        );
    }
    let mut parts = from.clone().into_parts();
    parts.path_and_query = to.path_and_query().cloned();
    Uri::from_parts(parts).map_err(|_| "it redirects to no valid URL".to_owned())
}

fn in_words(error: ureq::Error) -> String {
    match error {
        ureq::Error::Io(error) => cause(&error),
        ureq::Error::Timeout(_) => format!("it did not answer within {} s", TIME_LIMIT.as_secs()),
        ureq::Error::BodyExceedsLimit(limit) => format!("its answer has more than {limit} bytes"),
        ureq::Error::Http(_) | ureq::Error::BadUri(_) => "it is not a valid URL".to_owned(),
        other => other.to_string(),
    }
}
