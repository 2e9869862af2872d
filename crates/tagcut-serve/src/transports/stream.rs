//! A subscription over server-sent events or multipart HTTP.

use std::io;
use std::time::Duration;

use bytes::Bytes;
use hyper::body::Incoming;
use hyper::header::{CACHE_CONTROL, CONTENT_ENCODING, CONTENT_TYPE, HeaderValue};
use hyper::{HeaderMap, Response, StatusCode};
use tagcut_enforce::BadResponse;
use tagcut_enforce::internal::error_json;
use tokio::sync::mpsc::Sender;
use tokio::time::{sleep, timeout};

use super::exchange::{self, Outgoing};
use super::frames::{self, Frame, Splitter};
use super::subscription::{Interruption, Interruptions, Subscription};
use super::{Answer, reply};
use crate::call::Call;
use crate::http::{self, Body, Framing, Problem};
use crate::routes::Grant;

/// As often as Apollo's router sends one.
const HEARTBEAT: Duration = Duration::from_secs(5);

/// A stream that the server has begun.
pub(super) struct Opened {
    headers: HeaderMap,
    relay: Box<Relay>,
}

struct Relay {
    body: Incoming,
    splitter: Splitter,
    framing: Framing,
    grant: Grant,
    subscription: Subscription,
}

enum Ending {
    Complete,
    /// With a last result that says why.
    Ended(String),
    /// The stream breaks off, which tells a client to connect again.
    Broken,
}

pub(super) async fn open(
    call: &Call,
    grant: Grant,
    framing: Framing,
    subscription: Subscription,
) -> Result<Answer, Problem> {
    let outgoing = Outgoing::new(call, &subscription.checked)?;
    let opening = async {
        let upstream = &call.generation.upstream;
        let [own, other] = frames::offers(framing);
        let mut response = upstream.send_alone(outgoing.request(call, own)).await?;
        if response.status() == StatusCode::NOT_ACCEPTABLE {
            response = upstream.send_alone(outgoing.request(call, other)).await?;
        }
        let splitter = Splitter::new(response.headers()).filter(|_| response.status().is_success());
        let Some(splitter) = splitter else {
            let reply = exchange::screened(call, &grant.audience, &subscription.checked, response);
            return reply.await.map(Answer::Whole);
        };
        let (head, body) = response.into_parts();
        if head
            .headers
            .get(CONTENT_ENCODING)
            .is_some_and(|it| it != "identity" && it != "none")
        {
            return Err(Problem::bad_answer("the server's stream is compressed"));
        }
        let relay = Box::new(Relay {
            body,
            splitter,
            framing,
            grant,
            subscription,
        });
        Ok(Answer::Stream(Opened {
            headers: http::headers_for_client(head.headers),
            relay,
        }))
    };
    timeout(call.generation.limits.server_time, opening)
        .await
        .map_err(|_| Problem::slow_server())?
}

impl Opened {
    pub(super) fn relay(self, mut call: Call) -> Response<Body> {
        let Self {
            mut headers,
            mut relay,
        } = self;
        let framing = relay.framing;
        headers.insert(CONTENT_TYPE, frames::content_type(framing));
        headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        reply::mark_for_caches(&call, &mut headers);
        let (sender, body) = http::channel();
        tokio::spawn(async move {
            let last = match relay.run(&mut call, &sender).await {
                Ending::Complete => Ok(frames::closing(framing).into()),
                Ending::Ended(json) => {
                    Ok((frames::result(framing, &json) + frames::closing(framing)).into())
                }
                Ending::Broken => Err(io::ErrorKind::ConnectionAborted.into()),
            };
            // The client may have gone.
            let _ = sender.send(last).await;
        });
        http::response(StatusCode::OK, headers, body)
    }
}

impl Relay {
    async fn run(&mut self, call: &mut Call, client: &Sender<io::Result<Bytes>>) -> Ending {
        let mut interruptions = Interruptions::new(call);
        let mut to_send = frames::opening(self.framing).to_owned();
        loop {
            if !to_send.is_empty() && client.send(Ok(to_send.into())).await.is_err() {
                return Ending::Broken;
            }
            let limit = call.generation.limits.response_bytes;
            let next = tokio::select! {
                biased;
                interruption = interruptions.next(call, Some(&self.grant)) => Err(interruption),
                frame = next_frame(&mut self.body, &mut self.splitter, limit) => Ok(Some(frame)),
                () = sleep(HEARTBEAT) => Ok(None),
                () = client.closed() => return Ending::Broken,
            };
            let step = match next {
                Ok(Some(frame)) => self.pass_on(call, frame),
                Ok(None) => Ok(frames::heartbeat(self.framing)),
                Err(interruption) => self
                    .weather(call, interruption)
                    .await
                    .map(|()| String::new()),
            };
            match step {
                Ok(text) => to_send = text,
                Err(ending) => return ending,
            }
        }
    }

    fn pass_on(&self, call: &Call, frame: Result<Frame, Problem>) -> Result<String, Ending> {
        let screened = match frame {
            Ok(Frame::Complete) => return Err(Ending::Complete),
            Ok(Frame::Result(json)) => call
                .screen(&self.grant.audience, &self.subscription.checked, &json)
                .map_err(Problem::from),
            Err(problem) => Err(problem),
        };
        match screened {
            Ok(json) => Ok(frames::result(self.framing, &json)),
            Err(problem) => {
                call.report(&problem);
                Err(Ending::Broken)
            }
        }
    }

    async fn weather(&mut self, call: &Call, interruption: Interruption) -> Result<(), Ending> {
        match interruption {
            Interruption::Stop => Err(Ending::Broken),
            Interruption::Expiry => Err(Ending::Ended(error_json(
                "the token has expired",
                "UNAUTHENTICATED",
            ))),
            Interruption::Reload => {
                self.grant = call
                    .grant(None)
                    .await
                    .map_err(|it| Ending::Ended(it.to_json()))?;
                self.subscription
                    .renew(call, &self.grant.audience)
                    .map_err(Ending::Ended)
            }
        }
    }
}

/// Nothing is lost if this is dropped midway.
async fn next_frame(
    body: &mut Incoming,
    splitter: &mut Splitter,
    limit: usize,
) -> Result<Frame, Problem> {
    loop {
        if let Some(frame) = splitter.next() {
            return Ok(frame);
        }
        let Some(chunk) = http::next_chunk(body).await.map_err(Problem::bad_gateway)? else {
            return Ok(Frame::Complete);
        };
        if splitter.push(&chunk) > limit {
            return Err(BadResponse::TooLarge.into());
        }
    }
}
