//! A JSON list of requests. Each is judged and sent alone, so the server need not know batches.

use futures_util::future::join_all;
use hyper::StatusCode;
use hyper::header::{CACHE_CONTROL, HeaderValue, SET_COOKIE};
use tagcut_enforce::internal::items;
use tagcut_enforce::{BadResponse, Checked, OperationKind, Request};

use super::reply::Reply;
use super::{exchange, needs_a_stream};
use crate::call::{Call, Refused};
use crate::http::{Accepted, Problem};
use crate::routes::Grant;

/// How many queries run side by side, which also bounds the answers in memory.
const AT_ONCE: usize = 8;

pub(super) async fn answer(
    call: &Call,
    grant: &Grant,
    accepted: Accepted,
    json: &str,
) -> Result<Reply, Problem> {
    let requests = items(json).filter(|requests| !requests.is_empty());
    let requests =
        requests.ok_or_else(|| Problem::bad_request("a batch must be a JSON list of requests"))?;
    let limits = &call.generation.limits;
    if requests.len() > limits.batch {
        return Err(Problem::bad_request("the batch has too many requests"));
    }
    let mut verdicts = Vec::new();
    for request in requests {
        verdicts.push(
            call.check(&grant.audience, Request::from_json(request))
                .map(|(_, checked)| checked),
        );
        // Other connections get their turn between the checks.
        tokio::task::yield_now().await;
    }
    // What follows a mutation may depend on it.
    let mutates = verdicts
        .iter()
        .flatten()
        .any(|it| it.kind() == OperationKind::Mutation);
    let at_once = if mutates { 1 } else { AT_ONCE };

    let mut replies = Vec::new();
    let mut verdicts = verdicts.into_iter().peekable();
    while verdicts.peek().is_some() {
        let running = verdicts
            .by_ref()
            .take(at_once)
            .map(|it| run(call, grant, accepted, it));
        replies.extend(join_all(running.collect::<Vec<_>>()).await);
        if replies.iter().map(|reply| reply.json.len()).sum::<usize>() > limits.response_bytes {
            return Err(BadResponse::TooLarge.into());
        }
    }
    Ok(joined(replies))
}

async fn run(
    call: &Call,
    grant: &Grant,
    accepted: Accepted,
    verdict: Result<Checked, Refused>,
) -> Reply {
    let result = match verdict {
        Err(refused) => return Reply::of_refusal(refused, accepted),
        Ok(checked) if checked.kind() == OperationKind::Subscription => Err(needs_a_stream()),
        Ok(checked) => exchange::run(call, &grant.audience, &checked, accepted).await,
    };
    result.unwrap_or_else(|problem| Reply::of_problem(call, &problem))
}

/// It has the headers of the first answer from the server, and the cookies of all.
fn joined(replies: Vec<Reply>) -> Reply {
    let shared = replies.first().map(|first| first.status);
    let shared = shared.filter(|&status| replies.iter().all(|reply| reply.status == status));
    let mut whole = Reply::own(shared.unwrap_or(StatusCode::OK), String::new());
    for reply in replies {
        whole.json += if whole.json.is_empty() { "[" } else { "," };
        whole.json += &reply.json;
        match (&mut whole.headers, reply.headers) {
            (Some(headers), Some(own)) => {
                for cookie in own.get_all(SET_COOKIE) {
                    headers.append(SET_COOKIE, cookie.clone());
                }
            }
            (None, own) => whole.headers = own,
            (Some(_), None) => {}
        }
    }
    whole.json.push(']');
    // What the server has said of one answer need not hold for the others.
    if let Some(headers) = &mut whole.headers {
        headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
    }
    whole
}
