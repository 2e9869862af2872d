//! A whole response, on its way to the client.

use hyper::header::{
    ACCESS_CONTROL_REQUEST_METHOD, ALLOW, CONTENT_ENCODING, CONTENT_TYPE, HeaderValue, ORIGIN,
    VARY, WWW_AUTHENTICATE,
};
use hyper::{HeaderMap, Method, Response, StatusCode};
use tokio::time::timeout;

use super::frames;
use crate::call::{Call, Refused};
use crate::http::{self, Accepted, Body, Problem};

/// A smaller body fits one packet as it is.
const SMALLEST_COMPRESSED: usize = 1400;

pub(super) struct Reply {
    pub status: StatusCode,
    /// Those of the server's that pass. `None` if the proxy has answered by itself.
    pub headers: Option<HeaderMap>,
    pub json: String,
}

impl Reply {
    pub(super) fn own(status: StatusCode, json: String) -> Self {
        Self {
            status,
            headers: None,
            json,
        }
    }

    /// Under `application/json`, a well-formed request is always status 200.
    pub(super) fn of_refusal(refused: Refused, accepted: Accepted) -> Self {
        let is_400 = refused.is_malformed || (accepted.is_strict && accepted.json);
        Self::own(
            if is_400 {
                StatusCode::BAD_REQUEST
            } else {
                StatusCode::OK
            },
            refused.json,
        )
    }

    pub(super) fn of_problem(call: &Call, problem: &Problem) -> Self {
        call.report(problem);
        Self::own(problem.status, problem.to_json())
    }

    pub(super) async fn finish(self, call: &Call, accepted: Accepted) -> Response<Body> {
        let Self {
            status,
            headers,
            mut json,
        } = self;
        let mut headers = match headers {
            Some(headers) => headers,
            None => Box::pin(own_headers(call, status)).await,
        };
        let mut content_type = accepted.json_type();
        // A client that takes only a stream gets one with a single result.
        if let Some(framing) = accepted
            .framing
            .filter(|_| !accepted.json && status.is_success())
        {
            json = [
                frames::opening(framing),
                &frames::result(framing, &json),
                frames::closing(framing),
            ]
            .concat();
            content_type = frames::content_type(framing);
        }
        headers.insert(CONTENT_TYPE, content_type);
        mark_for_caches(call, &mut headers);

        let is_worth_it = call.generation.compresses && json.len() >= SMALLEST_COMPRESSED;
        if is_worth_it
            && http::accepts_gzip(&call.head.headers)
            && let Ok(compressed) = http::compressed(json.as_bytes())
        {
            headers.insert(CONTENT_ENCODING, HeaderValue::from_static("gzip"));
            return http::response(status, headers, http::whole(compressed));
        }
        http::response(status, headers, http::whole(json))
    }
}

pub(super) fn mark_for_caches(call: &Call, headers: &mut HeaderMap) {
    if call.head.method == Method::GET {
        headers.append(VARY, HeaderValue::from_static("accept, accept-encoding"));
    }
    if let Some(deciding) = call.route().ok().and_then(|route| route.deciding_header()) {
        http::keep_from_shared_caches(headers, deciding);
    }
}

async fn own_headers(call: &Call, status: StatusCode) -> HeaderMap {
    let mut headers = HeaderMap::new();
    if let Some(origin) = call
        .head
        .headers
        .get(ORIGIN)
        .filter(|_| status != StatusCode::NOT_FOUND)
    {
        headers = match call.proxy().cors.get(origin) {
            Some(known) => known,
            // A server that has just failed would only make the client wait again.
            None if status.is_server_error() => HeaderMap::new(),
            None => ask_about(call, origin).await,
        };
    }
    if status == StatusCode::METHOD_NOT_ALLOWED {
        let allowed = if call.head.method == Method::GET {
            "POST"
        } else {
            "GET, POST"
        };
        headers.insert(ALLOW, HeaderValue::from_static(allowed));
    } else if status == StatusCode::UNAUTHORIZED {
        headers.insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    headers
}

/// Sends the server a preflight that has nothing of the request but its origin.
async fn ask_about(call: &Call, origin: &HeaderValue) -> HeaderMap {
    let request = || {
        let mut request = call.to_server(Method::OPTIONS, http::whole(""));
        let headers = request.headers_mut();
        headers.clear();
        headers.insert(
            hyper::header::HOST,
            call.generation.upstream.host_header.clone(),
        );
        headers.insert(ORIGIN, origin.clone());
        headers.insert(
            ACCESS_CONTROL_REQUEST_METHOD,
            HeaderValue::from_static("POST"),
        );
        request
    };
    let answered = send_options(call, request)
        .await
        .map(|(_, headers)| headers);
    call.proxy()
        .cors
        .learn(origin, &answered.unwrap_or_default())
}

/// A browser's preflight has no credentials and no operation, so it passes whatever the contract.
pub(super) async fn preflight(call: &Call) -> Response<Body> {
    match send_options(call, || call.to_server(Method::OPTIONS, http::whole(""))).await {
        Ok((status, headers)) => {
            if let Some(origin) = call.head.headers.get(ORIGIN) {
                call.proxy().cors.learn(origin, &headers);
            }
            http::response(status, http::headers_for_client(headers), http::whole(""))
        }
        Err(problem) => {
            Reply::of_problem(call, &problem)
                .finish(call, Accepted::default())
                .await
        }
    }
}

/// The body of the answer is dropped, since some servers describe their schema there.
async fn send_options(
    call: &Call,
    request: impl Fn() -> hyper::Request<Body>,
) -> Result<(StatusCode, HeaderMap), Problem> {
    let pool = &call.connection.worker.pool;
    let exchange = async {
        let (response, lease) = pool.send(&call.generation.upstream, request, true).await?;
        let (head, body) = response.into_parts();
        if hyper::body::Body::is_end_stream(&body) {
            pool.give_back(lease);
        }
        Ok((head.status, head.headers))
    };
    timeout(call.generation.limits.server_time, exchange)
        .await
        .map_err(|_| Problem::slow_server())?
}
