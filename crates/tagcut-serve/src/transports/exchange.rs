//! Runs one checked query or mutation on the server, and screens its answer.

use std::time::Instant;

use bytes::Bytes;
use hyper::body::Incoming;
use hyper::header::{ACCEPT, CONTENT_TYPE, HeaderValue};
use hyper::{Method, Request, Response, StatusCode, Uri};
use tagcut_enforce::internal::error_json;
use tagcut_enforce::{BadResponse, Checked, OperationKind};
use tokio::time::timeout;

use super::reply::Reply;
use crate::audience::Audience;
use crate::call::Call;
use crate::http::{self, Accepted, Body, Problem};

/// A checked operation as the server gets it. A GET stays a GET.
pub(super) enum Outgoing {
    Post(Bytes),
    Get(Uri),
}

impl Outgoing {
    pub(super) fn new(call: &Call, checked: &Checked) -> Result<Self, Problem> {
        if call.head.method != Method::GET || super::is_a_websocket(call) {
            return Ok(Self::Post(checked.to_json().into()));
        }
        let mut parameters = form_urlencoded::Serializer::new(String::new());
        parameters.append_pair("query", checked.document());
        parameters.extend_pairs(checked.operation_name().map(|name| ("operationName", name)));
        parameters.extend_pairs(checked.variables().map(|json| ("variables", json)));
        let target = &call.generation.upstream.target;
        let separator = if target.query().is_some() { '&' } else { '?' };
        let url = format!("{target}{separator}{}", parameters.finish()).parse();
        url.map(Self::Get).map_err(|_| Problem::too_large())
    }

    pub(super) fn request(&self, call: &Call, accept: HeaderValue) -> Request<Body> {
        let mut request = match self {
            Self::Post(json) => call.to_server(Method::POST, http::whole(json.clone())),
            Self::Get(url) => {
                let mut request = call.to_server(Method::GET, http::whole(""));
                *request.uri_mut() = url.clone();
                request
            }
        };
        // A server may take this on a GET as the proof that a browser has asked first.
        if http::media_type(&call.head.headers)
            .0
            .eq_ignore_ascii_case("application/json")
        {
            request
                .headers_mut()
                .insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
        }
        request.headers_mut().insert(ACCEPT, accept);
        request
    }
}

pub(super) async fn run(
    call: &Call,
    audience: &Audience,
    checked: &Checked,
    accepted: Accepted,
) -> Result<Reply, Problem> {
    if let Some(json) = call.own_answer(checked) {
        return Ok(Reply::own(StatusCode::OK, json));
    }
    let outgoing = Outgoing::new(call, checked)?;
    let pool = &call.connection.worker.pool;
    let exchange = async {
        let start = Instant::now();
        let request = || outgoing.request(call, accepted.for_server());
        let may_repeat = checked.kind() == OperationKind::Query;
        let (response, lease) = pool
            .send(&call.generation.upstream, request, may_repeat)
            .await?;
        let reply = screened(call, audience, checked, response).await?;
        pool.give_back(lease);
        audience.counters.time_server(start.elapsed());
        Ok(reply)
    };
    timeout(call.generation.limits.server_time, exchange)
        .await
        .map_err(|_| Problem::slow_server())?
}

/// Reads a whole response of the server's.
pub(super) async fn screened(
    call: &Call,
    audience: &Audience,
    checked: &Checked,
    response: Response<Incoming>,
) -> Result<Reply, Problem> {
    let (head, body) = response.into_parts();
    let status = head.status;
    let bytes =
        http::read_response(&head.headers, body, call.generation.limits.response_bytes).await?;
    let json = match call.screen(audience, checked, &bytes) {
        Ok(json) if !status.is_redirection() => json,
        Err(BadResponse::TooLarge) => return Err(BadResponse::TooLarge.into()),
        _ => turned_away(status)?,
    };
    Ok(Reply {
        status,
        headers: Some(http::headers_for_client(head.headers)),
        json,
    })
}

/// A login or a rate limit often stands before the GraphQL server, and answers in its own words.
/// Clients act on those statuses, so they pass.
pub(super) fn turned_away(status: StatusCode) -> Result<String, Problem> {
    let code = match status {
        StatusCode::UNAUTHORIZED => "UNAUTHENTICATED",
        StatusCode::FORBIDDEN => "FORBIDDEN",
        StatusCode::TOO_MANY_REQUESTS => "TOO_MANY_REQUESTS",
        _ => {
            return Err(Problem::bad_answer(format!(
                "the server's answer, with status {status}, is not GraphQL"
            )));
        }
    };
    Ok(error_json("The request could not be completed.", code))
}
