//! `--observe`: everything passes unchanged, and the checks only log and record.

use std::io;

use bytes::{Bytes, BytesMut};
use futures_util::{SinkExt, StreamExt, stream};
use http_body_util::{BodyExt, BodyStream, Either, StreamBody};
use hyper::body::Frame;
use hyper::header::{CONNECTION, HOST, TRANSFER_ENCODING};
use hyper::{Method, Response};
use tagcut_enforce::Request;
use tagcut_enforce::internal::items;
use tokio::time::timeout;
use tokio_tungstenite::tungstenite::Message;

use super::reply::Reply;
use super::socket::{self, Socket};
use super::websocket::Envelope;
use super::{is_a_websocket, is_an_upload, request_in_url};
use crate::call::Call;
use crate::http::{self, Accepted, Body, Problem, Received};

pub(super) async fn pass(mut call: Call, body: Received) -> Response<Body> {
    let failure = if is_a_websocket(&call) {
        match socket::open(&mut call, None).await {
            Ok(opening) => return opening.accept(call, relay),
            Err(reply) => reply,
        }
    } else {
        match forward(&call, body).await {
            Ok(response) => return response,
            Err(problem) => Reply::of_problem(&call, &problem),
        }
    };
    failure.finish(&call, Accepted::default()).await
}

async fn forward(call: &Call, mut body: Received) -> Result<Response<Body>, Problem> {
    let limits = &call.generation.limits;
    let start = timeout(
        limits.client_time,
        read_start(&mut body, limits.request_bytes),
    )
    .await;
    let start = start.map_err(|_| Problem::slow_client())??;
    if let Err(problem) = judge(call, &start).await {
        call.report(&problem);
    }

    let body = if start.len() <= limits.request_bytes {
        http::whole(start)
    } else {
        let frames = stream::iter([Ok(Frame::data(start))]).chain(BodyStream::new(body));
        Either::Right(BodyExt::map_err(StreamBody::new(frames), io::Error::other).boxed_unsync())
    };
    let upstream = &call.generation.upstream;
    let mut request = call.to_server(call.head.method.clone(), body);
    for name in call.head.headers.keys() {
        if !request.headers().contains_key(name)
            && ![CONNECTION, HOST, TRANSFER_ENCODING].contains(name)
        {
            for value in call.head.headers.get_all(name) {
                request.headers_mut().append(name, value.clone());
            }
        }
    }
    if let Some(parameters) = call.head.uri.query() {
        let separator = if upstream.target.query().is_some() {
            '&'
        } else {
            '?'
        };
        let url = format!("{}{separator}{parameters}", upstream.target).parse();
        *request.uri_mut() = url.map_err(|_| Problem::too_large())?;
    }
    let response = timeout(limits.server_time, upstream.send_alone(request)).await;
    let mut response = response.map_err(|_| Problem::slow_server())??;
    response.headers_mut().remove(CONNECTION);
    Ok(response.map(|body| Either::Right(body.map_err(io::Error::other).boxed_unsync())))
}

/// The whole body, or else a little more of it than the limit.
async fn read_start(body: &mut Received, limit: usize) -> Result<Bytes, Problem> {
    let mut start = BytesMut::new();
    while start.len() <= limit {
        let chunk = http::next_chunk(body)
            .await
            .map_err(|_| Problem::bad_request("the request broke off"))?;
        let Some(chunk) = chunk else { break };
        start.extend_from_slice(&chunk);
    }
    Ok(start.freeze())
}

/// Makes the checks that would otherwise decide. An upload is not looked into.
async fn judge(call: &Call, body: &[u8]) -> Result<(), Problem> {
    if call.head.method == Method::OPTIONS {
        return Ok(());
    }
    let grant = call.grant(None).await?;
    if call.head.method == Method::GET {
        drop(call.check(&grant.audience, request_in_url(call)));
    } else if !is_an_upload(call)? {
        if body.len() > call.generation.limits.request_bytes {
            return Err(Problem::too_large());
        }
        let json = String::from_utf8_lossy(body);
        let requests = items(&json).unwrap_or_else(|| vec![&json]);
        for request in requests.into_iter().take(call.generation.limits.batch) {
            drop(call.check(&grant.audience, Request::from_json(request)));
        }
    }
    Ok(())
}

async fn relay(mut call: Call, mut client: Socket, mut server: Socket) {
    let mut credentials = None;
    loop {
        let sent = tokio::select! {
            () = call.proxy().stopping() => return,
            message = server.next() => match message {
                Some(Ok(message)) => client.send(message).await,
                _ => return,
            },
            message = client.next() => match message {
                Some(Ok(message)) => {
                    call.generation = call.proxy().current();
                    judge_message(&call, &message, &mut credentials).await;
                    server.send(message).await
                }
                _ => return,
            },
        };
        if sent.is_err() {
            return;
        }
    }
}

async fn judge_message(call: &Call, message: &Message, credentials: &mut Option<String>) {
    let Some(envelope) = message.to_text().ok().and_then(Envelope::read) else {
        return;
    };
    match (envelope.kind.as_str(), envelope.payload) {
        ("connection_init", _) => *credentials = envelope.credentials(),
        // The second is the legacy protocol's.
        ("subscribe" | "start", Some(payload)) => match call.grant(credentials.as_deref()).await {
            Ok(grant) => drop(call.check(&grant.audience, Request::from_json(payload))),
            Err(problem) => call.report(&problem),
        },
        _ => {}
    }
}
