//! The ways to send an operation. Each goes through `Call::check` and `Call::screen`, and any other
//! way is refused.

mod batch;
mod exchange;
mod frames;
mod observe;
mod reply;
mod socket;
mod stream;
mod subscription;
mod upload;
mod websocket;

use hyper::header::{CONTENT_ENCODING, UPGRADE};
use hyper::{Method, Response, StatusCode};
use tagcut_enforce::{OperationKind, Refusal, Request};

use crate::call::Call;
use crate::http::{self, Accepted, Body, Problem, Received};
use crate::routes::Grant;
use reply::Reply;

/// What a request comes to.
enum Answer {
    Whole(Reply),
    Stream(stream::Opened),
}

pub(crate) async fn answer(mut call: Call, body: Received) -> Response<Body> {
    let accepted = Accepted::read(&call.head.headers);
    // The rare ways are boxed, so that the usual one has little to move.
    let answer = if let Err(problem) = call.route() {
        Err(problem)
    } else if call.proxy().observes {
        return Box::pin(observe::pass(call, body)).await;
    } else if call.head.method == Method::OPTIONS {
        return Box::pin(reply::preflight(&call)).await;
    } else if is_a_websocket(&call) {
        match Box::pin(socket::open(&mut call, Some(websocket::PROTOCOL))).await {
            Ok(opening) => return opening.accept(call, websocket::relay),
            Err(reply) => Ok(Answer::Whole(reply)),
        }
    } else {
        over_http(&call, accepted, body).await
    };
    match answer.unwrap_or_else(|problem| Answer::Whole(Reply::of_problem(&call, &problem))) {
        Answer::Whole(reply) => reply.finish(&call, accepted).await,
        Answer::Stream(opened) => opened.relay(call),
    }
}

fn is_a_websocket(call: &Call) -> bool {
    let upgrade = call.head.headers.get(UPGRADE);
    upgrade.is_some_and(|protocol| protocol.as_bytes().eq_ignore_ascii_case(b"websocket"))
}

async fn over_http(call: &Call, accepted: Accepted, body: Received) -> Result<Answer, Problem> {
    if call.head.method != Method::GET && call.head.method != Method::POST {
        return Err(wrong_method("only GET and POST are served"));
    }
    let grant = call.grant(None).await?;
    if !accepted.json && accepted.framing.is_none() {
        return Err(not_acceptable(
            "accept `application/json` or `application/graphql-response+json`",
        ));
    }
    if call.head.method == Method::GET {
        return one(call, &grant, accepted, request_in_url(call)).await;
    }
    if is_an_upload(call)? {
        return Box::pin(upload::answer(call, &grant, accepted, body))
            .await
            .map(Answer::Whole);
    }
    let bytes = http::read_request(body, &call.generation.limits).await?;
    let json =
        str::from_utf8(&bytes).map_err(|_| Problem::bad_request("the request is not UTF-8"))?;
    if json.trim_start().starts_with('[') {
        return Box::pin(batch::answer(call, &grant, accepted, json))
            .await
            .map(Answer::Whole);
    }
    one(call, &grant, accepted, Request::from_json(json)).await
}

fn request_in_url(call: &Call) -> Result<Request<'_>, Refusal> {
    let parameters = call.head.uri.query().unwrap_or_default();
    Request::from_parameters(form_urlencoded::parse(parameters.as_bytes()))
}

/// A browser may send a form or plain text across sites, and that must never become trusted JSON.
fn is_an_upload(call: &Call) -> Result<bool, Problem> {
    let (name, whole) = http::media_type(&call.head.headers);
    let is_utf_8 = http::parameter(whole, "charset")
        .is_none_or(|it| it.eq_ignore_ascii_case("utf-8") || it.eq_ignore_ascii_case("utf8"));
    let is_plain = call
        .head
        .headers
        .get(CONTENT_ENCODING)
        .is_none_or(|it| it == "identity");
    let is_multipart = name.eq_ignore_ascii_case("multipart/form-data");
    if is_utf_8 && is_plain && (is_multipart || name.eq_ignore_ascii_case("application/json")) {
        return Ok(is_multipart);
    }
    let message = "the body must be `application/json` in UTF-8, and not compressed";
    Err(Problem::new(
        StatusCode::UNSUPPORTED_MEDIA_TYPE,
        "BAD_REQUEST",
        message,
    ))
}

async fn one(
    call: &Call,
    grant: &Grant,
    accepted: Accepted,
    request: Result<Request<'_>, Refusal>,
) -> Result<Answer, Problem> {
    let (request, checked) = match call.check(&grant.audience, request) {
        Ok(valid) => valid,
        Err(refused) => return Ok(Answer::Whole(Reply::of_refusal(refused, accepted))),
    };
    match (checked.kind(), accepted.framing) {
        (OperationKind::Mutation, _) if call.head.method == Method::GET => {
            Err(wrong_method("a mutation needs POST"))
        }
        (OperationKind::Subscription, Some(framing)) => {
            let subscription = subscription::Subscription::new(call, request, checked);
            Box::pin(stream::open(call, grant.clone(), framing, subscription)).await
        }
        (OperationKind::Subscription, None) => Err(needs_a_stream()),
        _ => exchange::run(call, &grant.audience, &checked, accepted)
            .await
            .map(Answer::Whole),
    }
}

fn wrong_method(message: &'static str) -> Problem {
    Problem::new(StatusCode::METHOD_NOT_ALLOWED, "BAD_REQUEST", message)
}

fn not_acceptable(message: &'static str) -> Problem {
    Problem::new(StatusCode::NOT_ACCEPTABLE, "BAD_REQUEST", message)
}

fn needs_a_stream() -> Problem {
    not_acceptable("a subscription needs a WebSocket, `text/event-stream` or `multipart/mixed`")
}
