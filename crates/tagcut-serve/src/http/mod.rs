//! HTTP itself: media types, bodies and headers.

mod accept;
mod body;
mod cors;
mod headers;
mod problem;
mod received;

use hyper::header::HeaderValue;
use hyper::{HeaderMap, Response, StatusCode};

pub(crate) use accept::{Accepted, Framing, accepts_gzip, media_type, parameter};
pub(crate) use body::{Body, channel, compressed, next_chunk, read_request, read_response, whole};
pub(crate) use cors::CorsCache;
pub(crate) use headers::{
    for_client as headers_for_client, for_server as headers_for_server, keep_from_shared_caches,
};
pub(crate) use problem::Problem;
pub(crate) use received::Received;

pub(crate) static JSON: HeaderValue = HeaderValue::from_static("application/json; charset=utf-8");
pub(crate) static GRAPHQL_JSON: HeaderValue =
    HeaderValue::from_static("application/graphql-response+json; charset=utf-8");

pub(crate) fn response(status: StatusCode, headers: HeaderMap, body: Body) -> Response<Body> {
    let mut response = Response::new(body);
    *response.status_mut() = status;
    *response.headers_mut() = headers;
    response
}
